#include "automata/trim.h"

static bool is_open_entry(struct edge edge)
{
    return edge.from == ENTRY && edge.when == ALWAYS;
}

/* Whoever reaches a vertex that leads to the exit on no condition has a match, and need go nowhere
 * else. Junctions on the way out close no loop, so one pass from the end finds these vertices. */
static void cut_after_matches(struct arena *arena, struct graph *graph)
{
    struct vertex *vertices = graph->vertices.items;
    bool *matched = NEW(arena, bool, graph->vertices.count);
    matched[graph->last.from] = graph->last.when == ALWAYS;
    for (size_t v = graph->vertices.count; v-- > 0;)
        for (size_t i = 0; i < 2 && matched[v] && vertices[v].kind == VERTEX_JUNCTION; i++)
            if (vertices[v].in[i].when == ALWAYS)
                matched[vertices[v].in[i].from] = true;

    for (size_t v = 0; v < graph->vertices.count; v++) {
        if (matched[v])
            vertices[v].max = vertices[v].min;
        for (size_t i = 0; i < 2 && !(matched[v] && vertices[v].kind == VERTEX_JUNCTION); i++)
            if (matched[vertices[v].in[i].from])
                vertices[v].in[i] = no_edge;
    }
}

static struct edge resolve(const struct edge *stands_for, struct edge edge)
{
    const condition when = edge.when & stands_for[edge.from].when;
    return when == NEVER ? no_edge : (struct edge){stands_for[edge.from].from, when};
}

/* Routes edges around vertices that nothing reaches and junctions that add nothing. The entry is
 * reached everywhere, so a junction with it is no more than it. */
static void bypass_idle_vertices(struct arena *arena, struct graph *graph)
{
    struct vertex *vertices = graph->vertices.items;
    struct edge *stands_for = NEW(arena, struct edge, graph->vertices.count);
    stands_for[ENTRY] = (struct edge){ENTRY, ALWAYS};
    for (uint32_t v = 1; v < graph->vertices.count; v++) {
        struct edge *in = vertices[v].in;
        const bool loops = closes_loop(graph, v);
        in[0] = resolve(stands_for, in[0]);
        if (!loops)
            in[1] = resolve(stands_for, in[1]);

        stands_for[v] = (struct edge){v, ALWAYS};
        if (vertices[v].kind == VERTEX_POSITION) {
            if (is_open_entry(in[0]))
                vertices[v].max = vertices[v].min;
            if (in[0].when == NEVER)
                stands_for[v] = no_edge;
        } else if (is_open_entry(in[0]) || in[1].when == NEVER) {
            stands_for[v] = in[0];
        } else if (is_open_entry(in[1]) || in[0].when == NEVER) {
            stands_for[v] = loops ? no_edge : in[1];
        }
    }
    for (size_t v = 1; v < graph->vertices.count; v++)
        if (vertices[v].in[1].from >= v)
            vertices[v].in[1] = resolve(stands_for, vertices[v].in[1]);
    graph->last = resolve(stands_for, graph->last);
}

static bool *leading_to_exit(struct arena *arena, const struct graph *graph)
{
    bool *useful = NEW(arena, bool, graph->vertices.count);
    uint32_t *stack = NEW(arena, uint32_t, graph->vertices.count);
    size_t depth = 0;
    useful[ENTRY] = useful[graph->last.from] = true;
    stack[depth++] = graph->last.from;
    while (depth > 0) {
        const struct edge *in = graph->vertices.items[stack[--depth]].in;
        for (size_t i = 0; i < 2; i++) {
            if (!useful[in[i].from]) {
                useful[in[i].from] = true;
                stack[depth++] = in[i].from;
            }
        }
    }
    return useful;
}

static void drop_useless_vertices(struct arena *arena, struct graph *graph)
{
    struct vertex *vertices = graph->vertices.items;
    const bool *useful = leading_to_exit(arena, graph);
    uint32_t *renumbered = NEW(arena, uint32_t, graph->vertices.count);
    uint32_t kept = 0;
    for (size_t v = 0; v < graph->vertices.count; v++) {
        if (useful[v]) {
            renumbered[v] = kept;
            vertices[kept++] = vertices[v];
        }
    }
    graph->vertices.count = kept;
    graph->last.from = renumbered[graph->last.from];
    for (size_t v = 0; v < kept; v++) {
        for (size_t i = 0; i < 2; i++)
            vertices[v].in[i].from = renumbered[vertices[v].in[i].from];
        graph->position_count += positions_of(&vertices[v]);
    }
}

struct graph *emtb_trim(struct arena *arena, const struct graph *graph)
{
    struct graph *trimmed = NEW(arena, struct graph, 1);
    trimmed->vertices.items = KEEP(arena, graph->vertices);
    trimmed->vertices.count = trimmed->vertices.capacity = graph->vertices.count;
    trimmed->null = graph->null;
    trimmed->last = graph->null == ALWAYS ? no_edge : graph->last;

    cut_after_matches(arena, trimmed);
    bypass_idle_vertices(arena, trimmed);
    drop_useless_vertices(arena, trimmed);
    return trimmed;
}
