/* Expansions of random patterns, run by those who are meant to read them. */
#define PCRE2_CODE_UNIT_WIDTH 8

#include <criterion/criterion.h>
#include <pcre2.h>
#include <stdlib.h>
#include <string.h>

#include "support/sample.h"

static const unsigned flag_choices[] = {0,
                                        0,
                                        0,
                                        EMTB_BYTES,
                                        EMTB_BYTES,
                                        EMTB_IGNORE_CASE,
                                        EMTB_WHOLE_WORDS,
                                        EMTB_WHOLE_LINES,
                                        EMTB_WHOLE_WORDS | EMTB_BYTES};

enum {
    FEATURES = WITH_MARKS | WITH_ASSERTIONS | WITH_COUNTS | WITH_CLASSES | WITH_NON_ASCII
};

/* NULL where the pattern names a character that an ERE cannot. */
static char *expansion_of(const struct sample *sample, emtb_syntax syntax)
{
    emtb_error error;
    char *expansion = emtb_expand(sample->pattern.bytes, sample->pattern.length, &sample->options,
                                  syntax, &error);
    cr_assert(expansion || (syntax == EMTB_SYNTAX_ERE && strstr(error.message, "line feed")),
              SAMPLE_FORMAT ": %s", SAMPLE_ARGUMENTS(sample), error.message);
    cr_assert(!expansion || !strchr(expansion, '\n'));
    return expansion;
}

static pcre2_code *compile(const char *pattern, uint32_t flags)
{
    int status = 0;
    PCRE2_SIZE offset = 0;
    pcre2_code *code =
        pcre2_compile((PCRE2_SPTR)pattern, PCRE2_ZERO_TERMINATED, flags, &status, &offset, NULL);
    cr_assert(code || status == PCRE2_ERROR_PATTERN_TOO_LARGE, "PCRE2 refuses %s", pattern);
    return code;
}

/* Returns the number of answers compared: backtracking gives up on some. */
static size_t compare_with_pcre2(struct sample *sample)
{
    char *expansion = expansion_of(sample, EMTB_SYNTAX_PCRE);
    const uint32_t utf = sample->options.flags & EMTB_BYTES ? 0 : PCRE2_UTF;
    pcre2_code *code = compile(expansion, utf | PCRE2_DOTALL | PCRE2_DOLLAR_ENDONLY);
    /* Its Unicode tables may be older than ours. */
    pcre2_code *unknown = compile("\\p{Cn}", utf);
    pcre2_match_data *data = pcre2_match_data_create(1, NULL);
    pcre2_match_context *context = pcre2_match_context_create(NULL);
    pcre2_set_match_limit(context, 5000);

    size_t compared = 0;
    for (size_t i = 0; code && i < 2 * SUBJECT_COUNT; i++) {
        const struct text *subject = &sample->subjects[i / 2];
        const bool whole = i % 2;
        if (pcre2_match(unknown, (PCRE2_SPTR)subject->bytes, subject->length, 0, 0, data, NULL) >=
            0)
            continue;
        const int status =
            pcre2_match(code, (PCRE2_SPTR)subject->bytes, subject->length, 0,
                        whole ? PCRE2_ANCHORED | PCRE2_ENDANCHORED : 0, data, context);
        if (status == PCRE2_ERROR_MATCHLIMIT)
            continue;
        const bool expected =
            (whole ? naive_test_whole : naive_test)(sample->naive, subject->bytes, subject->length);
        if ((status >= 0) != expected)
            cr_assert_fail(SAMPLE_FORMAT " as %.500s on \"%s\", whole %d: %d",
                           SAMPLE_ARGUMENTS(sample), expansion, subject->bytes, whole, status);
        compared++;
    }
    pcre2_match_context_free(context);
    pcre2_match_data_free(data);
    pcre2_code_free(unknown);
    pcre2_code_free(code);
    free(expansion);
    return compared;
}

static void try_pcre2(uint64_t seed, size_t rounds, unsigned features, size_t most_atoms)
{
    struct random random = random_seeded(seed);
    size_t compared = 0;
    rounds = scaled_rounds(rounds);
    for (size_t round = 0; round < rounds; round++) {
        struct sample sample =
            sample_new(&random, features, most_atoms, RANDOM_ITEM(&random, flag_choices));
        compared += compare_with_pcre2(&sample);
        sample_free(&sample);
    }
    cr_expect_gt(compared, rounds * SUBJECT_COUNT);
}

Test(expand_random, pcre2_agrees_with_the_naive_matcher)
{
    try_pcre2(1, 1500, FEATURES | WITH_ODDITIES, 9);
}

Test(expand_random, pcre2_agrees_on_long_range_lists)
{
    try_pcre2(2, 100, WITH_MARKS | WITH_ASSERTIONS, 40);
}

Test(expand_random, a_pattern_without_assertions_gets_no_lookaround)
{
    struct random random = random_seeded(3);
    for (size_t round = scaled_rounds(300); round > 0; round--) {
        struct sample sample = sample_new(&random, WITH_ALL & ~WITH_ASSERTIONS, 8, 0);
        char *expansion = expansion_of(&sample, EMTB_SYNTAX_PCRE);
        for (const char *group = expansion; (group = strstr(group, "(?")); group++)
            cr_assert_eq(group[2], ':', SAMPLE_FORMAT, SAMPLE_ARGUMENTS(&sample));
        free(expansion);
        sample_free(&sample);
    }
}

/* An ERE holds for lines, and has its reader's word characters. */
static bool suits_an_ere(const struct text *subject)
{
    for (size_t at = 0; at < subject->length; at++) {
        const uint32_t code =
            utf8_decode((const uint8_t *)subject->bytes + at, subject->length - at).code;
        if (emtb_charset_has(emtb_unicode_word_characters(), code) &&
            !emtb_charset_has(emtb_word_characters(true), code))
            return false;
    }
    return strcspn(subject->bytes, "\n") == subject->length;
}

Test(expand_random, an_ere_means_the_same_to_the_extended_dialect)
{
    struct random random = random_seeded(4);
    for (size_t round = scaled_rounds(800); round > 0; round--) {
        const unsigned flags = RANDOM_ITEM(&random, flag_choices);
        struct sample sample =
            sample_new(&random, FEATURES | (round % 8 ? 0 : WITH_ODDITIES), 9, flags);
        char *expansion = expansion_of(&sample, EMTB_SYNTAX_ERE);
        emtb_options options = options_of(EMTB_NULL_SPLIT, flags & EMTB_BYTES);
        options.dialect = EMTB_DIALECT_EXTENDED;
        struct naive *reader = expansion ? naive_new(expansion, &options) : NULL;
        cr_assert(reader || !expansion, "%s is refused", expansion);
        for (size_t i = 0; reader && i < 2 * SUBJECT_COUNT; i++) {
            const struct text *subject = &sample.subjects[i / 2];
            const bool whole = i % 2 && !(flags & EMTB_WHOLE_WORDS);
            bool (*test)(struct naive *, const char *, size_t) =
                whole ? naive_test_whole : naive_test;
            if (suits_an_ere(subject) && test(reader, subject->bytes, subject->length) !=
                                             test(sample.naive, subject->bytes, subject->length))
                cr_assert_fail(SAMPLE_FORMAT " as %.500s on \"%s\", whole %d",
                               SAMPLE_ARGUMENTS(&sample), expansion, subject->bytes, whole);
        }
        if (reader)
            naive_free(reader);
        free(expansion);
        sample_free(&sample);
    }
}
