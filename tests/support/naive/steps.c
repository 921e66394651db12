#include "support/naive/steps.h"

static struct step *step_of(struct arena *arena, struct step step)
{
    return emtb_arena_copy(arena, &step, 1, sizeof step);
}

#define STEP(arena, ...) step_of(arena, (struct step){__VA_ARGS__})

/* Either may be NULL, for no way at all. */
static const struct step *prefer(struct arena *arena, const struct step *first,
                                 const struct step *second)
{
    if (!first || !second)
        return first ? first : second;
    return STEP(arena, STEP_FORK, .next = first, .other = second);
}

static const struct step *steps_of(struct arena *arena, const struct term *term,
                                   const struct step *next);

static const struct step *non_empty(struct arena *arena, const struct term *term,
                                    const struct step *next)
{
    const struct step *leave = STEP(arena, STEP_LEAVE, .next = next);
    return STEP(arena, STEP_ENTER, .next = steps_of(arena, term, leave));
}

static const struct step *provided(struct arena *arena, condition when, const struct step *next)
{
    return STEP(arena, STEP_ASSERT, when, .next = next);
}

static struct step *with_inner(struct arena *arena, struct step *step, const struct term *terms,
                               size_t count)
{
    step->inner = NEW(arena, const struct step *, count);
    step->inner_count = count;
    for (size_t k = 0; k < count; k++)
        step->inner[k] = steps_of(arena, &terms[k], STEP(arena, STEP_DONE, .next = NULL));
    return step;
}

/* Under one range over all the factors, any shorter run may be skipped if each factor in it has a
 * true base. This needs no table, so a base may hang on lookaround. */
static const struct step *steps_of_marked(struct arena *arena, const struct term *product,
                                          const struct step *next)
{
    const struct step *rest = STEP(arena, STEP_LEAVE, .next = next);
    for (size_t k = product->count; k-- > 0;) {
        const struct term *factor = &product->parts[k];
        const struct step *read = non_empty(arena, factor, rest);
        rest =
            prefer(arena, read, with_inner(arena, STEP(arena, STEP_PASS, .next = rest), factor, 1));
    }
    const struct step *something = STEP(arena, STEP_ENTER, .next = rest);
    return prefer(arena, something,
                  provided(arena, product->skips[run(product, 0, product->count)], next));
}

static const struct step *steps_of_ranged(struct arena *arena, const struct term *product,
                                          const struct step *next)
{
    const size_t n = product->count;
    const struct range range = product->node->ranges[0];
    if (!product->plain && product->node->range_count == 1 && range.first == 1 && range.last == n)
        return steps_of_marked(arena, product, next);
    const struct step **reading = NEW(arena, const struct step *, n + 1);
    const struct step *after_cut = reading[n] = next;
    for (size_t cut = n; cut-- > 0;) {
        reading[cut] = non_empty(arena, &product->parts[cut], after_cut);
        after_cut = NULL;
        for (size_t k = n + 1; k-- > cut;) {
            const condition when = product->skips[run(product, cut, k)];
            if (when != NEVER)
                after_cut = prefer(arena, provided(arena, when, reading[k]), after_cut);
        }
    }
    return after_cut;
}

/* As in PCRE2, a round that reads nothing is taken, and ends the loop. */
static const struct step *steps_of_loop(struct arena *arena, const struct term *body, bool lazy,
                                        const struct step *next)
{
    struct step *enter = STEP(arena, STEP_ENTER, .next = NULL);
    const struct step *again = lazy ? prefer(arena, next, enter) : prefer(arena, enter, next);
    enter->next = steps_of(arena, body, STEP(arena, STEP_LEAVE, .next = again, .other = next));
    return enter;
}

static const struct step *steps_of_repeat(struct arena *arena, const struct term *repeat,
                                          const struct step *next)
{
    const bool lazy = repeat->node->lazy;
    const struct step *rest = next;
    for (size_t k = repeat->count; k-- > 0;) {
        const struct term *copy = &repeat->parts[k];
        rest = copy->loops ? steps_of_loop(arena, copy, lazy, rest) : steps_of(arena, copy, rest);
        if (k >= repeat->node->min)
            rest = lazy ? prefer(arena, next, rest) : prefer(arena, rest, next);
    }
    return rest;
}

static const struct step *steps_of(struct arena *arena, const struct term *term,
                                   const struct step *next)
{
    const struct node *node = term->node;
    const struct step *first = NULL;
    switch (node->kind) {
    case NODE_ASSERTION:
        return provided(arena, node->when, next);
    case NODE_UNION:
        for (size_t k = term->count; k-- > 0;)
            first = prefer(arena, steps_of(arena, &term->parts[k], next), first);
        return first;
    case NODE_PRODUCT:
        if (term->skips)
            return steps_of_ranged(arena, term, next);
        for (size_t k = term->count; k-- > 0;)
            next = steps_of(arena, &term->parts[k], next);
        return next;
    case NODE_REPEAT:
        return steps_of_repeat(arena, term, next);
    case NODE_GROUP:
        next = steps_of(arena, term->parts, STEP(arena, STEP_CLOSE, .node = node, .next = next));
        return STEP(arena, STEP_OPEN, .node = node, .next = next);
    default:
        if (node->kind == NODE_LOOK && node->behind && node->children[0]->kind == NODE_UNION)
            term = term->parts;
        return with_inner(arena, STEP(arena, STEP_NODE, .node = node, .next = next), term->parts,
                          term->count);
    }
}

const struct step **steps_of_patterns(struct arena *arena, const struct tree *tree,
                                      const struct term *root)
{
    const size_t count = tree->pattern_count;
    const struct step **firsts = NEW(arena, const struct step *, count);
    const bool bounded =
        count == 1 ? tree->root != tree->patterns[0] : tree->root->kind == NODE_PRODUCT;
    const struct term *list = bounded ? &root->parts[1] : root;
    const struct step *last = STEP(arena, STEP_DONE, .next = NULL);
    if (bounded)
        last = steps_of(arena, &root->parts[2], last);
    for (size_t p = 0; p < count; p++) {
        firsts[p] = steps_of(arena, count == 1 ? list : &list->parts[p], last);
        if (bounded)
            firsts[p] = steps_of(arena, &root->parts[0], firsts[p]);
    }
    return firsts;
}
