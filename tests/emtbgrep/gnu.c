/* Random command lines, run by emtbgrep and by the system's GNU grep. They keep clear of what the
 * manual lists as differences. */
#include "support/random.h"
#include "support/shell.h"

SHELL_SUITE(gnu);

enum setting {
    IN_UTF8,
    IN_C,
    AS_GREP /* in UTF-8 too, but with nothing to keep clear of in the text */
};

static void write_random_file(struct random *random, const char *path, bool binary,
                              enum setting setting)
{
    static const char *const words[] = {"a", "b", "ab", "A", "abc", " ", " ", "-", "7", "é", "_"};
    struct text text = {0};
    for (size_t lines = random_below(random, 25); lines > 0; lines--) {
        for (size_t count = random_below(random, 6); count > 0; count--) {
            text_add(&text, RANDOM_ITEM(random, words));
            if (binary && random_one_in(random, 12))
                text_add_bytes(&text, "", 1);
        }
        if (setting == AS_GREP && random_one_in(random, 9))
            text_add(&text, " \377 ");
        if (setting != IN_UTF8 && random_one_in(random, 6))
            text_add(&text, "\r");
        if (lines > 1 || !random_one_in(random, 4))
            text_add(&text, "\n");
    }
    write_file(path, &text);
    text_free(&text);
}

static void add_random_search(struct random *random, struct text *arguments)
{
    static const char *const options[] = {"-i",
                                          "-y",
                                          "--no-ignore-case",
                                          "-v",
                                          "-v",
                                          "-w",
                                          "-x",
                                          "-c",
                                          "-l",
                                          "-L",
                                          "-q",
                                          "-s",
                                          "-o",
                                          "-o",
                                          "-n",
                                          "-n",
                                          "-b",
                                          "-H",
                                          "-h",
                                          "-T",
                                          "-Z",
                                          "-z",
                                          "-a",
                                          "-I",
                                          "-U",
                                          "-m0",
                                          "-m1",
                                          "-m2",
                                          "--max-count=5",
                                          "-A0",
                                          "-A1",
                                          "-A3",
                                          "-B1",
                                          "-B2",
                                          "-C1",
                                          "--context=2",
                                          "-1",
                                          "-10",
                                          "--group-separator=++",
                                          "--group-separator=",
                                          "--no-group-separator",
                                          "--label=input",
                                          "--line-buffered",
                                          "--color=always",
                                          "--color=always",
                                          "--colour=never",
                                          "--color",
                                          "--binary-files=text",
                                          "--binary-files=binary",
                                          "--binary-files=without-match",
                                          "-r",
                                          "-r",
                                          "-R",
                                          "-d skip",
                                          "-d recurse",
                                          "-d read",
                                          "-D skip",
                                          "--include='*.c'",
                                          "--include=one",
                                          "--exclude='t*'",
                                          "--exclude='d/*.c'",
                                          "--exclude='[b-d].?'",
                                          "--exclude-dir=e",
                                          "--exclude-dir=d/",
                                          "--exclude-dir='*'",
                                          "--exclude-from=globs",
                                          "--null",
                                          "--silent"};
    static const char *const patterns[] = {
        "-E a",           "-E 'ab|abc'",     "-E 'a*'",
        "-E '[0-9]+'",    "-E 'b+ ?'",       "-E '(a|b){2}'",
        "-E ''",          "-E -e -7 -e é",   "-E '\\<a'",
        "-E 'c\\b'",      "-E zzz",          "-G 'a\\+b'",
        "-G 'A\\|7'",     "-F ab",           "-F -e a -e abc -e 'b '",
        "-F -f globs",    "-E -f /dev/null", "-E -f patterns",
        "-E '^a'",        "-E 'b$'",         "-E '^$'",
        "-G '^.\\{3\\}$'"};
    static const char *const operands[] = {"one",     "one",  "two",      "binary", "d",
                                           "d/",      "d/e",  "d/a.c",    "-",      "empty",
                                           "missing", "link", "./d/e/b.c"};
    for (size_t count = random_below(random, 7); count > 0; count--)
        text_add_format(arguments, " %s", RANDOM_ITEM(random, options));
    text_add_format(arguments, " %s", RANDOM_ITEM(random, patterns));
    for (size_t count = random_below(random, 4); count > 0; count--)
        text_add_format(arguments, " %s", RANDOM_ITEM(random, operands));
}

