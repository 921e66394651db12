/* The paper's recursive definition of the language, computed on sets of words. */
#include <criterion/criterion.h>
#include <string.h>

#include "constructions/built.h"
#include "support/sample.h"

/* A word over a and b is its letters as bits, under a leading 1. So 1 is the empty word. */
enum {
    LONGEST = 7,
    WORD_LIMIT = 2 << LONGEST,
    EMPTY_WORD = 1,
    MOST_FACTORS = 7
};

struct language {
    bool has[WORD_LIMIT];
};

static size_t length_of(size_t word)
{
    return (size_t)(63 - __builtin_clzll(word));
}

static void add_product(struct language *sum, const struct language *left,
                        const struct language *right)
{
    for (size_t u = 1; u < WORD_LIMIT; u++)
        for (size_t v = 1; left->has[u] && length_of(u) + length_of(v) <= LONGEST; v++)
            if (right->has[v])
                sum->has[((u - 1) << length_of(v)) + v] = true;
}

static struct language random_product(struct random *random, size_t depth, struct text *pattern);

static struct language random_factor(struct random *random, size_t depth, struct text *pattern)
{
    struct language atom = {0};
    if (depth > 0 && random_one_in(random, 6)) {
        atom = random_product(random, depth - 1, pattern);
    } else {
        const size_t letter = random_below(random, 2);
        text_add(pattern, letter ? "b" : "a");
        atom.has[2 + letter] = true;
    }
    const size_t quantifier = random_below(random, 8);
    if (quantifier >= 4)
        return atom;
    text_add(pattern, quantifier == 0 ? "*" : "?");
    atom.has[EMPTY_WORD] = true;
    for (size_t round = 0; quantifier == 0 && round < LONGEST; round++) {
        const struct language so_far = atom;
        add_product(&atom, &so_far, &so_far);
    }
    return atom;
}

static struct language random_product(struct random *random, size_t depth, struct text *pattern)
{
    const size_t count = random_between(random, 1, MOST_FACTORS);
    emtb_mark marks[MOST_FACTORS][MOST_FACTORS] = {{EMTB_MARK_NONE}};
    text_add(pattern, "(?{");
    for (size_t left = random_between(random, 1, 2 * count); left > 0; left--) {
        const size_t i = random_below(random, count);
        const size_t j = random_between(random, i, count - 1);
        if (marks[i][j] == EMTB_MARK_NONE)
            marks[i][j] = random_one_in(random, 3) ? EMTB_MARK_TILDE : EMTB_MARK_BAR;
        text_add_format(pattern, "%c%zu-%zu%c", marks[i][j] == EMTB_MARK_TILDE ? '~' : '_', i + 1,
                        j + 1, left > 1 ? ',' : '}');
    }
    struct language runs[MOST_FACTORS][MOST_FACTORS] = {0};
    for (size_t j = 0; j < count; j++) {
        runs[j][j] = random_factor(random, depth, pattern);
        for (size_t i = j + 1; i-- > 0;) {
            for (size_t k = i; k < j; k++)
                add_product(&runs[i][j], &runs[i][k], &runs[k + 1][j]);
            if (marks[i][j] != EMTB_MARK_NONE)
                runs[i][j].has[EMPTY_WORD] = marks[i][j] == EMTB_MARK_TILDE;
        }
    }
    text_add(pattern, ")");
    return runs[0][count - 1];
}

static bool same_language(emtb_null_rule rule, const char *pattern, const struct language *language)
{
    struct built *built = build(pattern, options_of(rule, 0));
    struct text subject = {0};
    bool same = true;
    for (size_t word = 1; word < WORD_LIMIT && same; word++) {
        text_clear(&subject);
        add_numbered_word(&subject, "ab", word - 1);
        same = accepts(&built->positions, 0, &subject, 0) == language->has[word];
    }
    text_free(&subject);
    built_free(built);
    return same;
}

Test(tiling, is_the_recursive_definition_and_split_is_not)
{
    struct random random = random_seeded(11);
    struct text pattern = {0};
    size_t split_differs = 0;
    for (size_t round = 100 + scaled_rounds(500); round > 0; round--) {
        text_clear(&pattern);
        const struct language language = random_product(&random, 2, &pattern);
        cr_assert(same_language(EMTB_NULL_TILING, pattern.bytes, &language), "%s", pattern.bytes);
        split_differs += !same_language(EMTB_NULL_SPLIT, pattern.bytes, &language);
    }
    cr_expect_gt(split_differs, 0);
    text_free(&pattern);
}
