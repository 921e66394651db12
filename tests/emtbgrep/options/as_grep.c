/* The program under the names grep, egrep and fgrep. */
#include "support/shell.h"

SHELL_SUITE(as_grep);

#define LINKS "mkdir bin; for g in grep egrep fgrep; do ln -s \"$(which emtbgrep)\" bin/$g; done; "

Test(as_grep, the_name_chooses_the_dialect)
{
    PREPARE(LINKS "printf 'a+\\naa\\n' >f");
    EXPECT("bin/grep -x 'a+' f; bin/grep -x 'a\\+' f; bin/egrep -x 'a+' f; bin/fgrep + f\n"
           "bin/grep -Ex 'a+' f; bin/grep '\\(a\\)\\1' f",
           "a+\naa\naa\na+\naa\naa\n", .once = true);
    EXPECT("bin/grep --help | sed -n '1p;4p' | cut -d' ' -f1-3; bin/fgrep",
           "Usage: grep [OPTION]...\nPatterns are basic\n", "Usage: fgrep *'fgrep --help'*", 2,
           .once = true);
    EXPECT("bin/egrep -F a f", .err = "egrep: -F conflicts with -E*", .status = 2, .once = true);
    EXPECT("bin/grep --ign --t --p -c '\\x41A' f; bin/grep --jobs=2 -c a f", "1\n2\n",
           .once = true);
}

Test(as_grep, marks_and_crs_are_bytes)
{
    PREPARE(
        LINKS
        "printf '\\357\\273\\277a\\r\\n' >f; printf 'a\\0b\\0\\n\\0' >wide; printf 'a\\r\\n' >p");
    EXPECT("bin/grep -c '^a' f; bin/grep -c 'a$' f; bin/grep -cx '.a.' f; echo a | bin/grep -cf p\n"
           "bin/grep -c ab wide",
           "0\n0\n1\n0\n0\n", .status = 1, .once = true);
}

Test(as_grep, text_that_is_not_valid_is_binary)
{
    PREPARE(LINKS "printf 'a1\\nb\\351 a2\\na3\\n' >f");
    EXPECT("bin/grep a f", "a1\na3\n", "grep: f: binary file matches\n");
    EXPECT("bin/grep -I a f; bin/grep -o a. f; bin/grep -c 'b. ' f; bin/grep -a a2 f",
           "a1\na3\na1\na2\na3\n0\nb\351 a2\n");
    EXPECT("LC_ALL=C bin/grep 'b. ' f", "b\351 a2\n", .once = true);
}

Test(as_grep, a_locale_that_is_missing_is_c)
{
    PREPARE(LINKS "echo é >f");
    EXPECT("bin/grep -cx . f; LC_ALL=xx_XX.UTF-8 bin/grep -cx . f\n"
           "unset LC_ALL LC_CTYPE LANG; bin/grep -cx .. f",
           "1\n0\n1\n", .once = true);
}
