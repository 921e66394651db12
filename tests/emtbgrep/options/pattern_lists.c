/* Files of patterns: long ones, and ones with mistakes. */
#include "support/shell.h"

SHELL_SUITE(pattern_lists);

#define ORIGINS " 2>&1 | sed -n 's/^emtbgrep: \\([a-z]*:[0-9]*\\): .*/\\1/p'"

Test(pattern_lists, every_bad_pattern_is_shown)
{
    PREPARE(
        "{ echo '('; seq 300; printf 'a{2,1}\\n\\\\q\\nb\\n'; } >p; : >none; printf 'c\\n[' >q");
    EXPECT("emtbgrep -f none -f p -f none -e x -f q" ORIGINS, "p:1\np:302\np:303\nq:2\n",
           .once = true);
    EXPECT("yes '(' | head -300 >many; emtbgrep -f many" ORIGINS " | sed -n '$=;$p'",
           "300\nmany:300\n", .once = true);
}

Test(pattern_lists, a_refusal_of_the_whole_list_blames_no_line)
{
    EXPECT("seq -f 'ID%07g.' 9999 >p; emtbgrep --pattern-limit=20K -f p 2>&1 | sed 's/: .*limit.*/ "
           "limit/'",
           "emtbgrep limit\nemtbgrep limit\n", .once = true);
    EXPECT("emtbgrep --pattern-limit=20K -f p" ORIGINS, .once = true);
}

Test(pattern_lists, lines_that_end_in_cr_alone_get_a_hint)
{
    EXPECT("printf 'a\\rb\\r' >p; echo a | emtbgrep -f p", .err = "emtbgrep: p: *CR alone*",
           .status = 1, .once = true);
}

Test(pattern_lists, long_lists_are_ordinary)
{
    PREPARE("printf '# c\\nx ID0029999\\nID0030001\\nto "
            "h99999-example.org\\nh100001.example.org\\n' >f");
    EXPECT("{ seq -f 'ID%07g' 30000; echo '^#'; } | emtbgrep -f - f", "# c\nx ID0029999\n",
           .once = true);
    EXPECT("seq -f 'h%g.example.org' 100000 | emtbgrep -of - f", "h99999-example.org\n",
           .once = true);
}
