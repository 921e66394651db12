/* Seeded lists and patterns. Few steps stop the search at every kind of place. */
#include <criterion/criterion.h>
#include <string.h>

#include "condensation/checked.h"
#include "support/generate.h"
#include "support/naive.h"
#include "support/sample.h"

static const size_t step_counts[] = {0, 3000, 30000, 300000};

struct alphabet_choice {
    const char *const *letters;
    size_t count;
};

static void add_letters(struct random *random, struct alphabet_choice alphabet, size_t count,
                        struct text *text)
{
    for (; count > 0; count--) {
        const char *letter = alphabet.letters[random_below(random, alphabet.count)];
        text_add_bytes(text, letter, *letter ? strlen(letter) : 1);
    }
}

static void add_unrelated_words(struct random *random, struct alphabet_choice alphabet,
                                struct text *lines)
{
    const size_t longest = random_between(random, 1, 5);
    for (size_t left = random_below(random, 30); left > 0; left--) {
        add_letters(random, alphabet, random_below(random, longest + 1), lines);
        text_add(lines, "\n");
    }
}

/* Every way through a row of pieces, with some jumps forwards and some steps taken away. */
static void add_paths(struct random *random, struct alphabet_choice alphabet, struct text *lines)
{
    enum {
        MOST_PIECES = 8
    };
    const size_t count = random_between(random, 2, MOST_PIECES);
    const size_t longest = random_one_in(random, 2) ? 2 : 9;
    struct text pieces[MOST_PIECES] = {0};
    bool leads[MOST_PIECES + 1][MOST_PIECES + 1] = {0}; /* from after a piece to before one */
    for (size_t k = 0; k < count; k++)
        add_letters(random, alphabet, random_between(random, 1, longest), &pieces[k]);
    for (size_t from = 0; from <= count; from++)
        for (size_t to = from; to <= count; to++)
            leads[from][to] = random_one_in(random, to == from ? 6 : 4) != (to == from);

    for (size_t chosen = 0; chosen < (size_t)1 << count; chosen++) {
        const size_t start = lines->length;
        size_t from = 0;
        bool allowed = true;
        for (size_t k = 0; k < count; k++) {
            if (chosen >> k & 1) {
                allowed &= leads[from][k];
                text_add_bytes(lines, pieces[k].bytes, pieces[k].length);
                from = k + 1;
            }
        }
        text_add(lines, "\n");
        if (!allowed || !leads[from][count])
            text_remove(lines, start, lines->length - start);
    }
    for (size_t k = 0; k < count; k++)
        text_free(&pieces[k]);
}

struct tally {
    size_t lists;
    size_t bars;
};

static struct tally condense_lists(uint64_t seed, const char *const *letters, size_t letter_count,
                                   unsigned flags, size_t rounds)
{
    struct random random = random_seeded(seed);
    struct tally tally = {0};
    for (; rounds > 0; rounds--) {
        const size_t first = random_below(&random, letter_count - 1);
        const struct alphabet_choice alphabet = {letters + first,
                                                 random_between(&random, 2, letter_count - first)};
        struct text lines = {0};
        (rounds % 2 ? add_paths : add_unrelated_words)(&random, alphabet, &lines);
        struct input input = usual_input(&lines, NULL);
        input.options.flags = flags;
        input.steps = RANDOM_ITEM(&random, step_counts);
        struct condensed condensed = condense_checked(input);
        tally.lists += strstr(condensed.shortest.bytes, "(?{") != NULL;
        tally.bars += strstr(condensed.ranges.bytes, ",_") != NULL;
        condensed_free(&condensed);
        text_free(&lines);
    }
    return tally;
}

Test(condensing, keeps_the_language_of_a_list)
{
    static const char *const letters[] = {"a", "b", "c", "d"};
    const size_t rounds = scaled_rounds(400);
    const struct tally tally = condense_lists(1, letters, COUNT_OF(letters), 0, rounds);
    cr_expect(rounds < 400 || (tally.lists > 0 && tally.bars > 0), "ranges are never used");
}

Test(condensing, escapes_every_character)
{
    static const char *const letters[] = {"-", "]", "^", "\\", "[",  ":", ".",      "=", "&", ",",
                                          "+", "*", "?", "{",  "}",  "1", "2",      "(", ")", "|",
                                          "$", " ", "",  "\r", "\t", "é", "\uFEFF", "😀"};
    (void)condense_lists(2, letters, COUNT_OF(letters), 0, scaled_rounds(200));
    (void)condense_lists(3, letters, COUNT_OF(letters), EMTB_BYTES, scaled_rounds(60));
}

Test(condensing, folds_case_when_asked)
{
    static const char *const letters[] = {"k", "K", "\u212A", "j", "L", "_", "Σ", "ς", "é", "É"};
    (void)condense_lists(4, letters, COUNT_OF(letters), EMTB_IGNORE_CASE, scaled_rounds(60));
    (void)condense_lists(5, letters, COUNT_OF(letters), EMTB_IGNORE_CASE | EMTB_BYTES,
                         scaled_rounds(30));
}

/* The naive matcher shares nothing with the subsets that both condensing and comparing use. */
static void compare_naively(const char *pattern, const char *result, const emtb_options *options)
{
    struct naive *given = naive_new(pattern, options);
    struct naive *made = naive_new(
        result, &(emtb_options){.flags = options->flags & EMTB_BYTES, .memory_limit = SIZE_MAX});
    cr_assert(given && made, "%s, %s", pattern, result);
    struct text word = {0};
    for (size_t number = 0; number < 100; number++) {
        text_clear(&word);
        add_numbered_word(&word, "abc ", number);
        if (naive_test_whole(given, word.bytes, word.length) !=
            naive_test_whole(made, word.bytes, word.length))
            cr_assert_fail("%s and %s differ on \"%s\"", pattern, result, word.bytes);
    }
    text_free(&word);
    naive_free(given);
    naive_free(made);
}

/* Makes each loop an option or a count. */
static void bound_loops(struct text *pattern)
{
    struct text bounded = {0};
    text_add(&bounded, "");
    for (size_t at = 0; at < pattern->length; at++) {
        const char *c = pattern->bytes + at;
        text_add_bytes(&bounded, *c == '*' || *c == '+' ? "?" : c, 1);
        text_add(&bounded, strncmp(c, ",}", 2) == 0 ? "4" : "");
    }
    text_free(pattern);
    *pattern = bounded;
}

Test(condensing, keeps_the_language_of_a_pattern)
{
    static const unsigned flags[] = {0, 0, EMTB_BYTES, EMTB_IGNORE_CASE};
    struct random random = random_seeded(6);
    for (size_t left = scaled_rounds(200); left > 0; left--) {
        struct text pattern = {0};
        const unsigned features =
            random_one_in(&random, 4) ? WITH_ASSERTIONS | WITH_CLASSES : WITH_COUNTS;
        random_pattern(&random, features | WITH_MARKS,
                       random_between(&random, 1, features == WITH_COUNTS ? 5 : 8), &pattern);
        bound_loops(&pattern);
        struct input input = usual_input(NULL, pattern.bytes);
        input.options.flags = RANDOM_ITEM(&random, flags);
        input.steps = RANDOM_ITEM(&random, step_counts);
        struct condensed condensed = condense_checked(input);
        compare_naively(pattern.bytes, condensed.shortest.bytes, &input.options);
        condensed_free(&condensed);
        text_free(&pattern);
    }
}
