/* The backtracker's ways to pass laps and to settle lookaround at once, against the naive matcher.
 */
#include <criterion/criterion.h>
#include <string.h>

#include "base/bits.h"
#include "support/compare.h"
#include "support/random.h"

static void add_loop(struct random *random, struct text *pattern)
{
    static const char *const openings[] = {"(", "(?:"};
    static const char *const bodies[] = {
        ".",           "[ab]|=.",     "(?!b=).",         ".(?!b=)",     "([^=])(?!=)",
        "(?!=)(.)",    "(a)|(b)|я",   "(?![b=]a|==)\\w", "(?<!ab)[^ ]", "((?=a)()|())[ab]",
        "[^=](?:=b)?", "(?:(a)|b)=?", "\\K[abя]",        ".(?<=a)|b",   "(?<!a).",
        "(?<![ab]=).", ".(?![b ]=)"};
    static const char *const repeats[] = {"*", "+", "*", "+", "*?", "{2,}"};
    text_add(pattern, RANDOM_ITEM(random, openings));
    text_add(pattern, RANDOM_ITEM(random, bodies));
    text_add_format(pattern, ")%s", RANDOM_ITEM(random, repeats));
}

Test(laps, keep_the_groups_and_the_ways_back)
{
    static const char *const sides[] = {
        "", "", "", "=", "b=", "$", " ", "(?<=a=)", "(?=b=)", "(?<!b)"};
    static const char *const letters[] = {"a", "a", "aaaa", "b", "b", "=", " ", "я"};
    const struct engines all = engines_for_any_pattern();
    const struct engines engines = usual_engines(&all);
    struct random random = random_seeded(1);
    for (size_t round = scaled_rounds(600); round > 0; round--) {
        struct text pattern = {0};
        struct text text = {0};
        text_add(&pattern, RANDOM_ITEM(&random, sides));
        add_loop(&random, &pattern);
        text_add(&pattern, round % 3 ? RANDOM_ITEM(&random, sides) : "");
        for (size_t lines = 8; lines > 0; lines--, text_add(&text, "\n"))
            for (size_t left = random_below(&random, 14); left > 0; left--)
                text_add(&text, RANDOM_ITEM(&random, letters));
        const bool needs_perl = strstr(pattern.bytes, "*?") || strstr(pattern.bytes, "\\K");
        const struct recipe recipe = {&(struct pattern_text){pattern.bytes, pattern.length}, 1,
                                      needs_perl || round % 4 ? EMTB_DIALECT_PERL
                                                              : EMTB_DIALECT_DEFAULT,
                                      .flags = round % 5 ? 0 : EMTB_BYTES};
        cr_assert(engines_agree(&engines, &recipe, ORACLE_NAIVE, &text, 1));
        text_free(&pattern);
        text_free(&text);
    }
}

static uint64_t work_of_groups(const char *source, size_t length)
{
    struct text text = {0};
    text_add_repeated(&text, "a", length);
    text_add(&text, "=");
    const struct recipe recipe = {&(struct pattern_text){source, strlen(source)}, 1,
                                  .dialect = EMTB_DIALECT_PERL};
    emtb_pattern *pattern = compile_for(&recipe, (struct engine){0}, NULL);
    emtb_matcher *matcher = emtb_matcher_new(pattern);
    emtb_span groups[2];
    cr_assert_eq(emtb_find(matcher, text.bytes, text.length, 0, groups), EMTB_OK);
    cr_assert_eq(emtb_groups(matcher, groups, COUNT_OF(groups)), EMTB_OK);
    cr_expect(groups[1].start == length - 1 && groups[1].end == length);
    const uint64_t work = emtb_matcher_work(matcher);
    emtb_matcher_free(matcher);
    emtb_pattern_free(pattern);
    text_free(&text);
    return work;
}

/* Lap by lap, each byte would take over 20. */
Test(laps, cost_less_than_a_step_for_each_byte)
{
    cr_expect_lt(work_of_groups("^([^=]|=b)*=?$", 2000), 5 * 2000);
    cr_expect_lt(work_of_groups("^((?!=b?).)+", 2000), 5 * 2000);
}
