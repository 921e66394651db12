#include "automata/flow.h"

#include <string.h>

/* Edge number 2v + i is in[i] of vertex v; the exit has only graph.last. */
static struct edge edge_at(const struct graph *graph, size_t number)
{
    const size_t v = number / 2;
    return v < graph->vertices.count ? graph->vertices.items[v].in[number % 2] : graph->last;
}

static bool is_junction(const struct graph *graph, uint32_t v)
{
    return v < graph->vertices.count && graph->vertices.items[v].kind == VERTEX_JUNCTION;
}

static void list_arcs(struct arena *arena, struct flow *flow, enum direction direction)
{
    const size_t edge_count = 2 * flow->graph->vertices.count + 1;
    uint32_t *ends = NEW(arena, uint32_t, flow->vertex_count + 1);
    for (size_t e = 0; e < edge_count; e++) {
        const struct edge edge = edge_at(flow->graph, e);
        if (edge.when != NEVER)
            ends[direction == FORWARD ? edge.from : e / 2]++;
    }
    for (size_t v = 0; v < flow->vertex_count; v++)
        ends[v + 1] += ends[v];

    /* Filling each list from its end turns the ends into the starts. */
    flow->arcs = NEW(arena, struct arc, ends[flow->vertex_count]);
    for (size_t e = edge_count; e-- > 0;) {
        const struct edge edge = edge_at(flow->graph, e);
        const uint32_t head = (uint32_t)(e / 2);
        if (edge.when == NEVER)
            continue;
        if (direction == FORWARD)
            flow->arcs[--ends[edge.from]] = (struct arc){head, edge.when};
        else
            flow->arcs[--ends[head]] = (struct arc){edge.from, edge.when};
    }
    flow->first_arc = ends;
}

static void sort_junctions(struct arena *arena, struct flow *flow)
{
    const struct graph *graph = flow->graph;
    uint32_t *waits_for = NEW(arena, uint32_t, flow->vertex_count);
    for (uint32_t v = 0; v < flow->vertex_count; v++)
        for (size_t a = flow->first_arc[v]; a < flow->first_arc[v + 1]; a++)
            waits_for[flow->arcs[a].to] += is_junction(graph, v);

    flow->junctions = NEW(arena, uint32_t, flow->vertex_count);
    for (uint32_t v = 0; v < flow->vertex_count; v++)
        if (is_junction(graph, v) && waits_for[v] == 0)
            flow->junctions[flow->junction_count++] = v;
    for (size_t done = 0; done < flow->junction_count; done++) {
        const uint32_t v = flow->junctions[done];
        for (size_t a = flow->first_arc[v]; a < flow->first_arc[v + 1]; a++) {
            const uint32_t to = flow->arcs[a].to;
            if (--waits_for[to] == 0 && is_junction(graph, to))
                flow->junctions[flow->junction_count++] = to;
        }
    }
}

struct flow emtb_flow(struct arena *arena, const struct graph *graph, enum direction direction)
{
    const uint32_t exit = (uint32_t)graph->vertices.count;
    struct flow flow = {
        .graph = graph,
        .vertex_count = exit + 1,
        .source = direction == FORWARD ? ENTRY : exit,
        .sink = direction == FORWARD ? exit : ENTRY,
    };
    list_arcs(arena, &flow, direction);
    sort_junctions(arena, &flow);
    return flow;
}

static void spread(const struct flow *flow, uint32_t from, condition when, condition *reached)
{
    for (size_t a = flow->first_arc[from]; a < flow->first_arc[from + 1]; a++)
        reached[flow->arcs[a].to] |= (condition)(flow->arcs[a].when & when);
}

void emtb_flow_next(const struct flow *flow, uint32_t from, condition *reached)
{
    memset(reached, 0, flow->vertex_count * sizeof *reached);
    spread(flow, from, ALWAYS, reached);
    for (size_t j = 0; j < flow->junction_count; j++)
        if (reached[flow->junctions[j]] != NEVER)
            spread(flow, flow->junctions[j], reached[flow->junctions[j]], reached);
}
