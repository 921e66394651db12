/* --multiline, where there is no ripgrep to compare with. */
#include "support/shell.h"

SHELL_SUITE(multiline);

Test(multiline, selects_all_the_lines_of_a_match)
{
    PREPARE("seq 12 >f");
    EXPECT("emtbgrep --multiline -n -A1 '2\\n3|9\\s10' f",
           "2:2\n3:3\n4-4\n--\n9:9\n10:10\n11-11\n");
    EXPECT("emtbgrep --multiline -cv '2\\n3' f", "10\n");
    EXPECT("emtbgrep --multiline -n -v -m1 -B2 '^1\\n2\\n' f", "1-1\n2-2\n3:3\n");
    EXPECT("emtbgrep --multiline -c '^' f; emtbgrep --multiline -c '^' /dev/null", "12\n0\n",
           .status = 1);
    EXPECT("emtbgrep --multiline -oP '(?s)(?<=9\\n).*?1$' f", "10\n11\n");
    EXPECT("emtbgrep --multiline --json '2\\n3' f | tail -1 | grep -o '.matched_lines.*'",
           "\"matched_lines\":2,\"matches\":1}}}\n");
    EXPECT("emtbgrep --multiline -m2 '.\\n' f; emtbgrep --multiline -c -m3 '\\n' f", "1\n2\n3\n");
    EXPECT("emtbgrep --multiline -m1 --replace='<$1>' '(\\n9)|\\n10' f", "8<\n9>\n");
    EXPECT("{ emtbgrep --multiline -m1 '9\\n10'; cat; } <f", "9\n10\n11\n12\n");
}

Test(multiline, reads_text_as_usual)
{
    EXPECT("printf 'a\\r\\nb\\r\\n' | emtbgrep --multiline -o '^.$'", "a\nb\n");
    EXPECT("printf 'a\\r\\nb\\r\\nc' | emtbgrep --multiline 'a\\Rb'", "a\r\nb\r\n");
    EXPECT("printf 'ax\\r\\nb\\r\\nc' | emtbgrep --multiline 'a.*\\nb$'", "ax\r\nb\r\n");
    EXPECT("printf 'a\\r\\nb\\r\\n' >f; emtbgrep --multiline -o 'a\\s+b' f\n"
           "GREP_COLORS=ne:mt=1 emtbgrep --multiline --color=always 'a\\s+b' f",
           "a\nb\n\33[1ma\33[m\r\n\33[1mb\33[m\r\n");
    EXPECT("printf '\\377\\376a\\0\\n\\0b\\0' | emtbgrep --multiline 'a\\nb'", "a\nb\n");
    EXPECT("printf 'a\\0b\\n' | emtbgrep --multiline 'a\\nb'", .status = 1);
    EXPECT("{ seq 30000; printf '\\0'; } | emtbgrep --multiline '^1\\n2'",
           .err = "*binary file matches\n");
}

Test(multiline, warns_of_a_line_feed_that_the_dialect_cannot_spell)
{
    EXPECT("seq 2 | emtbgrep --multiline -E '1\\n2'",
           .err = "*warning: with -E, ?n is the letter n*", .status = 1, .once = true);
    EXPECT("seq 2 | emtbgrep --multiline -G '1\\\\n\\|1\n2'", "1\n2\n", .once = true);
}

Test(multiline, holds_the_file_only_if_it_must)
{
    PREPARE("seq 100 >f");
    EXPECT("emtbgrep --multiline --line-limit=99 '1\\n2' f", .err = "*f: *--line-limit*",
           .status = 2);
    EXPECT("emtbgrep --multiline --line-limit=99 1.0 f", "100\n");
    EXPECT("printf 'a1a2\\r\\n-a3\\r\\na\\r\\n' >g; emtbgrep --multiline -c a. g\n"
           "emtbgrep --multiline --column a. g",
           "2\n1:1:a1a2\r\n2:2:-a3\r\n");
}
