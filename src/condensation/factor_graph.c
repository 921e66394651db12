#include "condensation/factor_graph.h"

#include <stdlib.h>

enum {
    MOST_COVER_TRIALS = 10000000,
    MOST_UNITED_FACTORS = 256,
    STEPS_PER_FACTOR = 96,
    STEPS_PER_EDGE = 16
};

struct builder {
    struct workspace *space;
    struct languages *languages;
    struct factor_graph *graph;
    language_list bundles;  /* those with the longest words first, which is a topological order */
    struct factor *factors; /* one for each of them */
};

/* ---- A factor for each bundle ---- */

static int compare_bundles(const void *one, const void *other)
{
    const struct language *a = *(const struct language *const *)one;
    const struct language *b = *(const struct language *const *)other;
    if (a->longest != b->longest)
        return a->longest > b->longest ? -1 : 1;
    return (a->number > b->number) - (a->number < b->number);
}

static void find_bundles(struct builder *b, struct language *language)
{
    language_list *bundles = &b->bundles;
    const language_list *states = emtb_states(b->languages, language, SIZE_MAX);
    for (size_t s = 0; s < states->count; s++)
        for (struct language *const *at = emtb_bundles(b->languages, states->items[s]); *at; at++)
            PUSH(&b->space->arena, *bundles, *at);
    /* The empty word has none, but sorting and searching need an array. */
    bundles->items = emtb_arena_reserve(&b->space->arena, bundles->items, &bundles->capacity, 1,
                                        sizeof *bundles->items);
    qsort(bundles->items, bundles->count, sizeof *bundles->items, compare_bundles);
    size_t kept = bundles->count > 0;
    for (size_t k = 1; k < bundles->count; k++)
        if (bundles->items[k] != bundles->items[kept - 1])
            bundles->items[kept++] = bundles->items[k];
    bundles->count = kept;
}

static struct factor *factor_of(const struct builder *b, struct language *const *bundle)
{
    struct language *const *found =
        bsearch(bundle, b->bundles.items, b->bundles.count, sizeof *bundle, compare_bundles);
    return &b->factors[found - b->bundles.items];
}

static void find_cover(struct builder *b, struct factor *covered)
{
    struct language *left = covered->from;
    emtb_spend(b->space, b->bundles.count);
    for (struct factor *part = b->factors; left && part < b->factors + b->bundles.count; part++) {
        if (part == covered || part->cover.count > 0 ||
            !emtb_includes(b->languages, covered->from, part->from))
            continue;
        struct language *fewer = emtb_difference(b->languages, left, part->from);
        if (fewer != left)
            PUSH(&b->space->arena, covered->cover, part);
        left = fewer;
    }
    if (left)
        covered->cover.count = 0;
    b->graph->has_covers |= !left;
}

static void find_covers(struct builder *b)
{
    size_t trials = 0;
    for (size_t k = b->bundles.count; k-- > 0 && trials < MOST_COVER_TRIALS;) {
        struct factor *factor = &b->factors[k];
        /* Where only one bundle follows, a cover of this one would go on as a cover of that. */
        if (is_fork(factor->then) ||
            (factor->then->arc_count > 0 && factor_of(b, &factor->then)->cover.count > 0)) {
            find_cover(b, factor);
            trials += b->bundles.count;
        }
    }
}

static void add_edge(struct builder *b, struct factor *from, struct factor *to)
{
    emtb_spend(b->space, STEPS_PER_EDGE);
    if (to->stamp == from)
        return;
    to->stamp = from;
    for (size_t k = 0; k < to->cover.count; k++)
        add_edge(b, from, to->cover.items[k]);
    if (to->cover.count == 0) {
        PUSH(&b->space->arena, from->next, to);
        PUSH(&b->space->arena, to->previous, from);
    }
}

static void add_edges(struct builder *b, struct factor *from)
{
    for (struct language *const *at = emtb_bundles(b->languages, from->then); *at; at++)
        add_edge(b, from, factor_of(b, at));
    if (has_empty_word(from->then))
        add_edge(b, from, &b->graph->end);
}

/* ---- Making one factor of two ---- */

