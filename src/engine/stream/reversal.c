#include "engine/stream/reversal.h"

struct reverser {
    struct arena *arena;
    struct graph *reversal;
    struct edge *ways; /* by vertex of the graph, the way back to it as far as that is known */
};

static struct edge add_vertex(struct reverser *r, struct vertex vertex)
{
    PUSH(r->arena, r->reversal->vertices, vertex);
    return (struct edge){(uint32_t)r->reversal->vertices.count - 1, ALWAYS};
}

static struct edge turned(struct edge way, condition when)
{
    when = when == ALWAYS ? way.when : way.when & reversed_condition(when);
    return when == NEVER ? no_edge : (struct edge){way.from, when};
}

/* Takes a way further back, along an edge of the graph. */
static void go_back(struct reverser *r, struct edge way, struct edge edge)
{
    struct edge *known = &r->ways[edge.from];
    way = turned(way, edge.when);
    if (way.when == NEVER)
        return;
    if (known->when == NEVER || known->from == way.from)
        *known = (struct edge){way.from, way.when | known->when};
    else
        *known = add_vertex(r, (struct vertex){.kind = VERTEX_JUNCTION, .in = {way, *known}});
}

const struct graph *emtb_reversal(struct arena *arena, const struct graph *graph)
{
    const size_t count = graph->vertices.count;
    const struct vertex *vertices = graph->vertices.items;
    struct reverser r = {arena, NEW(arena, struct graph, 1), NEW(arena, struct edge, count)};
    /* The heads of the loops that end at each vertex, outermost first. */
    uint32_t *first_head = NEW(arena, uint32_t, count);
    uint32_t *next_head = NEW(arena, uint32_t, count);
    uint32_t *new_head = NEW(arena, uint32_t, count);
    for (uint32_t v = (uint32_t)count; --v > ENTRY;) {
        if (closes_loop(graph, v)) {
            next_head[v] = first_head[vertices[v].in[1].from];
            first_head[vertices[v].in[1].from] = v;
        }
    }

    go_back(&r, add_vertex(&r, (struct vertex){.kind = VERTEX_ENTRY}), graph->last);
    for (size_t v = count; --v > ENTRY;) {
        struct vertex vertex = vertices[v];
        struct edge way = r.ways[v];
        if (way.when == NEVER)
            continue;
        for (uint32_t head = first_head[v]; head; head = next_head[head]) {
            way = add_vertex(&r, (struct vertex){.kind = VERTEX_JUNCTION, .in = {way, no_edge}});
            new_head[head] = way.from;
        }
        if (vertex.kind == VERTEX_POSITION) {
            vertex.in[0] = way;
            way = add_vertex(&r, vertex);
        }
        if (!closes_loop(graph, v))
            go_back(&r, way, vertex.in[1]);
        else if (new_head[v])
            r.reversal->vertices.items[new_head[v]].in[1] = turned(way, vertex.in[1].when);
        go_back(&r, way, vertices[v].in[0]);
    }
    r.reversal->last = r.ways[ENTRY];
    r.reversal->null = reversed_condition(graph->null);
    r.reversal->position_count = graph->position_count;
    return r.reversal;
}
