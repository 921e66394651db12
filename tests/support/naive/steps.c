#include "support/naive/steps.h"

struct builder {
    struct arena *arena;
    bool passing; /* over a factor, whose groups take no part unless they are inner */
};

static struct step *step_of(struct builder builder, struct step step)
{
    return emtb_arena_copy(builder.arena, &step, 1, sizeof step);
}

#define STEP(builder, ...) step_of(builder, (struct step){__VA_ARGS__})

/* Either may be NULL, for no way at all. */
static const struct step *prefer(struct builder builder, const struct step *first,
                                 const struct step *second)
{
    if (!first || !second)
        return first ? first : second;
    return STEP(builder, STEP_FORK, .next = first, .other = second);
}

static const struct step *steps_of(struct builder builder, const struct term *term,
                                   const struct step *next);

static const struct step *non_empty(struct builder builder, const struct term *term,
                                    const struct step *next)
{
    const struct step *leave = STEP(builder, STEP_LEAVE, .next = next);
    return STEP(builder, STEP_ENTER, .next = steps_of(builder, term, leave));
}

static const struct step *provided(struct builder builder, condition when, const struct step *next)
{
    return STEP(builder, STEP_ASSERT, when, .next = next);
}

static const struct step *passed_over(struct builder builder, const struct term *term,
                                      const struct step *next)
{
    builder.passing = true;
    const struct step *leave = STEP(builder, STEP_LEAVE, .other = next);
    return STEP(builder, STEP_ENTER, .next = steps_of(builder, term, leave));
}

static const struct step *steps_of_node(struct builder builder, const struct term *term,
                                        const struct step *next)
{
    const struct node *node = term->node;
    if (node->kind == NODE_LOOK && node->behind && node->children[0]->kind == NODE_UNION)
        term = term->parts;
    builder.passing = false;
    const struct step **inner =
        term->count ? NEW(builder.arena, const struct step *, term->count) : NULL;
    for (size_t k = 0; k < term->count; k++)
        inner[k] = steps_of(builder, &term->parts[k], STEP(builder, STEP_DONE, .next = NULL));
    return STEP(builder, STEP_NODE, .node = node, .next = next, .inner = inner,
                .inner_count = term->count);
}

/* Under one range over all the factors, any shorter run may be skipped if each factor in it has a
 * true base. This needs no table, so a base may hang on lookaround. */
static const struct step *steps_of_marked(struct builder builder, const struct term *product,
                                          const struct step *next)
{
    const struct step *rest = STEP(builder, STEP_LEAVE, .next = next);
    for (size_t k = product->count; k-- > 0;) {
        const struct term *factor = &product->parts[k];
        const struct step *read = non_empty(builder, factor, rest);
        rest = prefer(builder, read, passed_over(builder, factor, rest));
    }
    const struct step *something = STEP(builder, STEP_ENTER, .next = rest);
    return prefer(builder, something,
                  provided(builder, product->skips[run(product, 0, product->count)], next));
}

static const struct step *steps_of_ranged(struct builder builder, const struct term *product,
                                          const struct step *next)
{
    const size_t n = product->count;
    const struct range range = product->node->ranges[0];
    if (!product->plain && product->node->range_count == 1 && range.first == 1 && range.last == n)
        return steps_of_marked(builder, product, next);
    const struct step **reading = NEW(builder.arena, const struct step *, n + 1);
    const struct step *after_cut = reading[n] = next;
    for (size_t cut = n; cut-- > 0;) {
        reading[cut] = non_empty(builder, &product->parts[cut], after_cut);
        after_cut = NULL;
        for (size_t k = n + 1; k-- > cut;) {
            const condition when = product->skips[run(product, cut, k)];
            if (when != NEVER)
                after_cut = prefer(builder, provided(builder, when, reading[k]), after_cut);
        }
    }
    return after_cut;
}

/* As in PCRE2, a round that reads nothing is taken, and ends the loop. */
static const struct step *steps_of_loop(struct builder builder, const struct term *body, bool lazy,
                                        const struct step *next)
{
    struct step *enter = STEP(builder, STEP_ENTER, .next = NULL);
    const struct step *again = lazy ? prefer(builder, next, enter) : prefer(builder, enter, next);
    enter->next = steps_of(builder, body, STEP(builder, STEP_LEAVE, .next = again, .other = next));
    return enter;
}

static const struct step *steps_of_repeat(struct builder builder, const struct term *repeat,
                                          const struct step *next)
{
    const bool lazy = repeat->node->lazy;
    const struct step *rest = next;
    for (size_t k = repeat->count; k-- > 0;) {
        const struct term *copy = &repeat->parts[k];
        rest =
            copy->loops ? steps_of_loop(builder, copy, lazy, rest) : steps_of(builder, copy, rest);
        if (k >= repeat->node->min)
            rest = lazy ? prefer(builder, next, rest) : prefer(builder, rest, next);
    }
    return rest;
}

static const struct step *steps_of(struct builder builder, const struct term *term,
                                   const struct step *next)
{
    const struct node *node = term->node;
    const struct step *first = NULL;
    switch (node->kind) {
    case NODE_ASSERTION:
        return provided(builder, node->when, next);
    case NODE_UNION:
        for (size_t k = term->count; k-- > 0;)
            first = prefer(builder, steps_of(builder, &term->parts[k], next), first);
        return first;
    case NODE_PRODUCT:
        if (term->skips)
            return steps_of_ranged(builder, term, next);
        for (size_t k = term->count; k-- > 0;)
            next = steps_of(builder, &term->parts[k], next);
        return next;
    case NODE_REPEAT:
        return steps_of_repeat(builder, term, next);
    case NODE_GROUP:
        if (builder.passing)
            return steps_of(builder, term->parts, next);
        next =
            steps_of(builder, term->parts, STEP(builder, STEP_CLOSE, .node = node, .next = next));
        return STEP(builder, STEP_OPEN, .node = node, .next = next);
    default:
        return steps_of_node(builder, term, next);
    }
}

const struct step **steps_of_patterns(struct arena *arena, const struct tree *tree,
                                      const struct term *root)
{
    const struct builder builder = {arena, false};
    const size_t count = tree->pattern_count;
    const struct step **firsts = NEW(arena, const struct step *, count);
    const bool bounded =
        count == 1 ? tree->root != tree->patterns[0] : tree->root->kind == NODE_PRODUCT;
    const struct term *list = bounded ? &root->parts[1] : root;
    const struct step *last = STEP(builder, STEP_DONE, .next = NULL);
    if (bounded)
        last = steps_of(builder, &root->parts[2], last);
    for (size_t p = 0; p < count; p++) {
        firsts[p] = steps_of(builder, count == 1 ? list : &list->parts[p], last);
        if (bounded)
            firsts[p] = steps_of(builder, &root->parts[0], firsts[p]);
    }
    return firsts;
}
