/* Patterns with two needle filters, on texts that favour each in turn. */
#include <criterion/criterion.h>
#include <string.h>

#include "engine/state/matcher.h"
#include "support/compare.h"
#include "support/random.h"

enum search {
    COUNT_LINES,
    FIND_ALL,
    TEST_EACH_LINE
};

static size_t count_by(enum search search, emtb_matcher *matcher, const struct text *text)
{
    if (search == COUNT_LINES)
        return emtb_count_lines(matcher, text->bytes, text->length, 0);
    size_t count = 0;
    if (search == TEST_EACH_LINE) {
        for (const char *line = text->bytes; *line; line = strchr(line, '\n') + 1)
            count += emtb_test(matcher, line, strcspn(line, "\n"));
        return count;
    }
    emtb_span span;
    for (emtb_status status = emtb_find_in_lines(matcher, text->bytes, text->length, &span);
         status == EMTB_OK; status = emtb_find_next(matcher, &span))
        count++;
    return count;
}

static void expect_leader(enum search search, const char *common_line, const char *leader)
{
    static const char source[] = "QZJX\\w* the";
    struct text text = {0};
    for (size_t part = 0; part < 20; part++) {
        text_add_repeated(&text, common_line, 1000);
        text_add(&text, "QZJXs the\n");
    }
    emtb_pattern *pattern = emtb_compile(source, strlen(source), NULL, NULL);
    emtb_matcher *matcher = emtb_matcher_new(pattern);
    cr_expect_eq(count_by(search, matcher, &text), 20);
    cr_expect_str_eq(matcher->filters.leader->filter->description, leader, "search %d", search);
    emtb_matcher_free(matcher);
    emtb_pattern_free(pattern);
    text_free(&text);
}

Test(rivals, the_needle_that_is_rarer_in_the_text_leads)
{
    for (enum search search = COUNT_LINES; search <= TEST_EACH_LINE; search++) {
        expect_leader(search, "QZJXa, QZJXb and QZJXc are not wanted\n", "the needle \" the\"");
        expect_leader(search, "not the one, nor the other, is wanted\n", "the needle \"QZJX\"");
    }
}

/* The first turn is made to end with the first batch of needles, between the two of a line. */
Test(rivals, a_line_is_searched_whole_though_the_lead_changes_within_it)
{
    static const char source[] = "the.*QZJ";
    struct text text = {0};
    for (size_t line = 0; line < 100; line++)
        text_add_format(&text, "the%999sQZJ\n", "");
    emtb_pattern *pattern = emtb_compile(source, strlen(source), NULL, NULL);
    for (enum search search = COUNT_LINES; search <= FIND_ALL; search++) {
        emtb_matcher *matcher = emtb_matcher_new(pattern);
        matcher->filters.turn_began = emtb_matcher_work(matcher) + 1 - TURN_WORK;
        cr_expect_eq(count_by(search, matcher, &text), 100);
        cr_expect_gt(matcher->filters.tenure + matcher->filters.on_trial, 0);
        emtb_matcher_free(matcher);
    }
    emtb_pattern_free(pattern);
    text_free(&text);
}

Test(rivals, no_match_is_lost_as_they_take_turns)
{
    static const char *const sources[] = {"qz(.{0,9})ab",     "qz(\\w*) ?ab", "(\\w?)ab[^q]{3}qz",
                                          "(?<=qz).?.?ab",    "ab(.*)qz\\b",  "中.{0,4}?(яя)",
                                          "^.{0,20}ab.*?qz+$"};
    static const char *const needles[][2] = {{"qz", "ab"}, {"中", "яя"}};
    static const char *const gaps[] = {"", "", " ", "x", "é", "--", "and so on", "\n"};
    const struct engines all = engines_for_any_pattern();
    const struct engines engines = usual_engines(&all);
    struct random random = random_seeded(1);
    struct text text = {0};
    for (size_t round = 0; round < scaled_rounds(COUNT_OF(sources)); round++) {
        const char *source = sources[round % COUNT_OF(sources)];
        const char *const *pair = needles[strstr(source, "qz") == NULL];
        const struct recipe recipe = {&(struct pattern_text){source, strlen(source)}, 1,
                                      .dialect = EMTB_DIALECT_PERL};
        emtb_pattern *pattern = compile_for(&recipe, (struct engine){.filtered = true}, NULL);
        cr_assert_not_null(pattern->filter->rival, "%s", source);
        emtb_pattern_free(pattern);

        text_clear(&text);
        for (size_t common = round; text.length < 80000; common++)
            for (size_t left = random_below(&random, 8000); left > 0; left--)
                text_add_format(&text, "%s%s", pair[(common + random_one_in(&random, 12)) % 2],
                                RANDOM_ITEM(&random, gaps));
        cr_expect(engines_agree(&engines, &recipe, ORACLE_PLAIN_KERNEL, &text, 1));
    }
    text_free(&text);
}
