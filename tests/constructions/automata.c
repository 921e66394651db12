/* The four automata and the ZPC structure, on random patterns and chosen ones. */
#include <criterion/criterion.h>
#include <string.h>

#include "constructions/built.h"
#include "support/sample.h"

enum {
    FEATURES = WITH_ALL & ~WITH_LONG_COUNTS & ~WITH_STRINGS
};

static unsigned random_flags(struct random *random)
{
    static const unsigned choices[] = {0, 0, 0, EMTB_BYTES, EMTB_IGNORE_CASE};
    return RANDOM_ITEM(random, choices);
}

/* The c-continuation automaton is the position automaton; the next test checks its labels. */
Test(automata, agree_with_the_naive_matcher)
{
    struct random random = random_seeded(21);
    for (size_t round = scaled_rounds(1000); round > 0; round--) {
        struct sample sample = sample_new(&random, FEATURES, 10, random_flags(&random));
        struct built *built = build(sample.pattern.bytes, sample.options);
        const struct automaton *automata[] = {&built->positions, &built->equation, &built->follow};
        for (size_t i = 0; i < SUBJECT_COUNT; i++) {
            const struct text *subject = &sample.subjects[i];
            const bool expected = naive_test_whole(sample.naive, subject->bytes, subject->length);
            for (size_t a = 0; a < COUNT_OF(automata); a++)
                if (accepts(automata[a], 0, subject, 0) != expected)
                    cr_assert_fail(SAMPLE_FORMAT ", automaton %zu, on \"%s\"",
                                   SAMPLE_ARGUMENTS(&sample), a, subject->bytes);
        }
        built_free(built);
        sample_free(&sample);
    }
}

/* Assertions in a label look back at the position's character, so one is put in front. */
static void check_label(const struct sample *sample, struct built *built, size_t state)
{
    struct text pattern = {0};
    text_add_format(&pattern, "%s(%s)", state > 0 ? "." : "", continuation_of(built, state));
    const emtb_options options =
        options_of(sample->options.null_rule, sample->options.flags & EMTB_BYTES);
    struct naive *label = naive_new(pattern.bytes, &options);
    cr_assert_not_null(label, SAMPLE_FORMAT ": %s", SAMPLE_ARGUMENTS(sample), pattern.bytes);

    struct random random = random_seeded(state);
    struct text subject = {0};
    for (size_t i = 0; i < 40; i++) {
        text_clear(&subject);
        text_add(&subject, state == 0 ? "" : i % 2 ? "a" : " ");
        const size_t from = subject.length;
        if (i < 10) {
            add_numbered_word(&subject, "abc ", i / 2);
        } else {
            random_word(&random, naive_tree(label), NOISE_PLAIN, 2, &subject);
            text_remove(&subject, from, state > 0);
        }
        if (accepts(&built->positions, state, &subject, from) !=
            naive_test_whole(label, subject.bytes, subject.length))
            cr_assert_fail(SAMPLE_FORMAT ": state %zu is not %s on \"%s\"",
                           SAMPLE_ARGUMENTS(sample), state, pattern.bytes, subject.bytes);
    }
    naive_free(label);
    text_free(&subject);
    text_free(&pattern);
}

Test(automata, a_continuation_matches_what_its_state_accepts)
{
    struct random random = random_seeded(22);
    for (size_t round = scaled_rounds(700); round > 0; round--) {
        const unsigned features = round % 2 ? FEATURES : WITH_MARKS | WITH_ASSERTIONS;
        struct sample sample = sample_new(&random, features, 8, random_flags(&random));
        struct built *built = build(sample.pattern.bytes, sample.options);
        for (size_t state = 0; state < built->positions.state_count && state < 12; state++)
            check_label(&sample, built, state);
        built_free(built);
        sample_free(&sample);
    }
}

static bool same_future(const struct state *one, const struct state *other)
{
    bool same = one->final == other->final && one->transition_count == other->transition_count;
    for (size_t t = 0; same && t < one->transition_count; t++)
        same = one->transitions[t].to == other->transitions[t].to &&
               one->transitions[t].when == other->transitions[t].when;
    return same;
}

