/* Perl's dialect, back-references, and the limit on steps. */
#include "support/shell.h"

SHELL_SUITE(backtracking);

Test(backtracking, perl_s_dialect_is_gnu_grep_s)
{
    static const char format[] =
        "for p in 'took=\\K\\w+' '(?<=<td>)[0-9.]+(?=</td>)' '\"(.+?)\"' '^(?!#).*noexec' \\\n"
        "    '^(?=.*a)(?=.*b)' '(?s)begin.*?end' 'a|ab' 'end$' '(\\w)\\1' 'a++b|a'; do\n"
        "  for o in -nbo --color=always -ow -x -oz; do %s -P $o \"$p\" f; echo $?; done\n"
        "done";
    require("echo a | grep -P a");
    PREPARE("printf 'x took=12ms took=7\\n<td>1.5</td><td>x</td>\\n\"a\" \"b\"\\n# noexec\\n"
            "tmp noexec\\nab\\nbegin aab\\nend end\\n' >f");
    struct text ours = {0};
    struct text theirs = {0};
    text_add_format(&ours, format, "emtbgrep");
    text_add_format(&theirs, format, "grep");
    expect_same((struct tuning){7, 2}, ours.bytes, theirs.bytes);
    text_free(&ours);
    text_free(&theirs);
    EXPECT("emtbgrep -P --excerpt=1 'took=\\K\\d+?' f", "...=12...\n...=7\n");
    EXPECT("emtbgrep -P --json '<td>\\K.+?(?=<)' f | grep -o '.start.:[0-9]*,.end.:[0-9]*'",
           "\"start\":4,\"end\":7\n\"start\":16,\"end\":17\n");
}

Test(backtracking, references_work_in_every_dialect)
{
    PREPARE("printf 'is is\\nis it\\n' >f");
    EXPECT("emtbgrep '(\\w+) \\1' f; emtbgrep -Ec '(..) \\1' f; emtbgrep -Gv '\\(..\\) \\1' f\n"
           "emtbgrep -oP '(?<w>.)s \\k<w>t' f",
           "is is\n1\nis it\nis it\n");
}

#define HARD "'(a*)(a*)(a*)(a*)(a*)b\\1\\2\\3\\4\\5c'"
#define LIMIT                                                                                      \
    "emtbgrep: f: line 41 exceeds the limit of 3 backtracking steps a byte; see --step-limit\n"
#define EXPECT_LIMIT(options, out)                                                                 \
    EXPECT("emtbgrep --step-limit=3 " options " f", out, LIMIT, .status = 2)

static void write_hard_line(const char *lead)
{
    struct text text = {0};
    for (int line = 1; line <= 40; line++)
        text_add(&text, line == 2 ? "abac\n" : "x\n");
    text_add_format(&text, "%s%.*sb%.*sc\nabac\n", lead, 20, "aaaaaaaaaaaaaaaaaaaaaaaa", 21,
                    "aaaaaaaaaaaaaaaaaaaaaaaa");
    write_file("f", &text);
    text_free(&text);
}

Test(backtracking, a_line_that_cannot_be_decided_is_an_error)
{
    write_hard_line("");
    EXPECT_LIMIT("-n " HARD, "2:abac\n");
    EXPECT_LIMIT("-c " HARD, "1\n");
    EXPECT_LIMIT("-cv " HARD, "39\n");
    EXPECT_LIMIT("-v -e x -e " HARD, "");
    EXPECT_LIMIT("-lv -e x -e " HARD, "");
    EXPECT_LIMIT("-Lv -e x -e " HARD, "");
    EXPECT_LIMIT("-qv -e x -e " HARD, "");
    EXPECT_LIMIT("-o " HARD, "abac\n");
    EXPECT_LIMIT("--count-matches " HARD, "1\n");
    EXPECT_LIMIT("--replace='$1' " HARD, "a\n");
    EXPECT_LIMIT("a --and " HARD, "abac\n");
    EXPECT_LIMIT("a --not " HARD, "");
    EXPECT("emtbgrep --step-limit=3 --multiline -e 'y\\n' -e " HARD " f >/dev/null; echo $?\n"
           "emtbgrep --step-limit=3 --multiline -e 'y\\n' -e " HARD " f",
           "0\nabac\n", "emtbgrep: f: line * --step-limit\n", .status = 2);
    EXPECT("emtbgrep --step-limit=3 -m1 " HARD " f", "abac\n");
    EXPECT("echo abac >g; emtbgrep --step-limit=3 " HARD " f g", "f:abac\ng:abac\n", LIMIT, 2);
    EXPECT("emtbgrep --step-limit=1M -c " HARD " f", "2\n", .once = true);
}

Test(backtracking, so_is_one_whose_matches_cannot_all_be_found)
{
    write_hard_line("bc ");
    EXPECT("emtbgrep --step-limit=3 -c " HARD " f", "3\n");
    EXPECT_LIMIT("-o " HARD, "abac\nbc\n");
    EXPECT_LIMIT("--count-matches -m9 " HARD, "2\n");
    EXPECT_LIMIT("--replace=X " HARD, "X\n");
    EXPECT("emtbgrep --step-limit=3 --color=always " HARD " f | wc -l", "2\n", LIMIT);
    EXPECT("emtbgrep --step-limit=3 --json " HARD " f | grep -c '}}$'", "5\n", LIMIT);
}
