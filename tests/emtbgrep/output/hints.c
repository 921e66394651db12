/* The advice that is given only on a terminal. */
#include "support/shell.h"

SHELL_SUITE(hints);

#define ON_TERMINAL(command, ...)                                                                  \
    EXPECT("cat >script <<'END'\n" command                                                         \
           "\nEND\nscript -qec 'sh script' /dev/null | tr -d '\\r'",                               \
           __VA_ARGS__, .once = true)

#define BASIC                                                                                      \
    "emtbgrep: here \\|, \\(, \\+ and \\{ stand for themselves; -G reads them as operators\n"

Test(hints, basic_syntax)
{
    require("script -qec true /dev/null");
    PREPARE("echo 'a+' >f; ln -s \"$(which emtbgrep)\" egrep");
    ON_TERMINAL("emtbgrep 'a\\|b' f; emtbgrep -e b -e 'b\\{2\\}' f", BASIC BASIC);
    ON_TERMINAL("emtbgrep 'a\\+' f; emtbgrep 'b\\\\+' f; emtbgrep -E 'a\\|b' f\n"
                "emtbgrep -s 'a\\|b' f; ./egrep 'a\\|b' f; emtbgrep 'a\\|b' f 2>&1 | cat",
                "a+\n");
}

Test(hints, a_directory)
{
    require("script -qec true /dev/null");
    PREPARE("mkdir d e");
    ON_TERMINAL("emtbgrep a d e; emtbgrep -s a d; emtbgrep -d skip a d; emtbgrep a missing",
                "emtbgrep: d: Is a directory\nemtbgrep: e: Is a directory\n"
                "emtbgrep: -r searches the files under a directory\n"
                "emtbgrep: missing: No such file or directory\n");
}

Test(hints, a_line_feed)
{
    require("script -qec true /dev/null");
    PREPARE("seq 2 >f");
    ON_TERMINAL("emtbgrep '1\\n2' f; emtbgrep '1\\n?' f; emtbgrep --multiline '2\\n3' f\n"
                "emtbgrep -z '2\\n3' f",
                "emtbgrep: the pattern needs a line feed, which no line holds; --multiline lets a "
                "match span lines\n1\n");
}
