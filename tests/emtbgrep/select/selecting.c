/* Patterns, and the options that choose lines. */
#include "support/shell.h"

SHELL_SUITE(selecting);

Test(selecting, statuses)
{
    PREPARE("printf 'one\\ntwo' >f");
    EXPECT("emtbgrep w f", "two\n");
    EXPECT("emtbgrep z f", .status = 1);
    EXPECT("emtbgrep w missing f", "f:two\n", "emtbgrep: missing: No such file*", 2);
    EXPECT("emtbgrep -s w missing f", "f:two\n", .status = 2);
    EXPECT("emtbgrep -q w missing f", .err = "*missing*");
    EXPECT("emtbgrep -q w f missing", .status = 0);
    EXPECT("emtbgrep w f missing >/dev/null", .err = "*missing*", .status = 2);
    EXPECT("emtbgrep -L z f", "f\n", .status = 1);
}

Test(selecting, dialects)
{
    PREPARE("printf 'a+\\naa\\nd\\n7\\n' >f");
    EXPECT("emtbgrep -x 'a+' f", "aa\n");
    EXPECT("emtbgrep -Gx 'a+' f", "a+\n");
    EXPECT("emtbgrep -F '+' f", "a+\n");
    EXPECT("emtbgrep '[\\d]' f", "7\n");
    EXPECT("emtbgrep -E '[\\d]' f", "d\n");
    EXPECT("emtbgrep -P '^\\d+?$' f", "7\n");
    EXPECT("emtbgrep -E -F a f", .err = "*-F conflicts with -E*", .status = 2);
}

Test(selecting, null_rules)
{
    PREPARE("printf 'a\\nab\\nad\\ncd\\nabcd\\n' >f");
    EXPECT("emtbgrep -x '(?{_2-3}ab?c?)' f", "ab\n");
    EXPECT("emtbgrep -x --null-rule=tiling '(?{_2-3}ab?c?)' f", "a\nab\n");
    EXPECT("emtbgrep -x --null-rule=split '(?{~1-2,~2-3}abcd)' f", "ad\ncd\nabcd\n");
    EXPECT("emtbgrep -x --null-rule=ends '(?{~1-2,~2-3}abcd)' f", "abcd\n");
    EXPECT("emtbgrep --null-rule=odd a f", .err = "*'odd' is not one of: split tiling ends\n",
           .status = 2);
}

Test(selecting, several_patterns)
{
    PREPARE("printf 'a\\nb\\nc\\n' >f; printf b >unended; echo >blank; : >none");
    EXPECT("emtbgrep -e a -f unended f", "a\nb\n");
    EXPECT("emtbgrep 'a\nc' f", "a\nc\n");
    EXPECT("echo c | emtbgrep -f - f", "c\n");
    EXPECT("emtbgrep -c -f blank f", "3\n");
    EXPECT("emtbgrep -c -f none f", .status = 1);
    EXPECT("emtbgrep -cv -f none f", "3\n");
    EXPECT("emtbgrep -f missing f", .err = "emtbgrep: missing: No such*", .status = 2);
}

Test(selecting, a_pattern_error_shows_the_place)
{
    EXPECT("emtbgrep 'ab\\qc'", .err = "emtbgrep: *\n  ab\\\\qc\n    ^\n", .status = 2);
    EXPECT("emtbgrep '漢é\t\\q'", .err = "*\n  漢é\\\\x09\\\\q\n         ^\n", .status = 2);
    EXPECT("printf 'a\\nb\\n\\\\q\\n' >p; emtbgrep -e x -f p -e y",
           .err = "emtbgrep: p:3: *\n  \\\\q\n  ^\n", .status = 2);
    EXPECT("emtbgrep \"$(seq -s '' 999)\\q$(seq -s '' 999)\" 2>&1 | awk 'NR > 1 { print length }'",
           "80\n56\n");
}

Test(selecting, only_matching)
{
    EXPECT("echo 'n -7 -75' | emtbgrep -ow -e -7", "-7\n");
    EXPECT("echo 'ab abc abcd' | emtbgrep -owE 'ab|abc'", "ab\nabc\n");
    EXPECT("echo é12b3 | emtbgrep -ob '[0-9]*'", "2:12\n5:3\n");
    EXPECT("echo é | emtbgrep -o '[0-9]*'", .status = 0);
    EXPECT("echo aaa | emtbgrep -o '^a'", "a\n");
}

Test(selecting, only_perl_s_dialect_has_spans_for_a_lazy_quantifier)
{
    EXPECT("echo baa | emtbgrep -oP 'a+?'", "a\na\n");
    EXPECT("emtbgrep --column 'a+?'", .err = "*lazy*-P*", .status = 2);
    EXPECT("emtbgrep -o 'a+?'", .err = "*lazy*", .status = 2);
    EXPECT("emtbgrep --excerpt=3 'a+?'", .err = "*lazy*", .status = 2);
    EXPECT("echo baa | emtbgrep --color=always 'a+?'", "baa\n");
    EXPECT("echo baa | GREP_COLORS=ne emtbgrep --color=always -P 'a+'", "b\33[01;31maa\33[m\n");
}

