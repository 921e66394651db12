/* A graph's edges listed by source, to read First, Last and Follow off it in either direction. */
#ifndef EMTB_AUTOMATA_FLOW_H
#define EMTB_AUTOMATA_FLOW_H

#include "automata/glushkov.h"

struct arc {
    uint32_t to;
    condition when;
};

enum direction {
    FORWARD,
    BACKWARD
};

/* Vertices keep their numbers, and one more, the exit, stands at the end of graph.last. */
struct flow {
    const struct graph *graph;
    uint32_t vertex_count; /* with the exit */
    uint32_t source;       /* ENTRY, or the exit when going backwards */
    uint32_t sink;         /* the other of the two */
    uint32_t *first_arc;   /* the arcs from v run from first_arc[v] to first_arc[v + 1] */
    struct arc *arcs;
    uint32_t *junctions; /* each before all that it leads to */
    size_t junction_count;
};

struct flow emtb_flow(struct arena *arena, const struct graph *graph, enum direction direction);

/* Fills reached[v], for each of the vertex_count, with the condition on which v comes next after
 * from. From the source that is First; from a position it is Follow, and Last at the sink. */
void emtb_flow_next(const struct flow *flow, uint32_t from, condition *reached);

#endif
