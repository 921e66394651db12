#include "engine/stream/program.h"

#include "engine/stream/loops.h"
#include "engine/stream/reversal.h"

struct translation {
    struct builder *builder;
    const struct graph *graph;
    uint32_t *op_of_vertex;
};

static uint32_t along(const struct translation *t, struct edge edge)
{
    return emtb_op_where(t->builder, t->op_of_vertex[edge.from], edge.when);
}

static uint32_t translate_vertex(const struct translation *t, size_t v)
{
    const struct vertex *vertex = &t->graph->vertices.items[v];
    const struct edge *in = vertex->in;
    if (vertex->kind == VERTEX_POSITION)
        return emtb_op_repeat(t->builder, along(t, in[0]), vertex->set, vertex->min, vertex->max);
    if (closes_loop(t->graph, v))
        return emtb_open_loop(t->builder, along(t, in[0]));

    /* A repeat from one, joined with the way around it, is the same repeat from zero. */
    const struct vertex *repeat = &t->graph->vertices.items[in[0].from];
    if (repeat->kind == VERTEX_POSITION && repeat->min == 1 && in[0].when == ALWAYS &&
        repeat->in[0].from == in[1].from && repeat->in[0].when == in[1].when)
        return emtb_op_repeat(t->builder, along(t, in[1]), repeat->set, 0, repeat->max);
    const uint32_t one = along(t, in[0]);
    return emtb_op_either(t->builder, one, along(t, in[1]));
}

/* Returns the operation that gives where matches end. */
static uint32_t translate(struct builder *b, const struct graph *graph)
{
    const struct vertex *vertices = graph->vertices.items;
    const struct translation t = {b, graph, NEW(b->work, uint32_t, graph->vertices.count)};
    uint32_t *open_loops = NEW(b->work, uint32_t, graph->vertices.count);
    size_t depth = 0;
    b->is_wide = graph->position_count > 64;
    t.op_of_vertex[ENTRY] = EVERYWHERE;
    for (uint32_t v = 1; v < graph->vertices.count; v++) {
        t.op_of_vertex[v] = translate_vertex(&t, v);
        if (closes_loop(graph, v))
            open_loops[depth++] = v;
        while (depth > 0 && vertices[open_loops[depth - 1]].in[1].from <= v) {
            const uint32_t head = open_loops[--depth];
            emtb_close_loop(b, t.op_of_vertex[head], along(&t, vertices[head].in[1]));
        }
    }
    const uint32_t non_empty = along(&t, graph->last);
    return emtb_op_either(b, non_empty, along(&t, (struct edge){ENTRY, graph->null}));
}

const struct stream_program *emtb_stream_program(struct arena *arena, struct arena *work,
                                                 const struct graph *graph, size_t set_count,
                                                 const struct symbols *symbols, uint8_t terminator,
                                                 bool crlf)
{
    struct builder *b = emtb_start_program(arena, work, set_count, symbols, terminator);
    const uint32_t ends = translate(b, graph);
    /* If every line matches, it does not matter where. */
    return emtb_finish_program(b, &ends, 1, graph->null == ALWAYS ? NEVER : graph->null, crlf);
}

const struct stream_program *emtb_starts_program(struct arena *arena, struct arena *work,
                                                 const struct graph *graph, size_t set_count,
                                                 const struct symbols *symbols, uint8_t terminator,
                                                 bool crlf)
{
    struct builder *b = emtb_start_program(arena, work, set_count, symbols, terminator);
    b->program->is_backward = true;
    const uint32_t starts = translate(b, emtb_reversal(work, graph));
    return emtb_finish_program(b, &starts, 1, graph->null, crlf);
}
