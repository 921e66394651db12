/* --and and --not. */
#include "support/shell.h"

SHELL_SUITE(clauses);

/* The text is long enough for runs that are gathered, and for some that are too long for that. */
Test(clauses, select_what_a_pipeline_does)
{
    static const char ours[] =
        "emtbgrep 1 --and 2 --and '3|4' --not 5 --not 99 f; emtbgrep -v 7 --not '0$' f\n"
        "emtbgrep -c '' --and 77 f; emtbgrep -n '^1' --not '[1-8]$' f; emtbgrep -m3 4 --and 5 f";
    static const char pipelines[] =
        "grep 1 f | grep 2 | grep -E '3|4' | grep -v 5 | grep -v 99; grep -v 7 f | grep -v '0$'\n"
        "grep -c 77 f; grep -n '^1' f | grep -v '[1-8]$'; grep 4 f | grep -m3 5";
    PREPARE("seq 30000 >f");
    expect_same(USUAL_TUNING, ours, pipelines);
    expect_same((struct tuning){999, 3}, ours, pipelines);
}

Test(clauses, go_with_the_other_options)
{
    PREPARE("printf 'a\\nb\\na B\\nc\\nab' >f; echo a >g");
    EXPECT("emtbgrep -n -B1 a --and b f", "4-c\n5:ab\n");
    EXPECT("emtbgrep -iw a --and b f", "a B\n");
    EXPECT("emtbgrep -S A --and b f; emtbgrep -S a --and b --not B f", "ab\n");
    EXPECT("emtbgrep -F a --and 'B\nb' --not . f", "a B\nab\n");
    EXPECT("emtbgrep -l a --and b g f; emtbgrep -L a --and b g f", "f\ng\n");
    EXPECT("emtbgrep -q a --not . f", .status = 1);
    EXPECT("emtbgrep -ob '[ab]' --and '..' f; emtbgrep --count-matches '[ab]' --and .. f",
           "4:a\n10:a\n11:b\n3\n");
    EXPECT("GREP_COLORS=ne:mt=1 emtbgrep --color=always a --and 'b+?' f", "\33[1ma\33[mb\n");
    EXPECT("emtbgrep --json a --and B f | grep -o '\"line_number\":.'", "\"line_number\":3\n");
    EXPECT("printf 'a\\0b\\n' | emtbgrep -c a --not b; printf 'a\\0b\\n' | emtbgrep -c a --and b",
           "1\n0\n", .status = 1);
    EXPECT("emtbgrep '(' --and '\\q' f", .err = "*  (\n*  \\\\q\n*", .status = 2, .once = true);
}
