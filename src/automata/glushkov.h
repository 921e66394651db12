/* The Glushkov construction. Its result stands for First, Last and Follow without listing them:
 * it is the ZPC structure with its forests' idle nodes contracted away.
 *
 * A vertex is a way to have arrived at a place in the text: at the entry, by reading a position,
 * or through a junction, which is either of two other ways. Position q follows position p where a
 * path leads from p to q through junctions alone, under the conditions on its edges. Every cycle
 * holds a position. */
#ifndef EMTB_AUTOMATA_GLUSHKOV_H
#define EMTB_AUTOMATA_GLUSHKOV_H

#include "automata/null.h"

/* An edge whose condition is NEVER is no edge. */
struct edge {
    uint32_t from;
    condition when;
};

enum vertex_kind {
    VERTEX_ENTRY,
    VERTEX_POSITION,
    VERTEX_JUNCTION
};

enum {
    ENTRY = 0 /* the index of the one VERTEX_ENTRY */
};

static const struct edge no_edge = {ENTRY, NEVER};

/* Edges come from earlier vertices, except that a junction's in[1] may close a loop. */
struct vertex {
    enum vertex_kind kind;
    struct edge in[2]; /* a position has only the first */
    /* A position reads from min to max characters of the set; min is at least 1. */
    uint32_t set;
    uint32_t min;
    uint32_t max;
};

/* How many positions the vertex is once unrolled. */
static inline uint32_t positions_of(const struct vertex *vertex)
{
    return vertex->max == UNBOUNDED ? vertex->min : vertex->max;
}

#define NO_SITE UINT32_MAX

/* One occurrence of a tree node, once repeats are unrolled: a node of the ZPC forests. */
struct site {
    const struct node *node;
    uint32_t parent; /* NO_SITE for the root */
    uint32_t rank;   /* which child or copy of its parent, from 0 */
    uint32_t vertex; /* of a NODE_SET */
};

struct graph {
    LIST(struct vertex) vertices; /* positions come in the pattern's order */
    struct edge last;             /* arrives where a non-empty match ends */
    condition null;
    size_t position_count;   /* with repeats unrolled */
    LIST(struct site) sites; /* parents first; empty unless GRAPH_UNROLLED */
};

static inline bool closes_loop(const struct graph *graph, size_t v)
{
    const struct edge back = graph->vertices.items[v].in[1];
    return back.when != NEVER && back.from >= v;
}

enum graph_form {
    GRAPH_UNROLLED, /* every position reads one character, and sites are listed */
    GRAPH_COUNTED   /* a repeat of one set stays one vertex */
};

/* Fails if there would be more than MAX_POSITIONS. */
struct graph *emtb_glushkov(struct arena *arena, const struct tree *tree, struct nulls nulls,
                            enum graph_form form);

#endif
