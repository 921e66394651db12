/* Matches reach the printer stored or not, with their lines or alone. No way may show. */
#include "support/random.h"
#include "support/shell.h"

SHELL_SUITE(spans);

static void write_random_text(struct random *random)
{
    static const char *const words[] = {
        "a", "b", "ab", " ", " ", "é", "\n", "\n", "7", "\r\n", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa"};
    struct text text = {0};
    for (size_t count = 1500; count > 0; count--)
        text_add(&text, RANDOM_ITEM(random, words));
    write_file("f", &text);
    text_free(&text);
}

/* With a replacement that refers to a group nothing is stored: each line is searched as it is
 * printed. */
Test(spans, stored_matches_are_those_of_each_line)
{
    static const char format[] =
        "for p in 'a+' . 'b*' '7 a' '^a|b$'; do\n"
        "  for o in -o -obH -on '--color=always -n -A1' --vimgrep '-o --and 7'; do\n"
        "    case $o$p in *-o*b\\*) continue; esac; emtbgrep $o %s \"($p)\" f\n"
        "  done\n"
        "done";
    struct random random = random_seeded(21);
    struct text stored = {0};
    struct text searched = {0};
    text_add_format(&stored, format, "");
    text_add_format(&searched, format, "--replace='$1'");
    for (size_t round = scaled_rounds(2); round > 0; round--) {
        write_random_text(&random);
        struct tuning tuning = {round % 2 == 0 ? 0 : random_between(&random, 20, 300),
                                round % 3 + 1};
        expect_same(tuning, stored.bytes, searched.bytes);
    }
    text_free(&stored);
    text_free(&searched);
}

Test(spans, matches_alone_heed_binary_text)
{
    PREPARE("printf 'ab\\nb\\0\\n' >early; { echo ab; seq 30000; printf 'b\\0\\n'; seq 99; echo "
            "ca; } >late");
    EXPECT("emtbgrep -o a early", .err = "*early: binary file matches\n");
    EXPECT("emtbgrep -o c early", .status = 1);
    EXPECT("emtbgrep -oI a early", .status = 1);
    EXPECT("emtbgrep -o a late", "a\n", "*late: binary file matches\n");
    EXPECT("emtbgrep -o ab late", "ab\n");
    EXPECT("emtbgrep -oa '[ac]' late", "a\nc\na\n");
    EXPECT("emtbgrep -oz '.?b' early", "ab^@\nb^@");
}

Test(spans, a_long_line_has_more_matches_than_are_stored)
{
    PREPARE("{ echo 1; seq -s ' ' 250000; echo 2; } >f");
    EXPECT(
        "tr ' ' '\\n' <f >words; emtbgrep -o '[0-9]+' f | cmp - words\n"
        "emtbgrep -on '[0-9]+' f | cut -d: -f2 | cmp - words; emtbgrep --count-matches '[0-9]+' f",
        "250002\n", .once = true);
}

Test(spans, replacing)
{
    PREPARE("printf 'k=v, key=value\\r\\nnone\\n' >f");
    EXPECT("emtbgrep --replace='$2=$1' '(\\w+)=(\\w+)' f", "v=k, value=key\r\n");
    EXPECT("emtbgrep -G -o --replace='$1' '=\\(.\\)' f", "v\nv\n");
    EXPECT("emtbgrep -o --replace='[$1|$2]' '(?_(k)?(=)?)' f", "[k|=]\n[k|]\n[|=]\n");
    EXPECT("emtbgrep --excerpt=1 --replace=X key f", "... X=...\n");
    EXPECT("GREP_COLORS=ne:mt=1 emtbgrep --color=always --replace='<$0>' key f",
           "k=v, \33[1m<key>\33[m=value\r\n");
    EXPECT("emtbgrep --json --replace='$1!' '(k)ey' f | grep -o '.submatches.*]'",
           "\"submatches\":[{\"match\":{\"text\":\"key\"},\"replacement\":{\"text\":\"k!\"},"
           "\"start\":5,\"end\":8}]\n");
    EXPECT("seq 5 | emtbgrep --multiline -nb --replace='$2$1' '(1)\\n(2)|4\\n'", "1:0:21\n");
    EXPECT("seq 5 | emtbgrep --multiline -no --replace='<$1>' '(2\\n3)'", "2:<2\n3:3>\n");
}

Test(spans, a_replacement_names_only_groups_that_exist)
{
    EXPECT("emtbgrep --replace='$2' '(a)' missing", .err = "*no group 2; the pattern has 1\n",
           .status = 2, .once = true);
    EXPECT("emtbgrep --replace='${é}' '(?<n>a)' missing", .err = "*no group is named 'é';*sign\n",
           .status = 2, .once = true);
    EXPECT("emtbgrep --replace='$1st' '(a)' missing", .err = "*named '1st'*as in ${1}st\n",
           .status = 2, .once = true);
    EXPECT("emtbgrep --replace='$99999999999999999999999' a", .err = "*no group 9*", .status = 2,
           .once = true);
}

Test(spans, columns_go_with_excerpts_and_colours)
{
    PREPARE("echo 12ab5ab89012ab >f");
    EXPECT("emtbgrep --column --excerpt=1 ab f", "1:3:...2ab5ab8...\n1:13:...2ab\n");
    EXPECT("emtbgrep --vimgrep -h --excerpt=1 ab f",
           "1:3:...2ab5...\n1:6:...5ab8...\n1:13:...2ab\n");
    EXPECT("echo aba | GREP_COLORS=ne:mt=1:ln=:se= emtbgrep --vimgrep -h --color=always a",
           "1:1:\33[1ma\33[mba\n1:3:ab\33[1ma\33[m\n");
    EXPECT("seq 3 | GREP_COLORS=ne:mt=1 emtbgrep --multiline --color=always '\\n2\\n3'",
           "1\n\33[1m2\33[m\n\33[1m3\33[m\n");
}