Test(selecting, max_count)
{
    PREPARE("printf 'x\\nx\\nx\\n' >f; seq 100 >numbers");
    EXPECT("emtbgrep -n -m1 -A1 x f", "1:x\n2-x\n");
    EXPECT("emtbgrep -c -m2 x f", "2\n");
    EXPECT("emtbgrep -c -m-1 x f", "3\n");
    EXPECT("emtbgrep -m0 x missing", .status = 1);
    EXPECT("{ emtbgrep -m2 -A1 0; head -1; } <numbers", "10\n11\n--\n20\n21\n21\n");
    EXPECT("{ emtbgrep -c -m7 0; emtbgrep -nb -m1 2; } <numbers", "7\n2:3:72\n");
    EXPECT("{ emtbgrep -m1 -A5 99; cat; } <numbers", "99\n100\n100\n");
    EXPECT("printf 'a\\0\\nx\\nb\\n' >binary; { emtbgrep -m1 x; cat; } <binary", "b\n",
           "*binary file matches\n");
    EXPECT("yes | emtbgrep -m2 y", "y\ny\n");
}

Test(selecting, context)
{
    PREPARE("seq 30 >f");
    EXPECT("emtbgrep -n -B2 -A1 '^(1|4|9)$' f",
           "1:1\n2-2\n3-3\n4:4\n5-5\n--\n7-7\n8-8\n9:9\n10-10\n");
    EXPECT("emtbgrep -h -A0 '^[12]0' f f", "10\n--\n20\n--\n10\n--\n20\n");
    EXPECT("emtbgrep -x 15 -12 f | sed -n '1p;$p'", "3\n27\n");
    EXPECT("emtbgrep -x 15 -1 -2 f | sed -n '1p;$p'", "13\n17\n");
    EXPECT("emtbgrep -A1 -C99999999999999999999999 -x 20 f | sed -n '1p;$p'", "1\n21\n");
    EXPECT("emtbgrep -A-1 x f", .err = "*--after-context: '-1'*", .status = 2);
}

Test(selecting, only_nul_makes_a_file_binary)
{
    PREPARE(
        "printf 'a\\nb\\0a\\0a\\n' >early; { echo a; seq 30000; printf 'a\\n\\0a\\na\\n'; } >late");
    EXPECT("emtbgrep a early", .err = "emtbgrep: early: binary file matches\n");
    EXPECT("emtbgrep z early", .status = 1);
    EXPECT("emtbgrep -c a early", "3\n");
    EXPECT("emtbgrep -a b early", "b^@a^@a\n");
    EXPECT("emtbgrep -Ic a early", "0\n", .status = 1);
    EXPECT("emtbgrep -z b early", "a\nb^@");
    EXPECT("emtbgrep -n a late", "1:a\n30002:a\n", "emtbgrep: late: binary file matches\n");
    EXPECT("emtbgrep -Il a early late", "late\n");
    EXPECT("printf 'caf\\351\\n' | emtbgrep caf", "caf\351\n");
}

Test(selecting, nul_ends_lines_for_anchors_and_counts)
{
    PREPARE("{ seq 30000; printf 'xa\\0bx\\nq\\0q\\n'; seq 100; } >f");
    EXPECT("emtbgrep -c 'a$' f", "1\n");
    EXPECT("emtbgrep -c '^b' f", "1\n");
    EXPECT("emtbgrep -Gc '\\`b' f; emtbgrep -Gc \"a\\\\'\" f", "1\n1\n");
    EXPECT("emtbgrep -cx bx f", "1\n");
    EXPECT("emtbgrep -c a.b f", "0\n", .status = 1);
    EXPECT("emtbgrep -l a.b f", .status = 1);
    EXPECT("emtbgrep -c q f", "2\n");
    EXPECT("emtbgrep -cv '[0-9aq]' f", "1\n");
    EXPECT("emtbgrep -cI '^1$' f", "0\n", .status = 1);
    EXPECT("emtbgrep -c 29999 f", "1\n");
    EXPECT("emtbgrep -cI 29999 f", "0\n", .status = 1);
    EXPECT("emtbgrep -A9 30000 f", "30000\n");
    EXPECT("emtbgrep -x 100 f", "100\n", "*binary file matches\n");
}

Test(selecting, the_locale_chooses_characters_or_bytes)
{
    PREPARE("echo é >f");
    EXPECT("unset LC_ALL LC_CTYPE LANG\n"
           "for setting in LANG= LANG=xx_XX LANG=xx_XX.utf8 LC_CTYPE=de_DE.UTF-8@euro LANG=C "
           "LC_ALL=POSIX LC_CTYPE=de_DE.ISO-8859-1 'LC_ALL=C LANG=C.UTF-8' "
           "'LC_ALL= LC_CTYPE=C.UTF-8 LANG=C'; do env $setting emtbgrep -cx . f; done",
           "1\n1\n1\n1\n0\n0\n0\n0\n1\n", .once = true);
}

Test(selecting, a_locale_whose_name_has_no_charset_is_asked)
{
    require("localedef -f ISO-8859-15 -i POSIX ./de_DE@euro; test -f de_DE@euro/LC_CTYPE");
    /* glibc's newlocale leaks its copy of LOCPATH. */
    EXPECT("echo é | ASAN_OPTIONS=detect_leaks=0 LOCPATH=. LC_ALL=de_DE@euro emtbgrep -cx ..",
           "1\n", .once = true);
}

Test(selecting, the_instruction_set_can_be_forced)
{
    EXPECT("echo a | EMTB_ISA=portable emtbgrep a", "a\n");
    EXPECT("EMTB_ISA=z80 emtbgrep a", .err = "*EMTB_ISA: 'z80' is not one of*", .status = 2);
    EXPECT("{ EMTB_ISA=neon emtbgrep a; EMTB_ISA=avx2 emtbgrep a; } 2>&1 | grep -q lacks",
           .status = 0);
}
