/* Listing a language and comparing two, against trying every short line on the naive matcher. */
#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#include "constructions/built.h"
#include "constructions/equivalence.h"
#include "constructions/words.h"
#include "support/sample.h"

/* Such patterns name no other letters, which are in the order of their codes. */
#define LETTERS " abc"

enum {
    FEATURES = WITH_MARKS | WITH_ASSERTIONS | WITH_COUNTS,
    LONGEST = 4,
    SHORT_LINES = 1 + 4 + 16 + 64 + 256
};

static void add_line(void *text, const char *word, size_t length)
{
    text_add_bytes(text, word, length);
    text_add(text, "\n");
}

Test(words, come_in_order_and_none_is_missing)
{
    struct random random = random_seeded(31);
    struct text line = {0};
    struct text expected = {0};
    struct text listed = {0};
    for (size_t round = scaled_rounds(600); round > 0; round--) {
        struct sample sample = sample_new(&random, FEATURES, 7, 0);
        size_t count = 0;
        text_clear(&expected);
        for (size_t number = 0; number < SHORT_LINES; number++) {
            text_clear(&line);
            add_numbered_word(&line, LETTERS, number);
            if (naive_test_whole(sample.naive, line.bytes, line.length)) {
                add_line(&expected, line.bytes, line.length);
                count++;
            }
        }
        struct built *built = build(sample.pattern.bytes, sample.options);
        text_clear(&listed);
        const bool more = emtb_visit_words(&built->positions, EVERY_WORD, count, add_line, &listed);
        cr_assert_str_eq(listed.bytes, expected.bytes, SAMPLE_FORMAT, SAMPLE_ARGUMENTS(&sample));

        text_clear(&listed);
        (void)emtb_visit_words(&built->positions, EVERY_WORD, count + 1, add_line, &listed);
        const size_t next_length = listed.length - expected.length;
        cr_assert(more ? next_length > LONGEST + 1 &&
                             naive_test_whole(sample.naive, listed.bytes + expected.length,
                                              next_length - 1)
                       : next_length == 0,
                  SAMPLE_FORMAT, SAMPLE_ARGUMENTS(&sample));
        built_free(built);
        sample_free(&sample);
    }
    text_free(&line);
    text_free(&expected);
    text_free(&listed);
}

static void expect_words(const char *pattern, enum word_choice choice, size_t count,
                         const char *expected)
{
    struct built *built = build(pattern, options_of(EMTB_NULL_SPLIT, 0));
    struct text listed = {0};
    text_clear(&listed);
    (void)emtb_visit_words(&built->positions, choice, count, add_line, &listed);
    cr_expect_str_eq(listed.bytes, expected, "%s gives %s", pattern, listed.bytes);
    text_free(&listed);
    built_free(built);
}

Test(words, go_through_sets_with_controls_last_and_no_line_feed)
{
    expect_words("[\\t\\né-ëb]|a{2}", EVERY_WORD, 9, "b\né\nê\në\n\t\naa\n");
    expect_words("[\\x{D7FF}-\\x{E000}]", EVERY_WORD, 9, "\uD7FF\n\uE000\n");
    expect_words("[^\\p{Any}]", EVERY_WORD, 9, "\xFF\n");
    expect_words("[0-9][a-z]|.\\b..", TYPICAL_WORDS, 3, "0a\na!a\na!0\n");
}

Test(words, end_though_a_loop_leads_nowhere)
{
    expect_words("x|a*\\bb\\bc+|d+^", EVERY_WORD, 9, "x\n");
}

static enum difference compare(const char *first, const char *second, emtb_options options,
                               struct text *line)
{
    struct built *built = build_pair(first, second, options);
    struct writer written = emtb_scratch_writer(&built->space);
    const enum difference difference = emtb_compare_patterns(&built->positions, &written);
    text_clear(line);
    text_add_bytes(line, written.bytes, written.length);
    built_free(built);
    return difference;
}

