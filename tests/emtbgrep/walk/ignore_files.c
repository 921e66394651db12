/* --ignore-files, against git. */
#include <stdlib.h>

#include "support/random.h"
#include "support/shell.h"

static void start(void)
{
    enter_scratch_directory();
    setenv("GIT_CONFIG_NOSYSTEM", "1", 1);
    static const char *const unwanted[] = {"GIT_CONFIG_GLOBAL", "GIT_CONFIG_COUNT",
                                           "GIT_CONFIG_PARAMETERS"};
    for (size_t i = 0; i < COUNT_OF(unwanted); i++)
        unsetenv(unwanted[i]);
    require("git --version");
    PREPARE("printf '[init]\\ndefaultBranch=topic/x\\n[user]\\nname=a\\nemail=a@b\\n' >.gitconfig");
}

TestSuite(ignore_files, .init = start, .fini = leave_scratch_directory);

/* The files that are not ignored, each of which holds just a word. */
#define OURS "emtbgrep -rlx --ignore-files word | sort"
#define GITS                                                                                       \
    "find . -name '.git*' -prune -o -type f -print | cut -c3- | git check-ignore --stdin -nv | "   \
    "sed -n 's/^\\(::\\|[^:]*:[0-9]*:![^\t]*\\)\t//p' | sort"
#define WORDS "; for f in a b c D; do echo word >$f; done"

/* After the command, both keep just those files. */
#define BOTH_KEEP(command, kept) EXPECT(command "\n" OURS "; " GITS, kept kept, .once = true)

Test(ignore_files, where_dot_git_is_a_file)
{
    PREPARE("git init -q --template= r; cd r; git commit -q --allow-empty -m m; git worktree add "
            "-q ../w\n"
            "mkdir .git/info; echo a >.git/info/exclude; cd ../w" WORDS);
    BOTH_KEEP("cd w", "D\nb\nc\n");
    BOTH_KEEP("cd w; git config extensions.worktreeConfig true; echo b >../list\n"
              "git config --worktree core.excludesFile ../list",
              "D\nc\n");
    PREPARE("git init -q --template= --separate-git-dir=store r/module; mkdir store/info; echo c "
            ">store/info/exclude\n"
            "cd r/module; printf 'gitdir: ../../store\\r\\n' >.git" WORDS);
    BOTH_KEEP("cd r/module", "D\na\nb\n");
    EXPECT("cd r; " OURS, "module/D\nmodule/a\nmodule/b\n");
}

Test(ignore_files, what_is_no_repository)
{
    PREPARE("git init -q r; cd r; echo a >.gitignore; mkdir -p s/.git t; echo junk >t/.git\n"
            "echo word | tee s/a s/b t/a >t/b");
    BOTH_KEEP("cd r", "s/b\nt/b\n");
    BOTH_KEEP("cd r/s", "b\n");
    EXPECT("mkdir -p o/.git o/d; echo a >o/.gitignore; echo word >o/d/a; cd o/d; " OURS, "a\n");
}

Test(ignore_files, links)
{
    PREPARE("git init -q --template= r; echo a >list; cd r; mkdir .git/info; ln -s ~/list "
            ".git/info/exclude" WORDS);
    BOTH_KEEP("cd r", "D\nb\nc\n");
    PREPARE("mv r/.git/info/exclude r/.gitignore");
    EXPECT("emtbgrep -rlx --ignore-files --include=a word r", "r/a\n",
           "emtbgrep: r/.gitignore: warning: it is a symbolic link*\n");
}

