/* The paper's four automata, with their transitions listed. A transition, and a state's being
 * final, may depend on assertions: a condition on the place where the automaton stands. */
#ifndef EMTB_CONSTRUCTIONS_AUTOMATON_H
#define EMTB_CONSTRUCTIONS_AUTOMATON_H

#include "automata/glushkov.h"
#include "workspace/workspace.h"

/* A pattern with its positions numbered from 1, in the order written, once repeats are unrolled. */
struct linearized {
    struct workspace *space;
    const struct tree *tree;
    struct nulls nulls;
    const struct graph *graph;
    size_t position_count;
    const struct site **positions; /* by number */
};

/* The tree was parsed with the workspace's options. */
const struct linearized *emtb_linearize(struct workspace *space, const struct tree *tree);

static inline const struct node *node_of_position(const struct linearized *pattern, size_t position)
{
    return pattern->positions[position]->node;
}

static inline bool is_conditional(condition when)
{
    return when != NEVER && when != ALWAYS;
}

struct transition {
    uint32_t to;
    uint32_t position; /* whose set it reads */
    condition when;
};

struct state {
    condition final;
    const struct transition *transitions;
    size_t transition_count;
    const uint32_t *members; /* the states of the position automaton that it stands for */
    size_t member_count;
};

/* State 0 is initial. */
struct automaton {
    const struct linearized *pattern;
    struct state *states;
    size_t state_count;
};

/* State p is position p. So the transitions are First and Follow, and the final states Null and
 * Last. With each state named by its c-continuation, this is the c-continuation automaton. */
struct automaton emtb_position_automaton(const struct linearized *pattern);

/* Merges the states that have the same Follow and are final alike. */
struct automaton emtb_follow_automaton(const struct automaton *positions);

struct continuations;

/* Merges the states whose c-continuations are equal. */
struct automaton emtb_equation_automaton(const struct automaton *positions,
                                         const struct continuations *continuations);

#endif
