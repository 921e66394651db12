/* A breadth-first search through the subsets of the two patterns' union, for one that is final for
 * only one of them. */
#include "constructions/equivalence.h"

#include "constructions/subsets.h"

/* How a subset was first reached. */
struct arrival {
    uint32_t from;
    uint32_t letter;
};

/* The sites of the second pattern are those from this one on. */
static const struct site *second_root(const struct graph *graph)
{
    const struct site *site = &graph->sites.items[graph->sites.count - 1];
    while (site->parent != 0)
        site = &graph->sites.items[site->parent];
    return site;
}

static enum difference judge(const struct automaton *automaton, struct subset subset,
                             const struct site *second)
{
    const struct linearized *pattern = automaton->pattern;
    condition final[2] = {NEVER, NEVER};
    for (size_t i = 0; i < subset.count; i++) {
        const uint32_t state = subset.states[i];
        if (state > 0) {
            final[pattern->positions[state] >= second] |= automaton->states[state].final;
            continue;
        }
        for (size_t k = 0; k < COUNT_OF(final); k++)
            final[k] = pattern->nulls.of_node[pattern->tree->root->children[k]->id];
    }
    const unsigned end = context_of(subset.before, SIDE_EDGE);
    if (holds(final[0], end) == holds(final[1], end))
        return NO_DIFFERENCE;
    return holds(final[0], end) ? ONLY_FIRST : ONLY_SECOND;
}

static void write_line(const struct subsets *subsets, const struct arrival *arrivals,
                       uint32_t number, struct writer *line)
{
    const struct linearized *pattern = subsets->automaton->pattern;
    LIST(uint32_t) backwards = {0};
    for (; number != 0; number = arrivals[number].from)
        PUSH(&pattern->space->arena, backwards,
             subsets->letters.items[arrivals[number].letter].example);
    while (backwards.count > 0)
        emtb_write_character(line, backwards.items[--backwards.count], pattern->tree->utf8);
}

enum difference emtb_compare_patterns(const struct automaton *positions, struct writer *line)
{
    struct workspace *space = positions->pattern->space;
    const struct site *second = second_root(positions->pattern->graph);
    struct subsets *subsets = emtb_subsets(positions);

    /* Subsets are numbered as they are found, so their numbers are the queue. */
    LIST(struct arrival) arrivals = {0};
    PUSH(&space->arena, arrivals, (struct arrival){0, 0});
    for (uint32_t number = 0; number < arrivals.count; number++) {
        const enum difference difference = judge(positions, emtb_subset(subsets, number), second);
        if (difference != NO_DIFFERENCE) {
            write_line(subsets, arrivals.items, number, line);
            return difference;
        }
        const uint32_t *row = emtb_subset_row(subsets, number);
        for (uint32_t letter = 0; letter < subsets->letters.count; letter++)
            if (row[letter] == arrivals.count)
                PUSH(&space->arena, arrivals, (struct arrival){number, letter});
    }
    return NO_DIFFERENCE;
}
