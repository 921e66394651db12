/* The factors stand in a row, in an order in which every edge goes forwards. One may follow another
 * just if the run between them has Null, and a mark sets that for one run alone. So the runs are
 * taken from the inside out, and marked where the split rule would give the wrong answer.
 * Neighbours have no run between them: where they have no edge, a spacer makes one. */
#include "condensation/layout.h"

#include <string.h>

#include "base/bits.h"
#include "spelling/unparse.h"

enum {
    BYTES_PER_ARC = 1024, /* of working memory, with some to spare */
    STEPS_PER_WRITTEN_BYTE = 8
};

struct slot {
    struct factor *factor; /* NULL for a spacer */
    bool optional;
    uint32_t first; /* its factors in the product, counted from 1 */
    uint32_t last;
};

struct layout {
    struct languages *languages;
    struct workspace *space;
    struct factor_graph *graph;
    struct factor **order;
    size_t count;
    LIST(struct slot) slots;   /* the graph's start, the product, and the graph's end */
    LIST(struct range) ranges; /* over slots */
    uint64_t *rows;            /* for each slot, the slots after which the run up to it has Null */
    uint64_t *edges;           /* the slots with an edge to the one in hand */
    size_t row_words;
};

/* ---- Marks ---- */

static bool has_edge(const struct factor *from, const struct factor *to)
{
    for (size_t k = 0; k < from->next.count; k++)
        if (from->next.items[k] == to)
            return true;
    return false;
}

/* Whether an edge would add no word. */
static bool is_harmless(const struct layout *layout, const struct factor *from,
                        const struct factor *to)
{
    return to->from && emtb_includes(layout->languages, from->then, to->from);
}

static void add_slot(struct layout *layout, struct factor *factor)
{
    struct arena *arena = &layout->space->arena;
    const size_t count = layout->slots.count;
    const struct factor *before = count > 0 ? layout->slots.items[count - 1].factor : NULL;
    if (before && !has_edge(before, factor) && !is_harmless(layout, before, factor))
        PUSH(arena, layout->slots, (struct slot){0});
    factor->slot = layout->slots.count;
    PUSH(arena, layout->slots, (struct slot){.factor = factor});
}

static void fill_slots(struct layout *layout)
{
    layout->slots.count = 0;
    add_slot(layout, &layout->graph->start);
    for (size_t k = 0; k < layout->count; k++)
        add_slot(layout, layout->order[k]);
    add_slot(layout, &layout->graph->end);
}

/* Gives the run between two slots the Null that it needs, and returns that. */
static bool settle_run(struct layout *layout, size_t before, size_t after, bool by_split)
{
    const struct factor *from = layout->slots.items[before].factor;
    const struct factor *to = layout->slots.items[after].factor;
    const bool needed = bit_test(layout->edges, before);
    /* No word reads a spacer, so none skips just the run beside one. */
    if (needed == by_split || !from || !to || (by_split && is_harmless(layout, from, to)))
        return by_split;
    if (needed && after == before + 2)
        layout->slots.items[before + 1].optional = true;
    else
        PUSH(&layout->space->arena, layout->ranges,
             (struct range){(uint32_t)before + 1, (uint32_t)after - 1,
                            needed ? EMTB_MARK_TILDE : EMTB_MARK_BAR});
    return needed;
}

static void mark_runs_before(struct layout *layout, size_t after)
{
    const size_t words = layout->row_words;
    uint64_t *row = layout->rows + after * words;
    memset(row, 0, words * sizeof *row);
    memset(layout->edges, 0, words * sizeof *row);
    const struct factor *to = layout->slots.items[after].factor;
    for (size_t k = 0; to && k < to->previous.count; k++)
        bit_set(layout->edges, to->previous.items[k]->slot);
    size_t steps = after;
    for (size_t before = after - 1; before-- > 0;) {
        if (!settle_run(layout, before, after, bit_test(row, before))) {
            bit_clear(row, before);
            continue;
        }
        bit_set(row, before);
        /* A run with Null that ends where this one starts makes a longer one with it. */
        for (size_t w = 0; w < words_for(before); w++, steps++)
            row[w] |= layout->rows[(before + 1) * words + w];
    }
    emtb_spend(layout->space, steps);
}

/* Returns about the bytes that the marks and spacers take, or SIZE_MAX if there are too many slots.
 */
