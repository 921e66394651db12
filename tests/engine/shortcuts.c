/* The shortcuts that change only the cost of a search, which no comparison of answers would miss.
 */
#include <criterion/criterion.h>
#include <string.h>

#include "emtb.h"
#include "support/text.h"

static uint64_t work_of(const char *source, const struct text *text, size_t expected_lines)
{
    emtb_options *options = emtb_options_new();
    emtb_options_set_flags(options, EMTB_NO_FILTERS);
    emtb_options_set_isa(options, EMTB_ISA_PORTABLE);
    emtb_pattern *pattern = emtb_compile(source, strlen(source), options, NULL);
    emtb_matcher *matcher = emtb_matcher_new(pattern);
    cr_expect_eq(emtb_count_lines(matcher, text->bytes, text->length, 0), expected_lines);
    const uint64_t work = emtb_matcher_work(matcher);
    emtb_matcher_free(matcher);
    emtb_pattern_free(pattern);
    emtb_options_free(options);
    return work;
}

Test(shortcuts, the_ends_of_a_pattern_cost_only_what_they_demand)
{
    struct text text = {0};
    text_add_repeated(&text, "xxxxxxabbbc\nxab\n", 2000);
    cr_expect_eq(work_of("y*.{5,90}ab+(c|bc)*", &text, 2000), work_of(".{5}ab", &text, 2000));
    text_free(&text);
}

static uint64_t work_of_spans(const char *source, const struct text *text)
{
    emtb_pattern *pattern = emtb_compile(source, strlen(source), NULL, NULL);
    emtb_matcher *matcher = emtb_matcher_new(pattern);
    emtb_span span;
    size_t count = 0;
    for (emtb_status status = emtb_find(matcher, text->bytes, text->length, 0, &span);
         status == EMTB_OK; status = emtb_find_next(matcher, &span))
        count++;
    cr_expect_eq(count, text->length);
    const uint64_t work = emtb_matcher_work(matcher);
    emtb_matcher_free(matcher);
    emtb_pattern_free(pattern);
    return work;
}

/* Marks take over 50 for each byte. */
Test(shortcuts, a_ghost_stops_the_attempts_that_would_read_on_in_vain)
{
    struct text text = {0};
    text_add_repeated(&text, "A", 20000);
    cr_expect_lt(work_of_spans(".*[^A-Z]|[A-Z]", &text), 45 * text.length);
    text_free(&text);
}

Test(shortcuts, a_loop_over_single_characters_does_not_go_round_for_each)
{
    struct text text = {0};
    for (size_t line = 0; line < 100; line++) {
        text_add_repeated(&text, "abba", 100);
        text_add(&text, "\n");
    }
    cr_expect_lt(work_of("^(a|b|cd)+$", &text, 100), 3 * work_of("^[ab]+$", &text, 100));
    text_free(&text);
}