static bool has_context(const char *arguments)
{
    static const char *const options[] = {" -A", " -B", " -C", " -1", " --context"};
    for (size_t i = 0; i < COUNT_OF(options); i++)
        if (strstr(arguments, options[i]))
            return true;
    return false;
}

static void compare_random_search(struct random *random, enum setting setting)
{
    static const char *const colors[] = {"",
                                         "",
                                         "sl=1:cx=2",
                                         "sl=1:cx=2:rv:ne",
                                         "mt=4:fn=:se=",
                                         "ms=:mc=7:sl=3",
                                         "ln=1;2:xx=3:bn=x:fn=1"};
    /* What is left of standard input shows where a search leaves it. */
    static const char *const frames[][2] = {
        {"cat two | ", "; echo $?"}, {"{ ", "; echo $?; } <two"}, {"{ ", "; echo $?; cat; } <two"}};
    struct text arguments = {0};
    text_add(&arguments, "");
    add_random_search(random, &arguments);
    /* Around a line that it leaves out, GNU grep prints the wrong lines as context. */
    if (setting == AS_GREP && has_context(arguments.bytes))
        text_add(&arguments, " -a");
    bool stops_anywhere = strstr(arguments.bytes, "-l") || strstr(arguments.bytes, "-L") ||
                          strstr(arguments.bytes, "-q") || strstr(arguments.bytes, "--silent");
    const char *const *frame = frames[random_below(random, COUNT_OF(frames) - stops_anywhere)];
    const char *color = RANDOM_ITEM(random, colors);

    struct text commands[2] = {0};
    for (size_t i = 0; i < 2; i++)
        text_add_format(&commands[i],
                        "export LC_ALL=%s GREP_COLORS='%s'; { %s%s%s%s; } 2>&1 | sed "
                        "'/--encoding/d; s/emtbgrep:/grep:/'",
                        setting == IN_C ? "C" : "C.UTF-8", color, frame[0],
                        i                    ? "grep"
                        : setting == AS_GREP ? "./grep"
                                             : "emtbgrep",
                        arguments.bytes, frame[1]);
    struct tuning tuning = {random_below(random, 2) * random_below(random, 20),
                            random_between(random, 1, 3)};
    expect_same(tuning, commands[0].bytes, commands[1].bytes);
    text_free(&arguments);
    text_free(&commands[0]);
    text_free(&commands[1]);
}

static void compare(uint64_t seed, enum setting setting)
{
    /* Other versions differ in small ways. */
    require("grep --version | grep -E 'GNU grep. 3\\.([89]|1[01])$'");
    PREPARE("mkdir -p d/e; : >empty; ln -s d/e link; ln -s ../one d/link\n"
            "ln -s \"$(which emtbgrep)\" grep\n"
            "printf '*.h\\ntwo\\n' >globs; printf 'abc\\n7+\\n' >patterns");
    static const char *const texts[] = {"one", "two", "d/a.c", "d/top.h", "d/e/b.c", "d/e/one"};
    struct random random = random_seeded(seed);
    for (size_t round = scaled_rounds(setting == AS_GREP ? 2 : 5); round > 0; round--) {
        for (size_t i = 0; i < COUNT_OF(texts); i++)
            write_random_file(&random, texts[i], false, setting);
        write_random_file(&random, "binary", true, setting);
        for (size_t search = 0; search < 25; search++)
            compare_random_search(&random, setting);
    }
}

Test(gnu, agrees_in_utf8)
{
    compare(4, IN_UTF8);
}

Test(gnu, agrees_in_the_c_locale)
{
    compare(5, IN_C);
}

Test(gnu, agrees_under_its_name)
{
    compare(6, AS_GREP);
}
