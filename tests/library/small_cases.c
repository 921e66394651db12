/* Every engine against the naive matcher, on all small patterns and all short texts. */
#include "library/fixture.h"
#include "support/random.h"

struct sweep {
    struct text lines;
    struct engines engines;
    size_t cases;
};

/* One line for each string of up to so many of the letters. */
static struct sweep start_sweep(const char *letters, size_t longest)
{
    struct sweep sweep = {.engines = engines_for_any_pattern()};
    const size_t base = strlen(letters);
    for (size_t length = 0, strings = 1; length <= longest; length++, strings *= base) {
        for (size_t number = 0; number < strings; number++) {
            for (size_t i = 0, digits = number; i < length; i++, digits /= base)
                text_add_bytes(&sweep.lines, &letters[digits % base], 1);
            text_add(&sweep.lines, "\n");
        }
    }
    return sweep;
}

/* Where there are too many patterns to give each to every engine, the engines take turns. */
static void compare(struct sweep *sweep, const struct text *pattern, emtb_null_rule rule,
                    bool in_turns)
{
    const struct recipe recipe = {&(struct pattern_text){pattern->bytes, pattern->length}, 1,
                                  .rule = rule};
    struct random random = random_seeded(sweep->cases++);
    const struct engines one = {{sweep->engines.items[random_below(&random, sweep->engines.count)]},
                                1};
    if (!engines_agree(in_turns ? &one : &sweep->engines, &recipe, ORACLE_NAIVE, &sweep->lines, 1))
        cr_assert_fail("%s differs as printed above", pattern->bytes);
}

static const char *const atoms[] = {"a", "b", ".", "^", "$", "\\b"};
static const char *const unary[][2] = {{"(", ")*"}, {"(", ")+"}, {"(", ")?"}, {"(?_", ")"}};
static const char *const binary[] = {"", "|"};

static size_t count_patterns(size_t nodes)
{
    if (nodes == 1)
        return COUNT_OF(atoms);
    size_t count = COUNT_OF(unary) * count_patterns(nodes - 1);
    for (size_t left = 1; left < nodes - 1; left++)
        count += COUNT_OF(binary) * count_patterns(left) * count_patterns(nodes - 1 - left);
    return count;
}

/* Of the patterns with so many nodes, the one with that rank in the order of count_patterns. */
static void write_pattern(size_t nodes, size_t rank, struct text *pattern)
{
    if (nodes == 1) {
        text_add(pattern, atoms[rank]);
        return;
    }
    const size_t with_unary = COUNT_OF(unary) * count_patterns(nodes - 1);
    if (rank < with_unary) {
        text_add(pattern, unary[rank % COUNT_OF(unary)][0]);
        write_pattern(nodes - 1, rank / COUNT_OF(unary), pattern);
        text_add(pattern, unary[rank % COUNT_OF(unary)][1]);
        return;
    }
    const char *joint = binary[(rank - with_unary) % COUNT_OF(binary)];
    rank = (rank - with_unary) / COUNT_OF(binary);
    size_t left = 1;
    for (; rank >= count_patterns(left) * count_patterns(nodes - 1 - left); left++)
        rank -= count_patterns(left) * count_patterns(nodes - 1 - left);
    text_add(pattern, "(");
    write_pattern(left, rank % count_patterns(left), pattern);
    text_add(pattern, joint);
    write_pattern(nodes - 1 - left, rank / count_patterns(left), pattern);
    text_add(pattern, ")");
}

/* A scale below 1 leaves some cases out. */
static size_t stride(void)
{
    return (100 + scaled_rounds(100) - 1) / scaled_rounds(100) | 1;
}

static void sweep_patterns(size_t fewest_nodes, size_t most_nodes, bool in_turns)
{
    struct sweep sweep = start_sweep("ab ", 3);
    struct text pattern = {0};
    for (size_t nodes = fewest_nodes; nodes <= most_nodes; nodes++) {
        for (size_t rank = 0; rank < count_patterns(nodes); rank += stride()) {
            text_clear(&pattern);
            write_pattern(nodes, rank, &pattern);
            compare(&sweep, &pattern, EMTB_NULL_SPLIT, in_turns);
        }
    }
    text_free(&pattern);
    text_free(&sweep.lines);
}

Test(small, patterns_of_up_to_four_nodes)
{
    sweep_patterns(1, 4, false);
}

Test(small, patterns_of_five_nodes)
{
    sweep_patterns(5, 5, true);
}

Test(small, every_marking_of_three_factors_under_every_rule)
{
    static const char *const runs[] = {"1", "2", "3", "1-2", "2-3", "1-3"};
    enum {
        MARKINGS = 3 * 3 * 3 * 3 * 3 * 3,
        BASES = 2 * 2 * 2,
        RULES = 3
    };
    struct sweep sweep = {.engines = engines_for_any_pattern()};
    text_add(&sweep.lines, "\na\nb\nc\nab\nac\nbc\nabc\n");
    struct text pattern = {0};
    for (size_t number = BASES * RULES; number < MARKINGS * BASES * RULES; number += stride()) {
        text_clear(&pattern);
        for (size_t i = 0, marks = number / (BASES * RULES); marks > 0; i++, marks /= 3)
            if (marks % 3)
                text_add_format(&pattern, "%s%c%s", pattern.length ? "," : "(?{", " ~_"[marks % 3],
                                runs[i]);
        text_add(&pattern, "}");
        for (size_t k = 0; k < 3; k++)
            text_add_format(&pattern, number >> k & 1 ? "%c?" : "%c", "abc"[k]);
        text_add(&pattern, ")");
        compare(&sweep, &pattern, (emtb_null_rule)(number / BASES % RULES), true);
    }
    text_free(&pattern);
    text_free(&sweep.lines);
}
