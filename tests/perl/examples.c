/* Chosen cases, on every engine. Those in other dialects, or with tildes, have no other judge. */
#include <criterion/criterion.h>
#include <string.h>

#include "perl/findings.h"

struct example {
    const char *pattern;
    const char *subject;
    const char *findings;
};

static void expect_example(emtb_dialect dialect, unsigned flags, struct example example)
{
    const struct recipe recipe = {&(struct pattern_text){example.pattern, strlen(example.pattern)},
                                  1, dialect, flags, EMTB_NULL_SPLIT};
    struct text subject = {0};
    struct text found = {0};
    text_add(&subject, example.subject);
    struct naive *naive = naive_for(&recipe);
    cr_assert(naive && ask_naive(naive, &subject, &found), "%s", example.pattern);
    cr_expect_str_eq(found.bytes, example.findings, "%s gave the naive matcher %s", example.pattern,
                     found.bytes);
    const struct engines engines = engines_for_any_pattern();
    for (size_t e = 0; e < engines.count; e++) {
        emtb_pattern *pattern = compile_for(&recipe, engines.items[e], NULL);
        cr_assert_not_null(pattern, "%s", example.pattern);
        emtb_matcher *matcher = emtb_matcher_new(pattern);
        const bool right = ask_engine(pattern, matcher, &subject, &found) &&
                           strcmp(found.bytes, example.findings) == 0;
        emtb_matcher_free(matcher);
        emtb_pattern_free(pattern);
        if (!right) {
            cr_expect_fail("%s gave engine %zu %s", example.pattern, e, found.bytes);
            break;
        }
    }
    naive_free(naive);
    text_free(&found);
    text_free(&subject);
}

#define EXPECT_EXAMPLES(dialect, flags, ...)                                                       \
    do {                                                                                           \
        static const struct example examples_[] = {__VA_ARGS__};                                   \
        for (size_t i_ = 0; i_ < COUNT_OF(examples_); i_++)                                        \
            expect_example(dialect, flags, examples_[i_]);                                         \
    } while (0)

Test(examples, where_perl_and_the_default_dialect_part)
{
    EXPECT_EXAMPLES(EMTB_DIALECT_PERL, 0, {"don\\'t", "don't", "0-5"},
                    {"p\\-\\>next", "p->next", "0-7"}, {"^\\<div\\>$", "<div>", "0-5"},
                    {"^\\d{3}+$", "123456", ""}, {"a++a", "aa", ""}, {"foo.*bar", "foo\nbar", ""},
                    {"a\\vb", "a\fb", "0-3"}, {"^\\p{Katakana}+$", "コーヒー", "0-12"},
                    {"a{,}B", "B", ""}, {"a|ab", "ab", "0-1"}, {"a$", "a\n", "0-1"});
    EXPECT_EXAMPLES(EMTB_DIALECT_DEFAULT, 0, {"don\\'t", "don't", ""},
                    {"^\\d{3}+$", "123456", "0-6"}, {"a++a", "aa", "0-2"},
                    {"foo.*bar", "foo\nbar", "0-7"}, {"a\\vb", "a\fb", ""},
                    {"^\\p{Katakana}+$", "コーヒー", ""}, {"a{,}B", "B", "0-1"},
                    {"a|ab", "ab", "0-2"}, {"a$", "a\n", ""});
}

Test(examples, extraction)
{
    EXPECT_EXAMPLES(EMTB_DIALECT_PERL, 0, {"took=\\K\\w+", "x took=12ms", "7-11"},
                    {"(?<=<td>)[0-9.]+(?=</td>)", "<td>1.5</td><td>2<", "4-7"},
                    {"\"(.+?)\"", "\"a\" \"b\"", "0-3(1-2) 4-7(5-6)"},
                    {"^(?!#).*noexec", "# noexec", ""}, {"^(?=.*a)(?=.*b)", "ba", "0-0"},
                    {"(?s)begin.*?end", "begin\nend end", "0-9"}, {"a\\K", "aaa", "1-1 2-2 3-3"},
                    {"\\w+", "नमस्ते", "0-18"});
}

