/* Spans and groups against PCRE2, on seeded random patterns. */
#include <criterion/criterion.h>
#include <string.h>

#include "engine/stream/program.h" /* only for BLOCK */
#include "perl/findings.h"
#include "support/draft.h"

enum {
    SOMETIMES = WITH_ASSERTIONS | WITH_COUNTS | WITH_CLASSES | WITH_NON_ASCII | WITH_STRINGS |
                WITH_LOOKAROUND
};

static void write_short_subjects(struct draft *draft)
{
    while (draft->text_count < MAX_TEXTS) {
        struct text *text = new_text(draft);
        add_lines(draft, random_one_in(draft->random, 4) ? 2 : 1, text);
        text_add(text, random_one_in(draft->random, 6) ? "\n" : "");
    }
}

static void write_subjects_across_blocks(struct draft *draft)
{
    while (draft->text_count < 2) {
        struct text *text = new_text(draft);
        for (size_t edge = BLOCK; edge <= draft->text_count * BLOCK; edge += BLOCK) {
            struct text piece = {0};
            random_word(draft->random, draft->tree, draft->noise, 4, &piece);
            random_subject(draft->random, draft->tree, draft->noise, &piece);
            drop_disputed_characters(&piece);
            lay_across(draft, edge, random_one_in(draft->random, 3), &piece, text);
        }
    }
}

static void write_dense_subject(struct draft *draft)
{
    add_dense_words(draft, 5000, new_text(draft));
}

/* The usual engine of each instruction set, and one more. */
static struct engines some_engines(struct random *random)
{
    const struct engines all = engines_for_any_pattern();
    struct engines some = usual_engines(&all);
    some.items[some.count++] = all.items[random_below(random, all.count)];
    return some;
}

/* PCRE2 10.42 may take an anchor from a group that is repeated no times. */
static bool misleads_pcre2(const char *pattern)
{
    return strstr(pattern, "){0}") && (strchr(pattern, '^') || strstr(pattern, "\\A"));
}

static void compare(uint64_t seed, size_t usual_rounds, unsigned always,
                    void (*write_subjects)(struct draft *))
{
    static const unsigned flags[] = {EMTB_IGNORE_CASE, EMTB_BYTES, EMTB_MULTILINE, EMTB_STRICT_END};
    struct random random = random_seeded(seed);
    const size_t rounds = scaled_rounds(usual_rounds);
    size_t matching = 0;
    for (size_t round = 0; round < rounds; round++) {
        struct draft draft = start_draft(&random);
        draft.noise = (enum noise)random_below(&random, NOISE_INVALID);
        draft.recipe = (struct recipe){.dialect = EMTB_DIALECT_PERL, .flags = EMTB_BACKTRACK};
        for (size_t i = 0; i < COUNT_OF(flags); i++)
            draft.recipe.flags |= random_one_in(&random, 6) ? flags[i] : 0;
        add_selective(&draft,
                      some_features(&draft, SOMETIMES) | always | IN_PERL | FIXED_LOOKBEHIND,
                      random_between(&random, 1, 7));
        read_patterns(&draft);
        write_subjects(&draft);
        for (size_t i = 0; i < draft.text_count && !(draft.recipe.flags & EMTB_BYTES); i++)
            drop_disputed_characters(&draft.texts[i]);
        const struct engines engines = some_engines(&random);
        if (!misleads_pcre2(draft.source.bytes))
            matching += expect_as_pcre2(&draft.recipe, &engines, draft.texts, draft.text_count);
        drop_draft(&draft);
    }
    cr_expect_geq(matching, rounds / 4);
}

Test(random, order_and_groups)
{
    compare(1, 600, 0, write_short_subjects);
}

Test(random, lookaround)
{
    compare(2, 600, WITH_LOOKAROUND, write_short_subjects);
}

Test(random, rounds_that_read_nothing)
{
    compare(3, 600, WITH_EMPTY_ROUNDS, write_short_subjects);
}

Test(random, references)
{
    compare(4, 500, WITH_REFERENCES, write_short_subjects);
}

Test(random, atomic_groups_and_possessive_repeats)
{
    compare(5, 500, WITH_ATOMICS, write_short_subjects);
}

Test(random, all_together)
{
    compare(6, 400, WITH_LOOKAROUND | WITH_EMPTY_ROUNDS | WITH_REFERENCES | WITH_ATOMICS,
            write_short_subjects);
}

Test(random, long_counts)
{
    compare(7, 60, WITH_LONG_COUNTS, write_short_subjects);
}

Test(random, across_blocks)
{
    compare(8, 30, WITH_LOOKAROUND, write_subjects_across_blocks);
}

Test(random, dense_matches)
{
    compare(9, 20, 0, write_dense_subject);
}
