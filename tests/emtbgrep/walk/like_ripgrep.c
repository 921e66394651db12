/* The options that choose files as ripgrep's do. */
#include "support/random.h"
#include "support/shell.h"

SHELL_SUITE(like_ripgrep);

#define TREE                                                                                       \
    "mkdir -p t/a/b/a t/b t/a.c t/.h; cd t; for d in . a a/b a/b/a b a.c .h; do\n"                 \
    "for f in ab B x.c x.h x.py 'c d' é a- .x.c; do echo word >\"$d/$f\"; done; done; ln -s x.c " \
    "link.c"

/* $search stands for either program. */
static void expect_as_ripgrep(const char *command)
{
    struct text ours = {0};
    struct text theirs = {0};
    text_add_format(&ours, "cd t; search='emtbgrep -r --sort=path'; %s", command);
    text_add_format(&theirs, "cd t; search=\"${RG:-rg} --no-config -uu --sort=path\"; %s", command);
    expect_same((struct tuning){1, 3}, ours.bytes, theirs.bytes);
    text_free(&ours);
    text_free(&theirs);
}

Test(like_ripgrep, without_it)
{
    PREPARE(TREE);
    EXPECT("cd t; emtbgrep --sort=path --max-depth=1 -tc word", ".x.c:word\nx.c:word\nx.h:word\n");
    EXPECT("emtbgrep --sort=path --files -g 't/a/**/*.{py,{h,none}}' -g '!b/'",
           "t/a/x.h\nt/a/x.py\n");
    EXPECT("cd t/b; emtbgrep --sort=path --files --type-not=all -g '!?[b -]*'", "B\né\n");
    EXPECT("cd t/b; emtbgrep --files -tc --type-not=h --exclude='.*'", "x.c\n");
    EXPECT("cd t/b; emtbgrep --files --type-not=c -tc -g '!*.c'", "x.h\n");
    EXPECT("cd t/b; emtbgrep --files -g '[[:upper:]]'", "B\n");
    EXPECT("cd t/b; echo '*.c' >.gitignore; emtbgrep --files --ignore-files -tc; emtbgrep --files "
           "--ignore-files -g x.c",
           "x.h\nx.c\n");
    EXPECT("emtbgrep --type-list | grep -E '^(go|py):'", "go: *.go\npy: *.py, *.pyi\n",
           .once = true);
}

Test(like_ripgrep, what_is_refused)
{
#define REFUSED(options, message)                                                                  \
    EXPECT("emtbgrep " options " x", NULL, "emtbgrep: " message "\n", 2, .once = true)
    REFUSED("-t cee", "'cee' is not a file type; see --type-list");
    REFUSED("--type-not=", "'' is not a file type*");
    REFUSED("-g '*.{c'", "--glob: '?.{c': a { is not closed");
    REFUSED("-g 'c}'", "*a } has no {");
    REFUSED("-g '{[a,b}'", "*a \\[ is not closed");
    REFUSED("-g 'a\\'", "*ends in a backslash");
    REFUSED("-g '[z-a]'", "*a range ends before it starts");
    REFUSED("-g '[[:word:]]'", "*unknown class");
    REFUSED("-g a//b", "*a part of the path is empty");
    REFUSED("-g '!'", "*a part of the path is empty");
    REFUSED("-g $(printf '{a,b}%.0s' $(seq 40))", "*exceed the limit of 1 MB");
}

Test(like_ripgrep, no_glob_takes_exponential_time)
{
    PREPARE("d=$(printf 'a/%.0s' $(seq 60)); mkdir -p $d; echo x >$d$(printf 'a%.0s' $(seq 200))");
    EXPECT("emtbgrep -g \"$(printf '**/a/%.0s' $(seq 30))$(printf '*a%.0s' $(seq 50))[b]\" x",
           .status = 1, .once = true);
}

Test(like_ripgrep, operands_and_depths)
{
    require("${RG:-rg} --version");
    PREPARE(TREE);
    expect_as_ripgrep("$search --files; $search -n word b a/ ./a.c; $search --files -tpy x.c a");
    expect_as_ripgrep("for n in 0 1 2 9; do $search --files --max-depth=$n x.c a .; echo $?; done");
    expect_as_ripgrep(
        "$search --files -g 'a/*' -g '/b/x.?' \"$PWD\" . ./a ../t a ab | sed \"s|$HOME||\"");
    expect_as_ripgrep(
        "$search --files -g '!a' -g '**/t/*.h' -g B a ../t; $search --files -g none; echo $?");
    expect_as_ripgrep("for g in '' '#x' 'x.c ' 'a{,b}' 'a{}b' '\\a[,b]' '{a/B,ab}' '?' './B'; do "
                      "$search --files -g \"$g\" .; done");
    expect_as_ripgrep("$search -c -tc -tpy --type-not=h -g '!a/b' -g B word .");
}

/* Versions of ripgrep differ in their rarer globs. So this tries the usual names, unless RG is set
 * to the path of version 15: then it tries every type, and a name for every glob. */
Test(like_ripgrep, types)
{
    require("${RG:-rg} --version");
    PREPARE("mkdir t; cd t; touch Makefile GNUmakefile CMakeLists.txt Dockerfile.x Cargo.lock "
            ".bashrc x.h.in c\n"
            "for e in c h H cc cpp hpp cs css go html java js jsx json md mk pl py rb rs sh sql S "
            "ts tsx toml txt xml yml c~; do : >x.$e; done\n"
            "[ -z \"$RG\" ] || { emtbgrep --type-list; $RG --type-list; } | cut -d' ' -f2- | tr -d "
            ", | sed 's/\\*/x/g; s/\\[\\(.\\)[^]]*]/\\1/g' | xargs touch");
    expect_as_ripgrep("types='c cpp cs css cmake docker go h html java js json make md perl py "
                      "ruby rust sh sql asm ts toml txt xml yaml'\n"
                      "[ -z \"$RG\" ] || types=$(emtbgrep --type-list | cut -d: -f1)\n"
                      "for type in $types; do echo $type:; $search --files -t $type; done");
}

Test(like_ripgrep, random_globs)
{
    require("${RG:-rg} --version");
    PREPARE(TREE);
    static const char *const components[] = {
        "a",   "b",     "ab",       "*",       "*",        "**",  "**",     "a*",
        "*b",  "?",     "??",       "[ab]",    "[a-c]*",   "*.c", "x.[^c]", "\\a",
        "c d", "{a,b}", "*.{c,py}", "{a/b,b}", "{x,.x}.*", ".*"};
    struct random random = random_seeded(1);
    for (size_t round = scaled_rounds(60); round > 0; round--) {
        struct text command = {0};
        text_add(&command,
                 random_one_in(&random, 5) ? "$search --files . -tc" : "$search --files .");
        for (size_t count = 1 + random_below(&random, 3); count > 0; count--) {
            text_add(&command, random_one_in(&random, 3) ? " -g '!" : " -g '");
            text_add(&command, random_one_in(&random, 4) ? "/" : "");
            text_add(&command, RANDOM_ITEM(&random, components));
            while (random_one_in(&random, 2))
                text_add_format(&command, "/%s", RANDOM_ITEM(&random, components));
            text_add(&command, random_one_in(&random, 6) ? "/'" : "'");
        }
        expect_as_ripgrep(command.bytes);
        text_free(&command);
    }
}