static enum difference naive_difference(struct naive *first, struct naive *second,
                                        const struct text *line)
{
    const bool in_first = naive_test_whole(first, line->bytes, line->length);
    if (in_first == naive_test_whole(second, line->bytes, line->length))
        return NO_DIFFERENCE;
    return in_first ? ONLY_FIRST : ONLY_SECOND;
}

/* The second pattern is the first with one character changed, so that they differ subtly. */
Test(equivalence, finds_a_shortest_difference)
{
    struct random random = random_seeded(32);
    struct text other = {0};
    struct text found = {0};
    struct text line = {0};
    size_t counts[3] = {0};
    for (size_t round = 200 + scaled_rounds(800); round > 0; round--) {
        struct sample sample = sample_new(&random, WITH_MARKS | WITH_ASSERTIONS, 7, 0);
        text_clear(&other);
        text_add(&other, sample.pattern.bytes);
        other.bytes[random_below(&random, other.length)] = "abc?*~_"[random_below(&random, 7)];
        struct naive *second = naive_new(other.bytes, &sample.options);
        if (second) {
            const enum difference difference =
                compare(sample.pattern.bytes, other.bytes, sample.options, &found);
            counts[difference]++;
            bool right = difference == NO_DIFFERENCE ||
                         difference == naive_difference(sample.naive, second, &found);
            for (size_t number = 0; right && number < SHORT_LINES; number++) {
                text_clear(&line);
                add_numbered_word(&line, LETTERS, number);
                if (difference == NO_DIFFERENCE || line.length < found.length)
                    right = naive_difference(sample.naive, second, &line) == NO_DIFFERENCE;
            }
            cr_assert(right, SAMPLE_FORMAT " and %s", SAMPLE_ARGUMENTS(&sample), other.bytes);
            naive_free(second);
        }
        sample_free(&sample);
    }
    cr_expect(counts[NO_DIFFERENCE] > 0 && counts[ONLY_FIRST] > 0 && counts[ONLY_SECOND] > 0);
    text_free(&other);
    text_free(&found);
    text_free(&line);
}

/* Unlike running subjects through it, this proves an expansion right. */
Test(equivalence, holds_between_a_pattern_and_its_expansion)
{
    struct random random = random_seeded(33);
    struct text line = {0};
    for (size_t round = scaled_rounds(500); round > 0; round--) {
        struct sample sample = sample_new(&random, WITH_MARKS | WITH_ASSERTIONS, 12, 0);
        char *expansion = emtb_expand(sample.pattern.bytes, sample.pattern.length, &sample.options,
                                      EMTB_SYNTAX_ERE, NULL);
        cr_assert_not_null(expansion);
        cr_assert_eq(compare(sample.pattern.bytes, expansion, sample.options, &line), NO_DIFFERENCE,
                     SAMPLE_FORMAT " and %s on \"%s\"", SAMPLE_ARGUMENTS(&sample), expansion,
                     line.bytes);
        free(expansion);
        sample_free(&sample);
    }
    text_free(&line);
}

Test(equivalence, sees_every_character_but_the_line_feed)
{
    const emtb_options options = options_of(EMTB_NULL_SPLIT, 0);
    struct text line = {0};
    cr_expect_eq(compare(".", "[^\\n]", options, &line), NO_DIFFERENCE);
    cr_expect_eq(compare("(?i)k", "[Kk]", options, &line), ONLY_FIRST);
    cr_expect_str_eq(line.bytes, "\u212A");
    cr_expect_eq(compare("\\p{Any}", ".", options, &line), ONLY_SECOND);
    cr_expect_str_eq(line.bytes, "\xFF");
    cr_expect_eq(compare(".\\b", "\\w", options, &line), NO_DIFFERENCE);
    text_free(&line);
}

Test(labels, word_characters_with_a_posix_class_stay_in_brackets)
{
    struct built *built = build("(?xx)a[^\\w [:cntrl:]]", options_of(EMTB_NULL_SPLIT, 0));
    cr_expect_str_eq(continuation_of(built, 1), "[^\\w[:cntrl:]]");
    built_free(built);
}
