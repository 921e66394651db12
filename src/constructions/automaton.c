#include "constructions/automaton.h"

#include "automata/flow.h"
#include "constructions/continuation.h"
#include "workspace/numbering.h"

const struct linearized *emtb_linearize(struct workspace *space, const struct tree *tree)
{
    struct linearized *pattern = NEW(&space->arena, struct linearized, 1);
    pattern->space = space;
    pattern->tree = tree;
    pattern->nulls = emtb_nulls_of_tree(&space->arena, tree, space->options);
    const struct graph *graph = emtb_glushkov(&space->arena, tree, pattern->nulls, GRAPH_UNROLLED);
    pattern->graph = graph;
    pattern->positions = NEW(&space->arena, const struct site *, graph->position_count + 1);
    for (size_t s = 0; s < graph->sites.count; s++)
        if (graph->sites.items[s].node->kind == NODE_SET)
            pattern->positions[++pattern->position_count] = &graph->sites.items[s];
    return pattern;
}

static void keep_transitions(struct workspace *space, struct state *state,
                             const struct transition *scratch, size_t count)
{
    emtb_spend(space, sizeof *scratch * count);
    state->transitions = emtb_arena_copy(&space->arena, scratch, count, sizeof *scratch);
    state->transition_count = count;
}

/* What comes next after the vertex. The scratch has room for a transition to each position. */
static struct state state_after(const struct linearized *pattern, const struct flow *flow,
                                uint32_t vertex, condition *reached, struct transition *scratch)
{
    emtb_flow_next(flow, vertex, reached);
    size_t count = 0;
    for (uint32_t q = 1; q <= pattern->position_count; q++)
        if (reached[pattern->positions[q]->vertex] != NEVER)
            scratch[count++] = (struct transition){q, q, reached[pattern->positions[q]->vertex]};
    struct state state = {.final = reached[flow->sink]};
    keep_transitions(pattern->space, &state, scratch, count);
    return state;
}

struct automaton emtb_position_automaton(const struct linearized *pattern)
{
    struct arena *arena = &pattern->space->arena;
    const size_t count = pattern->position_count + 1;
    const struct flow flow = emtb_flow(arena, pattern->graph, FORWARD);
    size_t steps = 0;
    emtb_spend(pattern->space,
               __builtin_mul_overflow(count, flow.vertex_count, &steps) ? SIZE_MAX : steps);

    struct state *states = NEW(arena, struct state, count);
    uint32_t *numbers = NEW(arena, uint32_t, count);
    condition *reached = NEW(arena, condition, flow.vertex_count);
    struct transition *scratch = NEW(arena, struct transition, count);
    for (uint32_t p = 0; p < count; p++) {
        const uint32_t vertex = p == 0 ? flow.source : pattern->positions[p]->vertex;
        states[p] = state_after(pattern, &flow, vertex, reached, scratch);
        numbers[p] = p;
        states[p].members = &numbers[p];
        states[p].member_count = 1;
    }
    states[0].final = pattern->graph->null;
    return (struct automaton){pattern, states, count};
}

/* ---- Quotients ---- */

/* Lists each merged state's members, given for each position the state that it goes into. */
static void gather_members(struct arena *arena, const struct automaton *merged,
                           const uint32_t *merged_into, size_t count)
{
    for (size_t p = 0; p < count; p++)
        merged->states[merged_into[p]].member_count++;
    uint32_t **next = NEW(arena, uint32_t *, merged->state_count);
    for (size_t s = 0; s < merged->state_count; s++)
        merged->states[s].members = next[s] = NEW(arena, uint32_t, merged->states[s].member_count);
    for (uint32_t p = 0; p < count; p++)
        *next[merged_into[p]]++ = p;
}

/* Transitions into positions of one set and one merged state are one transition: an arrow. */
static uint32_t *number_arrows(const struct linearized *pattern, const uint32_t *merged_into)
{
    struct numbering arrows = {0};
    uint32_t *arrow_of = NEW(&pattern->space->arena, uint32_t, pattern->position_count + 1);
    for (size_t p = 1; p <= pattern->position_count; p++) {
        const uint32_t key[] = {merged_into[p], node_of_position(pattern, p)->set};
        arrow_of[p] = emtb_number(pattern->space, &arrows, key, sizeof key);
    }
    return arrow_of;
}

/* The merged states are numbered in order of their first members. */
static struct automaton quotient(const struct automaton *positions, const uint32_t *merged_into,
                                 size_t merged_count)
{
    const struct linearized *pattern = positions->pattern;
    struct arena *arena = &pattern->space->arena;
    const struct automaton merged = {pattern, NEW(arena, struct state, merged_count), merged_count};
    gather_members(arena, &merged, merged_into, positions->state_count);
    const uint32_t *arrow_of = number_arrows(pattern, merged_into);
    size_t *index_of = NEW(arena, size_t, positions->state_count); /* by arrow, from 1 */
    struct transition *scratch = NEW(arena, struct transition, positions->state_count);

    for (struct state *state = merged.states; state < merged.states + merged_count; state++) {
        size_t count = 0;
        for (size_t m = 0; m < state->member_count; m++) {
            const struct state *member = &positions->states[state->members[m]];
            state->final |= member->final;
            for (size_t t = 0; t < member->transition_count; t++) {
                const struct transition old = member->transitions[t];
                size_t *index = &index_of[arrow_of[old.to]];
                if (*index == 0) {
                    scratch[count++] = (struct transition){merged_into[old.to], old.to, NEVER};
                    *index = count;
                }
                scratch[*index - 1].when |= old.when;
            }
        }
        for (size_t t = 0; t < count; t++)
            index_of[arrow_of[scratch[t].position]] = 0;
        keep_transitions(pattern->space, state, scratch, count);
    }
    return merged;
}

struct automaton emtb_follow_automaton(const struct automaton *positions)
{
    struct workspace *space = positions->pattern->space;
    struct numbering futures = {0};
    uint32_t *merged_into = NEW(&space->arena, uint32_t, positions->state_count);
    uint32_t *key = NEW(&space->arena, uint32_t, positions->state_count);
    _Static_assert(MAX_POSITIONS < UINT32_MAX >> CONTEXT_COUNT, "a transition fits in a word");
    for (size_t p = 0; p < positions->state_count; p++) {
        const struct state *state = &positions->states[p];
        key[0] = state->final;
        for (size_t t = 0; t < state->transition_count; t++)
            key[t + 1] = state->transitions[t].to << CONTEXT_COUNT | state->transitions[t].when;
        merged_into[p] =
            emtb_number(space, &futures, key, (state->transition_count + 1) * sizeof *key);
    }
    return quotient(positions, merged_into, futures.keys.count);
}

struct automaton emtb_equation_automaton(const struct automaton *positions,
                                         const struct continuations *continuations)
{
    struct workspace *space = positions->pattern->space;
    struct numbering seen = {0};
    uint32_t *merged_into = NEW(&space->arena, uint32_t, positions->state_count);
    for (size_t p = 0; p < positions->state_count; p++)
        merged_into[p] = emtb_number(space, &seen, &continuations->of_state[p], sizeof(uint32_t));
    return quotient(positions, merged_into, seen.keys.count);
}