static size_t mark_runs(struct layout *layout)
{
    fill_slots(layout);
    if (layout->slots.count > MAX_LISTED_FACTORS + 2)
        return SIZE_MAX;
    layout->ranges.count = 0;
    for (size_t after = 1; after < layout->slots.count; after++)
        mark_runs_before(layout, after);
    size_t cost =
        (layout->slots.count < 12 ? strlen(",~1-2") : strlen(",~10-20")) * layout->ranges.count;
    for (size_t s = 0; s < layout->slots.count; s++)
        cost += layout->slots.items[s].factor ? layout->slots.items[s].optional
                                              : emtb_no_word_form.length;
    return cost;
}

/* ---- The order ---- */

/* Depth first, so that most neighbours have an edge, and the way with the longest words first. */
static void order_depth_first(struct layout *layout)
{
    struct factor_graph *graph = layout->graph;
    for (size_t k = 0; k < layout->count; k++)
        graph->factors.items[k]->slot = graph->factors.items[k]->previous.count;
    /* Here a factor's slot counts those that must still come before it. The factors that wait for
     * none are a stack at the end of the order. */
    size_t top = layout->count;
    const struct factor *last = &graph->start;
    for (size_t placed = 0; placed < layout->count; placed++) {
        const size_t old_top = top;
        for (size_t k = 0; k < last->next.count; k++) {
            struct factor *next = last->next.items[k];
            if (next == &graph->end || --next->slot > 0)
                continue;
            size_t at = --top;
            for (; at + 1 < old_top && layout->order[at + 1]->then->longest >= next->then->longest;
                 at++)
                layout->order[at] = layout->order[at + 1];
            layout->order[at] = next;
        }
        last = layout->order[placed] = layout->order[top++];
    }
}

static void reverse(struct factor **order, size_t first, size_t end)
{
    for (; first + 1 < end; first++, end--) {
        struct factor *moved = order[first];
        order[first] = order[end - 1];
        order[end - 1] = moved;
    }
}

/* Exchanges the stretch from first to middle with that from middle to end. */
static void exchange(struct factor **order, size_t first, size_t middle, size_t end)
{
    reverse(order, first, middle);
    reverse(order, middle, end);
    reverse(order, first, end);
}

/* Moves a stretch past later factors, if that lowers the cost. Returns the cost. */
static size_t try_moving(struct layout *layout, size_t first, size_t middle, size_t cost,
                         size_t last_step)
{
    struct factor **order = layout->order;
    for (size_t end = middle + 1; end <= layout->count && layout->space->steps < last_step; end++) {
        emtb_spend(layout->space, middle - first);
        for (size_t k = middle; k-- > first;)
            if (has_edge(order[k], order[end - 1]))
                return cost;
        exchange(order, first, middle, end);
        const size_t new_cost = mark_runs(layout);
        if (new_cost < cost)
            return new_cost;
        exchange(order, first, first + end - middle, end);
    }
    return cost;
}

static void improve_order(struct layout *layout, size_t cost, size_t last_step)
{
    for (size_t before = SIZE_MAX; cost < before;) {
        before = cost;
        for (size_t length = 1; length < layout->count && layout->space->steps < last_step;
             length++)
            for (size_t first = 0; first + length < layout->count; first++)
                cost = try_moving(layout, first, first + length, cost, last_step);
    }
    (void)mark_runs(layout);
}

/* ---- The product ---- */

static const struct form *form_of_slot(const struct layout *layout, struct slot slot,
                                       size_t most_spread)
{
    if (!slot.factor)
        return &emtb_no_word_form;
    const struct form *form = slot.factor->form;
    if (slot.optional)
        return emtb_form_optional(layout->space, form);
    return form->factors > most_spread ? emtb_form_group(layout->space, "(", form) : form;
}

static const char *opening_of_list(const struct layout *layout)
{
    const struct slot *slots = layout->slots.items;
    const struct range *ranges = layout->ranges.items;
    if (layout->ranges.count == 1 && ranges[0].first == 1 &&
        ranges[0].last == layout->slots.count - 2)
        return ranges[0].mark == EMTB_MARK_TILDE ? "(?~" : "(?_";
    struct writer opening = emtb_scratch_writer(layout->space);
    for (size_t r = 0; r < layout->ranges.count; r++) {
        emtb_write(&opening, r == 0 ? "(?{" : ",");
        emtb_write_range(&opening, (struct range){slots[ranges[r].first].first,
                                                  slots[ranges[r].last].last, ranges[r].mark});
    }
    emtb_write(&opening, "}");
    emtb_spend(layout->space, STEPS_PER_WRITTEN_BYTE * opening.length);
    return opening.bytes;
}

