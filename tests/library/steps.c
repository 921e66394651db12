/* The limit on backtracking, as each kind of search reports it. */
#include "library/fixture.h"

#define HARD "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaab"
#define TEXT "aaaa\nb\n" HARD "\naa\n"

enum {
    HARD_LINE = 7
};

/* With filler rules, the one that backtracks is woken by its key. */
static struct search hard_search(size_t fillers, size_t steps)
{
    const char *texts[41] = {"^(a*)*aaa\\1(?!a*b)"};
    for (size_t i = 1; i <= fillers; i++)
        texts[i] = "never[0-9]";
    emtb_options *options = options_for(&(struct recipe){.flags = EMTB_BACKTRACK}, USUAL_ENGINE);
    emtb_options_set_limit(options, EMTB_LIMIT_STEPS, steps);
    emtb_pattern *pattern = emtb_compile_many(texts, NULL, fillers + 1, options, NULL);
    emtb_options_free(options);
    cr_assert(pattern && emtb_pattern_has(pattern, EMTB_TRAIT_BACKTRACKS));
    return (struct search){pattern, emtb_matcher_new(pattern)};
}

static void expect_stop(const emtb_matcher *matcher, uint64_t line)
{
    uint64_t offset = 99;
    cr_expect_eq(emtb_matcher_status(matcher, &offset), EMTB_ERROR_LIMIT);
    cr_expect_eq(offset, line);
}

Test(steps, are_off_unless_asked_for)
{
    emtb_error error;
    cr_expect_null(emtb_compile(SIZED("(a)\\1"), NULL, &error));
    cr_expect_eq(error.status, EMTB_ERROR_UNSUPPORTED);
}

Test(steps, a_subject_at_the_limit_is_no_silent_miss)
{
    for (size_t fillers = 0; fillers <= 40; fillers += 40) {
        const struct search search = hard_search(fillers, 10);
        emtb_span span;
        bool matched[41];
        cr_expect_not(emtb_test(search.matcher, SIZED(HARD)));
        expect_stop(search.matcher, 0);
        cr_expect(emtb_test(search.matcher, SIZED("aaaa")));
        cr_expect_eq(emtb_matcher_status(search.matcher, NULL), EMTB_OK);
        cr_expect_not(emtb_test_whole(search.matcher, SIZED(HARD)));
        expect_stop(search.matcher, 0);
        cr_expect_eq(emtb_test_each(search.matcher, SIZED(HARD), matched), EMTB_ERROR_LIMIT);
        cr_expect_eq(emtb_find(search.matcher, SIZED(HARD), 0, &span), EMTB_ERROR_LIMIT);
        search_free(search);
    }
}

Test(steps, the_lines_before_the_limit_are_all_reported)
{
    for (size_t fillers = 0; fillers <= 40; fillers += 40) {
        const struct search search = hard_search(fillers, 10);
        for (unsigned flags = 0; flags <= EMTB_LINES_INVERTED; flags++) {
            struct transcript transcript = {0};
            cr_expect_eq(emtb_count_lines(search.matcher, SIZED(TEXT), flags), 1);
            expect_stop(search.matcher, HARD_LINE);
            cr_expect_eq(
                emtb_visit_lines(search.matcher, SIZED(TEXT), flags, transcribe, &transcript),
                EMTB_ERROR_LIMIT);
            expect_stop(search.matcher, HARD_LINE);
            expect_transcript(&transcript, flags ? "0:5:b:1|" : "0:0:aaaa:1|");
        }
        emtb_span span;
        cr_expect_eq(emtb_find_in_lines(search.matcher, SIZED(TEXT), &span), EMTB_OK);
        cr_expect_eq(emtb_find_next(search.matcher, &span), EMTB_ERROR_LIMIT);
        expect_stop(search.matcher, HARD_LINE);
        search_free(search);
    }
}

Test(steps, a_stream_places_the_line_in_the_whole_text)
{
    const struct search search = hard_search(0, 10);
    struct transcript transcript = {0};
    emtb_stream *stream = emtb_stream_new(search.matcher, 0, transcribe, &transcript);
    for (size_t at = 0; at < strlen(TEXT); at++)
        emtb_stream_feed(stream, &TEXT[at], 1);
    cr_expect_eq(emtb_stream_finish(stream), EMTB_ERROR_LIMIT);
    expect_stop(search.matcher, HARD_LINE);
    expect_transcript(&transcript, "0:0:aaaa:1|");
    emtb_stream_free(stream);
    search_free(search);
}

Test(steps, the_limit_can_be_raised)
{
    for (size_t steps = 1; steps <= 10000; steps *= 10000) {
        const struct search search = hard_search(0, steps);
        cr_expect_not(emtb_test(search.matcher, SIZED("aaaaaaaaaaaab")));
        cr_expect_eq(emtb_matcher_status(search.matcher, NULL),
                     steps == 1 ? EMTB_ERROR_LIMIT : EMTB_OK);
        search_free(search);
    }
}