static size_t merged_state_of(const struct automaton *merged, size_t position)
{
    for (size_t s = 0;; s++)
        for (size_t m = 0; m < merged->states[s].member_count; m++)
            if (merged->states[s].members[m] == position)
                return s;
}

Test(automata, quotients_merge_just_the_states_that_their_definitions_say)
{
    struct random random = random_seeded(23);
    for (size_t round = scaled_rounds(500); round > 0; round--) {
        struct sample sample = sample_new(&random, WITH_MARKS | WITH_ASSERTIONS, 10, 0);
        struct built *built = build(sample.pattern.bytes, sample.options);
        for (size_t p = 0; p < built->positions.state_count; p++) {
            for (size_t q = 0; q < p; q++) {
                const bool equal =
                    strcmp(continuation_of(built, p), continuation_of(built, q)) == 0;
                const bool alike =
                    same_future(&built->positions.states[p], &built->positions.states[q]);
                if (equal != (merged_state_of(&built->equation, p) ==
                              merged_state_of(&built->equation, q)) ||
                    alike !=
                        (merged_state_of(&built->follow, p) == merged_state_of(&built->follow, q)))
                    cr_assert_fail(SAMPLE_FORMAT ": %zu and %zu", SAMPLE_ARGUMENTS(&sample), p, q);
            }
        }
        built_free(built);
        sample_free(&sample);
    }
}

Test(automata, the_marks_of_the_last_forest_give_last)
{
    struct random random = random_seeded(24);
    for (size_t round = scaled_rounds(500); round > 0; round--) {
        struct sample sample = sample_new(&random, FEATURES, 10, 0);
        struct built *built = build(sample.pattern.bytes, sample.options);
        const struct zpc_node *nodes = built->zpc.nodes.items;
        for (uint32_t leaf = 0; leaf < built->zpc.nodes.count; leaf++) {
            condition last = ALWAYS;
            for (uint32_t index = leaf; index != 0; index = nodes[index].parent)
                last &= nodes[index].last_mark;
            if (nodes[leaf].position && last != built->positions.states[nodes[leaf].position].final)
                cr_assert_fail(SAMPLE_FORMAT ": %u", SAMPLE_ARGUMENTS(&sample),
                               nodes[leaf].position);
        }
        built_free(built);
        sample_free(&sample);
    }
}

static void expect_label(emtb_options options, const char *pattern, size_t state,
                         const char *expected)
{
    struct built *built = build(pattern, options);
    const char *label = continuation_of(built, state);
    cr_expect_str_eq(label, expected, "%s after %zu: %s", pattern, state, label);
    built_free(built);
}

Test(automata, labels_count_down_repeats)
{
    const emtb_options options = options_of(EMTB_NULL_SPLIT, 0);
    expect_label(options, "(ab){2,4}c", 1, "b(ab){1,3}c");
    expect_label(options, "(ab){2}", 2, "ab");
    expect_label(options, "a{2,}", 1, "a+");
    expect_label(options, "a{2,}", 2, "a*");
    expect_label(options, "ab", 2, "()");
}

Test(automata, under_tiling_a_label_has_the_empty_word_that_its_state_has)
{
    const emtb_options options = options_of(EMTB_NULL_TILING, 0);
    expect_label(options, "(?{_2-3}ab?c?)", 1, "(?{_1-2}b?c?)?");
    expect_label(options, "(?{_2-3}ab?$)", 1, "((?{_1-2}b?$)|$)");
}

Test(automata, labels_need_no_flag_or_dialect)
{
    emtb_options options = options_of(EMTB_NULL_SPLIT, 0);
    expect_label(options, "a(?i)b\\d[x-z]", 1, "[Bb]\\d[X-Zx-z]");
    options.dialect = EMTB_DIALECT_EXTENDED;
    expect_label(options, "a[\\d]\\d{", 1, "[\\\\d]d\\{");
    options.dialect = EMTB_DIALECT_BASIC;
    expect_label(options, "a\\(b+\\)*", 1, "(b\\+)*");
    options.dialect = EMTB_DIALECT_FIXED;
    expect_label(options, "a.\\[", 1, "\\.\\\\\\[");
}