Test(ignore_files, the_users_own)
{
    PREPARE("git init -q r; mkdir -p .config/git xdg/git; echo a >.config/git/ignore; echo b "
            ">xdg/git/ignore\n"
            "echo c >'my #list'; echo D >other; printf '[core]excludesfile=~/other' >included; cd "
            "r" WORDS);
    BOTH_KEEP("cd r", "D\nb\nc\n");
    BOTH_KEEP("cd r; export XDG_CONFIG_HOME=~/xdg", "D\na\nc\n");
    BOTH_KEEP("cd r; export GIT_CONFIG_GLOBAL=~/included", "a\nb\nc\n");
    BOTH_KEEP("cd r; export GIT_CONFIG_NOSYSTEM=no GIT_CONFIG_SYSTEM=~/included", "a\nb\nc\n");
    BOTH_KEEP("cd r; export GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0=core.excludesFile "
              "GIT_CONFIG_VALUE_0=~/other",
              "a\nb\nc\n");
#define CONFIGURED(lines) "printf '%s\\n' " lines " >.gitconfig; cd r"
    BOTH_KEEP(CONFIGURED("'; x' '[CORE] # x' 'flag' ' ExcludesFile = ~/m\\' 'y \"#\"list ; x'"),
              "D\na\nb\n");
    BOTH_KEEP(CONFIGURED("'[core \"x\"]' excludesFile=~/other"), "D\nb\nc\n");
    BOTH_KEEP(CONFIGURED("'[core]' excludesFile="), "D\na\nb\nc\n");
    BOTH_KEEP(CONFIGURED("'[include]' path=included"), "a\nb\nc\n");
#define INCLUDED_IF(condition) CONFIGURED("'[includeIf \"" condition "\"]' path=included")
    BOTH_KEEP(INCLUDED_IF("gitdir:~/r/"), "a\nb\nc\n");
    BOTH_KEEP(INCLUDED_IF("gitdir:./r/.git"), "a\nb\nc\n");
    BOTH_KEEP(INCLUDED_IF("gitdir/i:R/"), "a\nb\nc\n");
    BOTH_KEEP(INCLUDED_IF("onbranch:topic/"), "a\nb\nc\n");
    BOTH_KEEP(INCLUDED_IF("gitdir:R/"), "D\nb\nc\n");
    BOTH_KEEP(INCLUDED_IF("onbranch:topic"), "D\nb\nc\n");
    BOTH_KEEP("cd r; echo '!a' >.gitignore", "D\na\nb\nc\n");
    EXPECT("mkdir outside; cd outside; echo word >a; " OURS, "a\n", .once = true);
}

Test(ignore_files, case_and_encoding)
{
    PREPARE("git init -q r; cd r" WORDS);
    BOTH_KEEP("cd r; echo '[^a]' >.gitignore; export POSIXLY_CORRECT=1", "a\n");
    BOTH_KEEP("cd r; printf '\\357\\273\\277a\\r\\nb' >.gitignore", "D\nc\n");
    BOTH_KEEP("cd r; printf 'a\\nb\\n' | iconv -t UTF-16 >.gitignore", "D\na\nb\nc\n");
    BOTH_KEEP("cd r; printf 'A\\n[d-e]\\n' >.gitignore", "D\na\nb\nc\n");
    BOTH_KEEP("cd r; git config core.ignoreCase yes", "b\nc\n");
}

Test(ignore_files, trouble_is_never_silent)
{
    PREPARE("git init -q r; echo word >r/a; echo a >r/.gitignore");
    /* Whichever call runs out of descriptors, there is a message or the right answer. */
    EXPECT("for n in 4 5 6 7; do (ulimit -n $n; emtbgrep -rl --ignore-files word r) 2>&1 |\n"
           "sed -n '1s/.*\\(Too many open files\\|No file descriptors.*\\|Error 24\\)$/told/; 1p'; "
           "done | uniq",
           "told\n", .once = true);
    PREPARE("git -C r config core.excludesFile secret");
    EXPECT("FAULT=unreadable emtbgrep-faulty -rl --ignore-files word r",
           .err = "*: r/secret: warning: there is no permission*", .status = 1);
    PREPARE("mkdir r/.git/d; ln -s loop r/.git/d/loop; git -C r config include.path d/loop");
    EXPECT("emtbgrep -rl --ignore-files word r", .err = "emtbgrep: r/.git/d/loop: *", .status = 2);
    PREPARE("printf '[include]\\npath=config\\npath=config\\n' >r/.git/config");
    EXPECT("emtbgrep -rl --ignore-files word r",
           .err = "*config: warning: includes go over 10 deep*", .status = 1);
    EXPECT("for text in '[a' '[a \"b' '[a b]' 'a=\"' 'a=\\q' 'a b' '='; do printf %s \"$text\" "
           ">r/.git/config\n"
           "emtbgrep -rl --ignore-files word r; done 2>&1 | uniq -c | tr -s ' '",
           " 7 emtbgrep: r/.git/config: warning: it is malformed, and heeded only in part\n",
           .once = true);
}