/* A slot of more factors than most_spread is put in a group, which keeps the numbers small. */
static const struct form *form_of_layout(struct layout *layout, size_t most_spread)
{
    struct slot *slots = layout->slots.items;
    const struct form *row = &emtb_empty_word_form;
    for (size_t s = layout->slots.count - 2; s > 0; s--) {
        const struct form *form = form_of_slot(layout, slots[s], most_spread);
        slots[s].last = form->factors;
        row = emtb_form_row(layout->space, form, row);
    }
    if (layout->ranges.count == 0)
        return row;
    for (size_t s = 1; s + 1 < layout->slots.count; s++) {
        slots[s].first = slots[s - 1].last + 1;
        slots[s].last += slots[s - 1].last;
    }
    if (row->factors > MAX_LISTED_FACTORS)
        return NULL;
    return emtb_form_group(layout->space, opening_of_list(layout), row);
}

static const struct form *shortest_form_of_layout(struct layout *layout)
{
    static const size_t most_spread[] = {SIZE_MAX, 32, 8, 3, 1};
    size_t widest = 0;
    for (size_t k = 0; k < layout->count; k++)
        widest = larger(widest, layout->order[k]->form->factors);
    const struct form *best = NULL;
    for (size_t i = 0; i < COUNT_OF(most_spread); i++) {
        if (i > 0 && most_spread[i] >= widest)
            continue;
        best = shorter_form(best, form_of_layout(layout, most_spread[i]));
    }
    return best;
}

static const struct form *lay_out_graph(struct languages *languages, struct factor_graph *graph,
                                        struct layout_request request)
{
    struct workspace *space = languages->space;
    const size_t count = graph->factors.count;
    if (count > MAX_LISTED_FACTORS)
        return NULL;
    const size_t most_slots = smaller(2 * count, MAX_LISTED_FACTORS) + 2;
    const size_t words = words_for(most_slots);
    struct layout layout = {
        .languages = languages,
        .space = space,
        .graph = graph,
        .order = NEW(&space->arena, struct factor *, count),
        .count = count,
        .rows = NEW(&space->arena, uint64_t, most_slots * words),
        .edges = NEW(&space->arena, uint64_t, words),
        .row_words = words,
    };
    order_depth_first(&layout);
    const size_t cost = mark_runs(&layout);
    if (cost == SIZE_MAX)
        return NULL;
    size_t hoped_for = cost / 2;
    for (size_t k = 0; k < count; k++)
        hoped_for += layout.order[k]->form->length;
    if (hoped_for >= request.length_to_beat)
        return NULL;
    improve_order(&layout, cost, space->steps + request.steps);
    return shortest_form_of_layout(&layout);
}

/* Spares a large automaton its graph. Most forks end a factor, and a mere attempt to beat another
 * form must not run out of memory. */
static bool is_too_large(struct languages *languages, struct language *language, bool is_attempt)
{
    const language_list *states = emtb_states(languages, language, SIZE_MAX);
    size_t forks = 0;
    size_t arcs = 0;
    for (size_t s = 0; s < states->count; s++) {
        forks += is_fork(states->items[s]);
        arcs += states->items[s]->arc_count;
    }
    const struct arena *arena = &languages->space->arena;
    const size_t room = arena->limit - arena->used;
    return forks > 2 * MAX_LISTED_FACTORS ||
           (is_attempt && (arcs > room / BYTES_PER_ARC || forks * forks > room / 4));
}

const struct form *emtb_lay_out(struct languages *languages, struct letters *letters,
                                struct language *language, struct layout_request request)
{
    if (is_too_large(languages, language, request.length_to_beat < SIZE_MAX))
        return NULL;
    const unsigned unions = request.unions ? MAKE_UNIONS : 0;
    struct factor_graph *graph =
        emtb_factor_graph(languages, letters, language, unions | DROP_COVERED_BUNDLES);
    const struct form *form = lay_out_graph(languages, graph, request);
    if (!graph->has_covers)
        return form;
    /* Fewer letters may need more marks. */
    graph = emtb_factor_graph(languages, letters, language, unions);
    return shorter_form(form, lay_out_graph(languages, graph, request));
}
