/* The contracts of the functions that search one subject. */
#include "library/fixture.h"

Test(subjects, spans_under_every_engine)
{
    static const struct {
        const char *pattern;
        unsigned flags;
        const char *subject;
        size_t length;
        const char *spans;
    } cases[] = {
        {"a|ab|abc|bcde", 0, SIZED("abcde"), "0-3"},
        {"[0-9]*", 0, SIZED("é12b3"), "0-0 2-4 5-6"},
        {"", 0, SIZED("é\xFF😀"), "0-0 2-2 3-3 7-7"},
        {"", EMTB_BYTES, SIZED("é"), "0-0 1-1 2-2"},
        {"a.{3}b", EMTB_CRLF, SIZED("a\r\n\0b"), "0-5"},
        {"^b|a$", 0, SIZED("a\nb"), ""},
        {"a$", EMTB_CRLF, SIZED("a\r"), ""},
        {"[^a]", 0,
         SIZED("\xE4\xB8"
               "a中"),
         "0-1 1-2 3-6"},
        {"\\w+", 0, SIZED("aé\xFFя"), "0-3 4-6"},
        {"\\w+", EMTB_BYTES, SIZED("aéb"), "0-1 3-4"},
        {"kσ", EMTB_IGNORE_CASE, SIZED("\xE2\x84\xAAς KΣ"), "0-5 6-9"},
        {"-7", EMTB_WHOLE_WORDS, SIZED("n -7 -75"), "2-4"},
        {"ab|abc", EMTB_WHOLE_WORDS, SIZED("ab abc abcd"), "0-2 3-6"},
        {"a|ab", EMTB_WHOLE_LINES, SIZED("ab"), "0-2"},
        {"a|b", EMTB_WHOLE_LINES, SIZED("ab"), ""},
        {"(?_a?b?)", 0, SIZED("xbab"), "1-2 2-4"},
    };
    const struct engines engines = engines_for_any_pattern();
    for (size_t e = 0; e < engines.count; e++) {
        for (size_t i = 0; i < COUNT_OF(cases); i++) {
            const struct search search =
                search_with_engine(cases[i].pattern, cases[i].flags, engines.items[e]);
            expect_spans(search.matcher, cases[i].subject, cases[i].length, cases[i].spans);
            search_free(search);
        }
    }
}

Test(subjects, the_empty_one_may_be_null)
{
    const struct engines engines = all_engines();
    for (size_t e = 0; e < engines.count; e++) {
        for (int empty = 0; empty < 2; empty++) {
            const struct search search = search_with_engine(empty ? "" : "a", 0, engines.items[e]);
            cr_expect_eq(emtb_test(search.matcher, NULL, 0), empty);
            cr_expect_eq(emtb_test_whole(search.matcher, NULL, 0), empty);
            expect_spans(search.matcher, NULL, 0, empty ? "0-0" : "");
            cr_expect_eq(emtb_count_lines(search.matcher, NULL, 0, 0), 0);
            cr_expect_eq(emtb_count_lines(search.matcher, NULL, 0, EMTB_LINES_INVERTED), 0);
            cr_expect_eq(emtb_count_endings(search.pattern, NULL, 0), 0);
            cr_expect_eq(emtb_visit_lines(search.matcher, NULL, 0, 0, transcribe, NULL),
                         EMTB_NO_MATCH);
            search_free(search);
        }
    }
}

Test(subjects, assertions_see_what_precedes_the_start)
{
    const struct search search = search_for("^a|\\<b|$", 0);
    emtb_span span;
    cr_assert_eq(emtb_find(search.matcher, SIZED("aab b"), 1, &span), EMTB_OK);
    cr_expect(span.start == 4 && span.end == 5);
    cr_assert_eq(emtb_find(search.matcher, SIZED("éb"), 2, &span), EMTB_OK);
    cr_expect(span.start == 3 && span.end == 3);
    cr_assert_eq(emtb_find(search.matcher, SIZED("ab"), 2, &span), EMTB_OK);
    cr_expect(span.start == 2 && span.end == 2);
    search_free(search);
}

Test(subjects, a_start_past_the_end_or_within_a_character_is_an_error)
{
    const struct search search = search_for("b", 0);
    emtb_span span;
    cr_expect_eq(emtb_find(search.matcher, SIZED("ab"), 3, &span), EMTB_ERROR_ARGUMENT);
    cr_expect_eq(emtb_find(search.matcher, SIZED("éb"), 1, &span), EMTB_ERROR_ARGUMENT);
    cr_expect_eq(emtb_find(search.matcher,
                           SIZED("\x80\x80"
                                 "b"),
                           1, &span),
                 EMTB_OK);
    search_free(search);
}

Test(subjects, there_is_no_next_match_before_the_first_or_after_the_last)
{
    const struct search search = search_for("a", 0);
    emtb_span span;
    cr_expect_neq(emtb_find_next(search.matcher, &span), EMTB_OK);
    expect_spans(search.matcher, SIZED("aa"), "0-1 1-2");
    cr_expect_eq(emtb_find_next(search.matcher, &span), EMTB_NO_MATCH);
    cr_expect_eq(emtb_find(search.matcher, SIZED("aaa"), 0, &span), EMTB_OK);
    cr_expect_eq(emtb_find(search.matcher, SIZED("bbb"), 0, &span), EMTB_NO_MATCH);
    cr_expect_eq(emtb_find_next(search.matcher, &span), EMTB_NO_MATCH);
    search_free(search);
}

Test(subjects, other_searches_do_not_disturb_finding)
{
    const struct engines engines = all_engines();
    for (size_t e = 0; e < engines.count; e++) {
        const char *pattern = engines.items[e].kernel == EMTB_KERNEL_TRIE ? "ab" : "a+b";
        const struct search search = search_with_engine(pattern, 0, engines.items[e]);
        emtb_span span;
        cr_assert_eq(emtb_find(search.matcher, SIZED("ab ab"), 0, &span), EMTB_OK);
        cr_expect(emtb_test(search.matcher, SIZED("xxxxxxab")));
        cr_expect(emtb_test_whole(search.matcher, SIZED("ab")));
        cr_expect_eq(emtb_count_lines(search.matcher, SIZED("a\nab\n"), 0), 1);
        cr_assert_eq(emtb_find_next(search.matcher, &span), EMTB_OK);
        cr_expect(span.start == 3 && span.end == 5);
        search_free(search);
    }
}
