/* Directories, links, globs and ignore rules. */
#include "support/random.h"
#include "support/shell.h"

SHELL_SUITE(trees);

Test(trees, names_and_links)
{
    PREPARE("mkdir -p d/e; echo x >d/e/f; ln -s e/f d/link; ln -s d top; mkfifo fifo");
    EXPECT("emtbgrep -r x", "d/e/f:x\n");
    EXPECT("emtbgrep -r x . top d//", "./d/e/f:x\ntop/e/f:x\nd/e/f:x\n");
    EXPECT("emtbgrep -r x d/link", "x\n");
    EXPECT("emtbgrep -R x d | sort", "d/e/f:x\nd/link:x\n");
    EXPECT("emtbgrep x d d/link", "d/link:x\n", "emtbgrep: d: Is a directory\n", 2);
    EXPECT("emtbgrep -d skip -D skip x d fifo", .status = 1);
    EXPECT("echo x >fifo & emtbgrep -R --include=fifo x", "fifo:x\n");
}

Test(trees, loops_and_dangling_links)
{
    PREPARE("mkdir -p d/e; echo x >d/e/f; ln -s .. d/e/up");
    EXPECT("emtbgrep -R x d", "d/e/f:x\n", "emtbgrep: d/e/up: warning: recursive directory loop\n");
    PREPARE("rm d/e/up; ln -s self d/self");
    EXPECT("emtbgrep -R x d", "d/e/f:x\n", "emtbgrep: d/self: Too many levels*", 2);
    EXPECT("emtbgrep -r x d", "d/e/f:x\n");
}

Test(trees, deeper_than_the_limits_on_paths_and_open_files)
{
    PREPARE("name=$(printf %060d 0); mkdir t; echo x >t/f\n"
            "for i in $(seq 80); do mkdir u; mv t u/$name; mv u t; done");
    EXPECT("ulimit -Sn 40; emtbgrep -r x t | wc -c", "4886\n");
}

Test(trees, globs)
{
    PREPARE("mkdir -p d/e; for f in d/a.c d/b.h d/é.c d/e/c.c; do echo x >$f; done\n"
            "printf '\\357\\273\\277*.h \\r\\n\\nc.*\\n' >list");
    EXPECT("emtbgrep -rl --include='?.c' --exclude=a.c x d | sort", "d/e/c.c\nd/é.c\n");
    EXPECT("emtbgrep -rl --exclude='*.c' --include=a.c x d | sort", "d/a.c\nd/b.h\n");
    EXPECT("emtbgrep -rl --exclude-from=list x d | sort", "d/a.c\nd/é.c\n");
    EXPECT("emtbgrep -rl --exclude-dir=e/ --include='[a-c].c' x d", "d/a.c\n");
    EXPECT("emtbgrep -l --exclude=e/c.c x d/e/c.c d/a.c", "d/a.c\n");
    EXPECT("emtbgrep -rl --exclude-dir='.*' --include=a.c x", "d/a.c\n");
}

Test(trees, ignore_files)
{
    PREPARE("mkdir -p r/.git/info r/src/gen r/src/inner/.git r/build\n"
            "echo '*.c' >.gitignore; echo mine >r/.git/info/exclude\n"
            "printf '*.o\\r\\n/build/\\r\\nsrc/gen\\r\\n' >r/.gitignore; echo '!keep.o' "
            ">r/src/.gitignore\n"
            "cd r; for f in .git/x mine build/a.c build/a.o src/a.c src/a.o src/keep.o src/gen/b.c "
            "src/inner/c.o; do echo word >$f; done");
    static const char kept[] = "r/src/a.c\nr/src/inner/c.o\nr/src/keep.o\n";
    EXPECT("emtbgrep -rl --ignore-files word r | sort", kept);
    EXPECT("emtbgrep -rl --ignore-files word r/src | sort", kept);
    EXPECT("emtbgrep -rl --ignore-files word r/build r/src/a.o", "r/build/a.c\nr/src/a.o\n");
    EXPECT("emtbgrep -rl word r | wc -l", "9\n");
}

/* No ** comes right after letters, which some versions of git read against its own manual. */
static void write_random_rules(struct random *random, const char *path)
{
    static const char *const components[] = {
        "a",           "b",  "ab",    "*",    "*",      "**",  "**",  "a*",  "*b",
        "?",           "??", "[ab]",  "[!a]", "[a-c]*", "*.c", "?**", "\\a", "c d",
        "[[:alpha:]]", "[a", "a[/b]", "\\#",  "#",      "\\!", "",    "***", "b\\ "};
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

Test(trees, ignore_files_agrees_with_git)
{
    require("git --version");
    PREPARE("git init -q r 2>/dev/null; cd r; mkdir -p .git/info\n"
            "for d in . a b a/a a/b a/b/a b/a; do mkdir -p $d\n"
            "for f in ab c a.c 'c d' '#' '!' 'b '; do echo word >\"$d/$f\"; done; done");
    static const char *const files[] = {"r/.git/info/exclude", "r/.gitignore", "r/a/.gitignore",
                                        "r/a/b/.gitignore"};
    struct random random = random_seeded(1);
    for (size_t round = scaled_rounds(60); round > 0; round--) {
        for (size_t i = 0; i < COUNT_OF(files); i++)
            write_random_rules(&random, files[i]);
            /* From within a, unless that is itself ignored. */
#define ENTER "cd r; tail .git/info/exclude .gitignore a/.gitignore a/b/.gitignore >&2\n"
#define OURS "emtbgrep -rlx --ignore-files word | sort"
#define GITS                                                                                       \
    "find . -name '.git*' -prune -o -type f -print | cut -c3- | git check-ignore --stdin -nv | "   \
    "sed -n "                                                                                      \
    "'s/^\\(::\\|[^:]*:[0-9]*:![^\t]*\\)\t//p' | sort"
#define DESCEND "; git check-ignore -q a || cd a; "
        expect_same(USUAL_TUNING, ENTER OURS DESCEND OURS, ENTER GITS DESCEND GITS);
    }
}