Test(examples, lookbehind_has_any_length)
{
    EXPECT_EXAMPLES(EMTB_DIALECT_PERL, 0, {"(?<=\\ba.*)b", "b ab b", "3-4 5-6"},
                    {"(?<=(a+)|(.+))b", "caab", "3-4(1-3,-)"}, {"(?<!a\\d*)x", "a12x 3x", "6-7"});
}

Test(examples, longest_matches_take_the_groups_of_their_first_way)
{
    EXPECT_EXAMPLES(EMTB_DIALECT_DEFAULT, 0, {"(a|ab)(c|bcd)(d*)", "abcd", "0-4(0-1,1-4,4-4)"},
                    {"(a|ab)(c?)", "abc", "0-3(0-2,2-3)"}, {"(a*)*", "aa", "0-2(2-2)"},
                    {"(a)\\K(b|bc)(?=d|c)", "abcd", "1-3(0-1,1-3)"});
}

Test(examples, a_factor_passed_over_takes_no_part)
{
    EXPECT_EXAMPLES(EMTB_DIALECT_PERL, 0, {"(?_(a*)(b*))", "b", "0-1(-,0-1)"},
                    {"(?{~1-2,~2-3}(a)(b)(c)(d))", "ad cd", "0-2(0-1,-,-,1-2) 3-5(-,-,3-4,4-5)"},
                    {"(?~a??b?)", "ab", "0-2"}, {"(?_(?=(a))\\w?)", "ba", "1-2(1-2)"},
                    {"(?_a*+b?)a", "aa aba", "3-6"}, {"x(?~a(?:\\K)?b)", "xab", "2-3"},
                    {"(?{_2}a(?:b(?=c))?)", "ab abc", "3-5"}, {"x(?~a\\Kb)", "xab x", "2-3 4-5"});
}

Test(examples, references)
{
    EXPECT_EXAMPLES(EMTB_DIALECT_BASIC, EMTB_BACKTRACK,
                    {"\\b\\(\\w\\+\\) \\1\\b", "a the the then", "2-9(2-5)"},
                    {"\\(a\\)*b\\1", "b", ""});
    EXPECT_EXAMPLES(EMTB_DIALECT_EXTENDED, EMTB_BACKTRACK | EMTB_IGNORE_CASE,
                    {"(k|kk)\\1", "kK\xE2\x84\xAAk", "0-6(0-2)"});
}

Test(examples, a_round_that_reads_nothing_still_captures_for_the_next)
{
    EXPECT_EXAMPLES(EMTB_DIALECT_PERL, EMTB_BACKTRACK, {"(\\b(?!\\1)){2}c", "c", ""},
                    {"(?:\\1a|()){2}b", "ab", "0-2(0-0)"});
}

Test(examples, what_is_repeated_no_times_is_never_tried)
{
    EXPECT_EXAMPLES(EMTB_DIALECT_PERL, EMTB_BACKTRACK, {"(?>a){0}b", "ab", "1-2"},
                    {"(a)(\\1){0}", "aa", "0-1(0-1,-) 1-2(1-2,-)"}, {"(b|^){0}a", "ba", "1-2(-)"});
}

Test(examples, lines_of_a_subject)
{
    EXPECT_EXAMPLES(EMTB_DIALECT_DEFAULT, EMTB_MULTILINE | EMTB_CRLF,
                    {"^.*$", "a\rb\r\n\r\nc", "0-3 5-5 7-8"}, {"^", "a\n", "0-0"},
                    {"\\r$", "a\r\n", "1-2"});
    EXPECT_EXAMPLES(EMTB_DIALECT_PERL, EMTB_MULTILINE | EMTB_CRLF, {"a.*\\nb", "ax\r\nb", "0-5"},
                    {"a$\\n+b", "a\r\n\n\r\nb", "0-7"}, {"\\n", "\r\n\n", "0-2 2-3"},
                    {"a[\\n]", "a\r\n", ""}, {"a\\n|\\r", "a\r\n", "1-2"});
    EXPECT_EXAMPLES(EMTB_DIALECT_FIXED, EMTB_MULTILINE | EMTB_CRLF,
                    {"a\nb", "a\r\nb a\nb", "0-4 5-8"});
    EXPECT_EXAMPLES(EMTB_DIALECT_FIXED, EMTB_MULTILINE | EMTB_WHOLE_LINES,
                    {"a\nb", "ca\nb\na\nb\n", "5-8"});
}
