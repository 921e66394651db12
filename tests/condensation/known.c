/* Languages whose short patterns are known, and those that would pass a limit if written simply. */
#include <criterion/criterion.h>
#include <string.h>

#include "condensation/checked.h"
#include "support/random.h"

static void expect_shortest(struct input input, const char *expected)
{
    struct condensed condensed = condense_checked(input);
    cr_expect_str_eq(condensed.shortest.bytes, expected);
    condensed_free(&condensed);
}

/* The words are given with a space after each. */
static void expect_of_words(const char *words, const char *shortest, const char *ranges)
{
    struct text lines = {0};
    for (; *words; words++)
        text_add_bytes(&lines, *words == ' ' ? "\n" : words, 1);
    struct condensed condensed = condense_checked(usual_input(&lines, NULL));
    cr_expect_str_eq(condensed.shortest.bytes, shortest);
    cr_expect_str_eq(condensed.ranges.bytes, ranges);
    condensed_free(&condensed);
    text_free(&lines);
}

Test(theorem, an_acyclic_automaton_is_one_product_with_a_position_for_each_arc)
{
    expect_of_words("GACA GATA GATTACA ", "GA(C|TTAC|T)A", "(?{~3-5,~4-6}GATTACA)");
    expect_of_words("ab cd ", "ab|cd", "(?{~1-3,~3-5}ab(?_)cd)");
    expect_of_words("a b ab ", "ab?|b", "(?_a?b?)");
}

Test(theorem, the_roman_numerals_take_twenty_one_positions)
{
    static const char *const digits[] = {"",  "0",  "00",  "000",  "01",
                                         "1", "10", "100", "1000", "02"};
    struct text lines = {0};
    for (size_t number = 1; number < 4000; number++) {
        for (size_t unit = 1000, place = 3; unit > 0; unit /= 10, place--)
            for (const char *c = digits[number / unit % 10]; *c; c++)
                text_add_bytes(&lines, &"IVXLCDM"[2 * place + (size_t)(*c - '0')], 1);
        text_add(&lines, "\n");
    }
    struct condensed condensed = condense_checked(usual_input(&lines, NULL));
    cr_expect_eq(condensed.range_positions, 21);
    cr_expect_leq(condensed.ranges.length, 184);
    cr_expect_str_eq(condensed.shortest.bytes,
                     "(?_M{,3}(D?C{,3}|C[DM])(L?X{,3}|X[CL])(V?I{,3}|I[VX]))");
    condensed_free(&condensed);
    text_free(&lines);
}

/* There are exponentially many words, and a plain pattern grows with the square. */
Test(theorem, a_chain_of_overlapping_deletions_stays_linear)
{
    enum {
        LETTER_COUNT = 301
    };
    struct random random = random_seeded(1);
    struct text pattern = {0};
    /* Spaces make it longer than its result. */
    for (size_t first = 2; first + 2 < LETTER_COUNT; first += 2)
        text_add_format(&pattern, "%s     ~%zu-%zu", first == 2 ? "(?{" : ",", first, first + 2);
    text_add(&pattern, "}");
    for (size_t k = 0; k < LETTER_COUNT; k++)
        text_add_format(&pattern, "\\x{%zX}", 0x100 + 2 * k + random_below(&random, 2));
    text_add(&pattern, ")");
    struct condensed condensed = condense_checked(usual_input(NULL, pattern.bytes));
    cr_expect_eq(condensed.range_positions, LETTER_COUNT);
    cr_expect_leq(condensed.shortest.length, 7 * LETTER_COUNT);
    condensed_free(&condensed);
    text_free(&pattern);
}

Test(known, no_word_and_the_empty_word)
{
    expect_of_words("", "(?_)", "(?_)");
    expect_of_words(" ", "", "");
    expect_of_words(" abc ", "abc|", "(abc)?");
}

Test(known, numbers_in_a_range)
{
    struct text lines = {0};
    for (int number = 0; number < 256; number++)
        text_add_format(&lines, "%d\n", number);
    expect_shortest(usual_input(&lines, NULL), "(1\\d|2[0-4]|[1-9]?)\\d|25[0-5]");
    text_free(&lines);
}

Test(known, what_repeats_gets_a_count)
{
    expect_shortest(usual_input(NULL, "[0-9][0-9]?[0-9]?[0-9]?"), "\\d{1,4}");
    expect_shortest(usual_input(NULL, "[0-5][0-9]:[0-5][0-9]:[0-5][0-9]"),
                    "[0-5]\\d(:[0-5]\\d){2}");
    expect_shortest(usual_input(NULL, "(.)(\\w)([^a])(\\p{Greek})"), ".\\w[^a]\\p{Greek}");
}

static void condense_ends_of_a_word(bool beginnings, size_t steps)
{
    struct random random = random_seeded(2);
    struct text word = {0};
    struct text lines = {0};
    for (size_t k = 0; k < 2 * MAX_NESTING + 100; k++)
        text_add_bytes(&word, &"ACGT"[random_below(&random, 4)], 1);
    for (size_t k = 0; k < word.length; k++)
        text_add_format(&lines, "%.*s\n", (int)k + 1,
                        word.bytes + (beginnings ? 0 : word.length - k - 1));
    struct input input = usual_input(&lines, NULL);
    input.steps = steps;
    struct condensed condensed = condense_checked(input);
    cr_expect_leq(condensed.shortest.length, 12 * word.length);
    condensed_free(&condensed);
    text_free(&lines);
    text_free(&word);
}

/* Each letter would open a group: a(b(c)?)?, and ((a?b)?c)?. */
Test(known, groups_stay_within_the_limit_on_nesting)
{
    condense_ends_of_a_word(true, 0);
    condense_ends_of_a_word(false, 10000000);
}