/* The list holds the factor. */
static size_t index_of(const factor_list *list, const struct factor *factor)
{
    size_t k = 0;
    while (list->items[k] != factor)
        k++;
    return k;
}

static void remove_from(factor_list *list, const struct factor *factor)
{
    list->items[index_of(list, factor)] = list->items[list->count - 1];
    list->count--;
}

static bool have_same_factors(const factor_list *one, const factor_list *other)
{
    if (one->count != other->count)
        return false;
    for (size_t k = 0; k < other->count; k++)
        other->items[k]->stamp = NULL;
    for (size_t k = 0; k < one->count; k++)
        one->items[k]->stamp = one->items[k];
    for (size_t k = 0; k < other->count; k++)
        if (!other->items[k]->stamp)
            return false;
    return true;
}

/* A factor that has been absorbed is left without a form. */
static void absorb_next(struct builder *b, struct factor *factor)
{
    struct factor *next = factor->next.items[0];
    if (factor->next.count > 1 || next == &b->graph->end || next->previous.count > 1)
        return;
    factor->form = emtb_form_product(b->space, factor->form, next->form);
    factor->then = next->then;
    factor->next = next->next;
    for (size_t k = 0; k < next->next.count; k++) {
        factor_list *previous = &next->next.items[k]->previous;
        previous->items[index_of(previous, next)] = factor;
    }
    next->form = NULL;
}

static void absorb_twins(struct builder *b, struct factor *factor)
{
    const factor_list *siblings = &factor->previous.items[0]->next;
    emtb_spend(b->space, siblings->count * (factor->previous.count + factor->next.count));
    for (size_t s = siblings->count; s-- > 0;) {
        struct factor *twin = siblings->items[s];
        if (twin == factor || !have_same_factors(&twin->next, &factor->next) ||
            !have_same_factors(&twin->previous, &factor->previous))
            continue;
        factor->form = emtb_form_union(b->space, factor->form, twin->form);
        factor->from = NULL;
        for (size_t k = 0; k < twin->previous.count; k++)
            remove_from(&twin->previous.items[k]->next, twin);
        for (size_t k = 0; k < twin->next.count; k++)
            remove_from(&twin->next.items[k]->previous, twin);
        twin->form = NULL;
    }
}

/* Goes from the end, so that a chain grows at its front. Returns whether it left fewer factors. */
static bool reduce(struct builder *b, void (*absorb)(struct builder *, struct factor *))
{
    factor_list *factors = &b->graph->factors;
    const size_t count = factors->count;
    for (size_t k = count; k-- > 0;)
        if (factors->items[k]->form)
            absorb(b, factors->items[k]);
    factors->count = 0;
    for (size_t k = 0; k < count; k++)
        if (factors->items[k]->form)
            factors->items[factors->count++] = factors->items[k];
    return factors->count < count;
}

struct factor_graph *emtb_factor_graph(struct languages *languages, struct letters *letters,
                                       struct language *language, unsigned reductions)
{
    struct workspace *space = languages->space;
    struct builder b = {space, languages, .graph = NEW(&space->arena, struct factor_graph, 1)};
    find_bundles(&b, language);
    emtb_spend(space, STEPS_PER_FACTOR * b.bundles.count);
    b.factors = NEW(&space->arena, struct factor, b.bundles.count);
    for (size_t k = 0; k < b.bundles.count; k++) {
        struct language *bundle = b.bundles.items[k];
        b.factors[k] = (struct factor){emtb_form_of_arcs(letters, bundle->arcs, bundle->arc_count),
                                       bundle, .then = bundle->join};
    }
    if (reductions & DROP_COVERED_BUNDLES)
        find_covers(&b);

    b.graph->start.then = language;
    add_edges(&b, &b.graph->start);
    for (struct factor *factor = b.factors; factor < b.factors + b.bundles.count; factor++) {
        if (factor->previous.count > 0) {
            add_edges(&b, factor);
            PUSH(&space->arena, b.graph->factors, factor);
        }
    }
    do
        (void)reduce(&b, absorb_next);
    while ((reductions & MAKE_UNIONS) && b.graph->factors.count <= MOST_UNITED_FACTORS &&
           reduce(&b, absorb_twins));
    return b.graph;
}