Test(ignore_files, rules_of_each_level)
{
    PREPARE("git init -q r; git init -q r/src/inner; mkdir -p r/.git/info r/src/gen r/build\n"
            "echo '*.c' >.gitignore; echo mine >r/.git/info/exclude\n"
            "printf '*.o\\r\\n/build/\\r\\nsrc/gen\\r\\n' >r/.gitignore; echo '!keep.o' "
            ">r/src/.gitignore\n"
            "cd r; for f in .git/x mine build/a.c build/a.o src/a.c src/a.o src/keep.o src/gen/b.c "
            "src/inner/c.o; do echo word >$f; done");
    static const char kept[] = "r/src/a.c\nr/src/inner/c.o\nr/src/keep.o\n";
    EXPECT("emtbgrep -rl --ignore-files word r | sort", kept);
    EXPECT("emtbgrep -rl --ignore-files word r/src | sort", kept);
    EXPECT("emtbgrep -rl --ignore-files word r/build r/src/a.o", "r/build/a.c\nr/src/a.o\n");
    EXPECT("emtbgrep -rlx word r | wc -l", "9\n");
}

/* No ** comes right after letters, which some versions of git read against its own manual. */
static void write_random_rules(struct random *random, const char *path)
{
    static const char *const components[] = {"a",
                                             "b",
                                             "ab",
                                             "*",
                                             "*",
                                             "**",
                                             "**",
                                             "a*",
                                             "*b",
                                             "?",
                                             "??",
                                             "[ab]",
                                             "[!a]",
                                             "[a-c]*",
                                             "*.c",
                                             "?**",
                                             "\\a",
                                             "c d",
                                             "[[:alpha:]]",
                                             "[a",
                                             "a[/b]",
                                             "\\#",
                                             "#",
                                             "\\!",
                                             "",
                                             "***",
                                             "b\\ ",
                                             "[^a]",
                                             "[]a]",
                                             "[c-a]",
                                             "[a-]*",
                                             "[[:a]",
                                             "[![:punct:]]*",
                                             "[[:no:]a]",
                                             "{a,b}"};
    struct text rules = {0};
    for (size_t count = random_below(random, 5); count > 0; count--) {
        text_add(&rules, random_one_in(random, 3) ? "!" : "");
        text_add(&rules, random_one_in(random, 4) ? "/" : "");
        text_add(&rules, RANDOM_ITEM(random, components));
        while (random_one_in(random, 2))
            text_add_format(&rules, "/%s", RANDOM_ITEM(random, components));
        text_add(&rules, random_one_in(random, 4) ? "/" : "");
        text_add(&rules, random_one_in(random, 8) ? "  " : "");
        text_add(&rules, random_one_in(random, 8) ? "\r\n" : "\n");
    }
    write_file(path, &rules);
    text_free(&rules);
}

Test(ignore_files, random_rules)
{
    PREPARE("git init -q r; cd r; mkdir -p .git/info\n"
            "for d in . a b a/a a/b a/b/a b/a; do mkdir -p $d\n"
            "for f in ab c a.c 'c d' '#' '!' 'b '; do echo word >\"$d/$f\"; done; done");
    static const char *const files[] = {"r/.git/info/exclude", "r/.gitignore", "r/a/.gitignore",
                                        "r/a/b/.gitignore"};
    struct random random = random_seeded(1);
    for (size_t round = scaled_rounds(30); round > 0; round--) {
        for (size_t i = 0; i < COUNT_OF(files); i++)
            write_random_rules(&random, files[i]);
            /* The second search is from within a, unless that is itself ignored. */
#define ENTER "cd r; tail .git/info/exclude .gitignore a/.gitignore a/b/.gitignore >&2\n"
#define DESCEND "; git check-ignore -q a || cd a; "
        expect_same(USUAL_TUNING, ENTER OURS DESCEND OURS, ENTER GITS DESCEND GITS);
    }
}
