/* How the work of the constructions grows, and where it is stopped. */
#include <criterion/criterion.h>
#include <string.h>

#include "constructions/built.h"
#include "constructions/equivalence.h"
#include "constructions/words.h"
#include "expansion/expand.h"
#include "support/sample.h"

/* Under a star, so that every position follows every other. */
static size_t steps_for(size_t factors)
{
    struct text pattern = {0};
    for (size_t first = 1; first < factors; first++)
        text_add_format(&pattern, "%s%c%zu-%zu", first == 1 ? "(?{" : ",", first % 3 ? '~' : '_',
                        first, first + 1);
    text_add(&pattern, "}");
    text_add_repeated(&pattern, "a?b*", factors / 2);
    text_add(&pattern, ")*");
    struct built *built = build(pattern.bytes, options_of(EMTB_NULL_SPLIT, 0));
    const size_t steps = built->space.steps;
    built_free(built);
    text_free(&pattern);
    return steps;
}

Test(limits, the_automata_take_quadratic_work)
{
    cr_expect_leq(steps_for(600), 110 * steps_for(60));
}

static void ignore_word(void *context, const char *word, size_t length)
{
    (void)context;
    (void)word;
    (void)length;
}

static void do_everything(void *context)
{
    static const char first[] = "(?{~1-2,~2-3,_3-4}a\\bb?[cé]?d)*";
    static const char second[] = "\\p{Greek}{2,3}";
    static const struct pattern_text texts[] = {{first, sizeof first - 1},
                                                {second, sizeof second - 1}};
    struct workspace *space = context;
    const struct tree *tree = emtb_parse(&space->arena, texts, COUNT_OF(texts), space->options);
    const struct automaton positions = emtb_position_automaton(emtb_linearize(space, tree));
    const struct zpc zpc = emtb_zpc(positions.pattern);
    (void)emtb_equation_automaton(&positions, emtb_continuations(&zpc, emtb_unparser(space, tree)));
    (void)emtb_follow_automaton(&positions);
    (void)emtb_visit_words(&positions, EVERY_WORD, 10, ignore_word, NULL);
    (void)emtb_compare_patterns(&positions, &space->output);
    emtb_write_expansion(space, tree, EMTB_SYNTAX_PCRE);
}

struct outcome {
    emtb_error error;
    size_t steps;
    size_t memory;
};

static struct outcome within(size_t steps, size_t memory)
{
    emtb_options options = options_of(EMTB_NULL_SPLIT, 0);
    options.memory_limit = memory;
    struct workspace space;
    emtb_workspace_open(&space, &options);
    space.step_limit = steps;
    (void)emtb_attempt(&space.failure, do_everything, &space);
    const struct outcome outcome = {space.failure.error, space.steps, space.arena.used};
    emtb_workspace_close(&space);
    return outcome;
}

static void expect_refusal(struct outcome outcome, const char *name, size_t limit, const char *unit)
{
    char message[sizeof outcome.error.message];
    snprintf(message, sizeof message, "%s exceeds the limit of %zu %s", name, limit, unit);
    cr_assert_eq(outcome.error.status, EMTB_ERROR_LIMIT);
    cr_assert_str_eq(outcome.error.message, message);
}

Test(limits, work_and_memory_stop_exactly_at_their_limits_and_anywhere_before)
{
    const struct outcome needed = within(SIZE_MAX, SIZE_MAX);
    cr_assert_eq(needed.error.status, EMTB_OK);
    cr_assert_eq(within(needed.steps, needed.memory).error.status, EMTB_OK);
    for (size_t limit = needed.steps - 1; limit > 0; limit = limit * 3 / 4)
        expect_refusal(within(limit, SIZE_MAX), "the work", limit, "steps");
    for (size_t limit = needed.memory - 1; limit > 0; limit = limit * 3 / 4)
        expect_refusal(within(SIZE_MAX, limit), "the working memory", limit, "bytes");
}
