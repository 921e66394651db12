/* Each node is built from the edge that enters it and returns the edge by which its non-empty
 * words leave. Empty words never travel through a node: its parent routes them around it, under
 * the node's Null. That is what lets a bar forbid them. */
#include "automata/glushkov.h"

#include <string.h>

#include "automata/extent.h"

struct builder {
    struct arena *arena;
    struct graph *graph;
    struct nulls nulls;
    enum graph_form form;
    bool *reads; /* by node id */
};

static struct edge build(struct builder *b, const struct node *node, struct edge in,
                         uint32_t parent, size_t rank);

static struct edge add_vertex(struct builder *b, struct vertex vertex)
{
    PUSH(b->arena, b->graph->vertices, vertex);
    return (struct edge){(uint32_t)b->graph->vertices.count - 1, ALWAYS};
}

static struct edge add_junction(struct builder *b, struct edge one, struct edge other)
{
    return add_vertex(b, (struct vertex){.kind = VERTEX_JUNCTION, .in = {one, other}});
}

static struct edge add_position(struct builder *b, struct edge in, uint32_t set, uint32_t min,
                                uint32_t max)
{
    return add_vertex(b, (struct vertex){VERTEX_POSITION, {in, no_edge}, set, min, max});
}

static struct edge only_when(struct edge edge, condition when)
{
    return (struct edge){edge.from, edge.when & when};
}

static struct edge join(struct builder *b, struct edge one, struct edge other)
{
    if (one.when == NEVER)
        return other;
    if (other.when == NEVER)
        return one;
    if (one.from == other.from)
        return (struct edge){one.from, one.when | other.when};
    return add_junction(b, one, other);
}

/* A balanced tree, so that no path through it is long. */
static struct edge join_all(struct builder *b, const struct edge *edges, size_t count)
{
    if (count <= 1)
        return count ? edges[0] : no_edge;
    const struct edge left = join_all(b, edges, count / 2);
    return join(b, left, join_all(b, edges + count / 2, count - count / 2));
}

static struct edge build_union(struct builder *b, const struct node *node, struct edge in,
                               uint32_t site)
{
    struct edge *outs = NEW(b->arena, struct edge, node->child_count);
    for (size_t k = 0; k < node->child_count; k++)
        outs[k] = build(b, node->children[k], in, site, k);
    return join_all(b, outs, node->child_count);
}

/* A plain concatenation so far: the way in past all its factors, and the way out of them. */
struct frontier {
    struct edge passed;
    struct edge out;
};

static void extend(struct builder *b, struct frontier *frontier, struct edge out, condition null)
{
    frontier->passed = only_when(frontier->passed, null);
    frontier->out = join(b, out, only_when(frontier->out, null));
}

static struct edge build_product(struct builder *b, const struct node *node, struct edge in,
                                 uint32_t site)
{
    struct frontier frontier = {in, no_edge};
    for (size_t k = 0; k < node->child_count; k++) {
        const struct node *factor = node->children[k];
        const struct edge out = build(b, factor, join(b, frontier.out, frontier.passed), site, k);
        extend(b, &frontier, out, b->nulls.of_node[factor->id]);
    }
    return frontier.out;
}

static struct edge build_repeat(struct builder *b, const struct node *node, struct edge in,
                                uint32_t site)
{
    const struct node *child = node->children[0];
    const size_t copies = copies_of(node, b->reads[child->id]);
    if (b->form == GRAPH_COUNTED && child->kind == NODE_SET && copies > 0)
        return add_position(b, in, child->set, node->min ? node->min : 1, node->max);

    /* Copies are alike, so those that a word may leave out can be the last ones. */
    const condition null = b->nulls.of_node[child->id];
    const size_t required = null == ALWAYS ? 0 : smaller(node->min, copies);
    struct edge *outs = NEW(b->arena, struct edge, copies + 1);
    size_t out_count = 0;
    struct frontier frontier = {in, no_edge};
    for (size_t k = 0; k < copies; k++) {
        const bool loops = node->max == UNBOUNDED && k + 1 == copies;
        struct edge entry = join(b, frontier.out, frontier.passed);
        if (loops)
            entry = add_junction(b, entry, no_edge);
        const struct edge out = build(b, child, entry, site, k);
        if (loops)
            b->graph->vertices.items[entry.from].in[1] = out;
        extend(b, &frontier, out, k < required ? null : NEVER);
        if (k + 1 >= required)
            outs[out_count++] = frontier.out;
    }
    return join_all(b, outs, out_count);
}

/* A product with a Null table. Gap j, after factor j, is reached from the end of each factor k for
 * which k+1...j may be skipped. Listing those is quadratic, so a gap is put together from earlier
 * gaps that it contains, and from aligned blocks of factors where bars leave no such gap. */
struct gaps {
    const struct null_table *table;
    uint64_t *ends;      /* the factors that have a way out */
    uint64_t *wanted;    /* those that the gap in hand still lacks */
    struct edge *outs;   /* by factor */
    struct edge *blocks; /* the 2^t factors from a multiple i of 2^t are at i + 2^(t-1) */
    struct edge *by_layer[CONTEXT_COUNT];
};

static struct edge block_of(struct builder *b, struct gaps *gaps, size_t first, size_t size)
{
    if (size == 1)
        return gaps->outs[first];
    struct edge *block = &gaps->blocks[first + size / 2];
    if (block->when == NEVER) {
        const struct edge left = block_of(b, gaps, first, size / 2);
        *block = join(b, left, block_of(b, gaps, first + size / 2, size / 2));
    }
    return *block;
}

/* The size of the largest aligned block that ends at factor k and lies within the row. */
static size_t block_size(const uint64_t *row, size_t k)
{
    const size_t aligned = (k + 1) & ~k;
    size_t run = 1;
    while (run < aligned && bit_test(row, k - run))
        run++;
    return bit_at(highest_bit(run));
}

static bool contains(const struct gaps *gaps, const uint64_t *row, const uint64_t *other,
                     size_t words)
{
    for (size_t w = words; w-- > 0;)
        if (other[w] & gaps->ends[w] & ~row[w])
            return false;
    return true;
}

static struct edge cover_gap(struct builder *b, struct gaps *gaps, size_t layer, size_t j)
{
    const size_t row_words = gaps->table->row_words;
    const uint64_t *rows = gaps->table->layers[layer].skip;
    const uint64_t *row = rows + j * row_words;
    for (size_t w = 0; w <= j / 64; w++)
        gaps->wanted[w] = row[w] & gaps->ends[w];
    bit_clear(gaps->wanted, j);

    struct edge gap = no_edge;
    for (size_t w = j / 64 + 1; w-- > 0;) {
        while (gaps->wanted[w]) {
            const size_t k = 64 * w + highest_bit(gaps->wanted[w]);
            const uint64_t *earlier = rows + k * row_words;
            if (contains(gaps, row, earlier, w + 1)) {
                gap = join(b, gap, gaps->by_layer[layer][k]);
                for (size_t v = 0; v <= w; v++)
                    gaps->wanted[v] &= ~earlier[v];
            } else {
                const size_t size = block_size(row, k);
                gap = join(b, gap, block_of(b, gaps, k + 1 - size, size));
                for (size_t i = 0; i < size; i++)
                    bit_clear(gaps->wanted, k - i);
            }
        }
    }
    return join(b, gaps->outs[j], gap);
}

static struct edge build_gap(struct builder *b, struct gaps *gaps, size_t j)
{
    const struct null_table *table = gaps->table;
    const size_t offset = j * table->row_words;
    struct edge gap = no_edge;
    for (size_t layer = 0; layer < table->layer_count; layer++) {
        size_t twin = 0;
        while (twin < layer &&
               memcmp(table->layers[twin].skip + offset, table->layers[layer].skip + offset,
                      table->row_words * sizeof(uint64_t)) != 0)
            twin++;
        gaps->by_layer[layer][j] =
            twin < layer ? gaps->by_layer[twin][j] : cover_gap(b, gaps, layer, j);
        gap = join(b, gap, only_when(gaps->by_layer[layer][j], table->layers[layer].contexts));
    }
    return gap;
}

static struct edge build_ranged(struct builder *b, const struct node *node, struct edge in,
                                uint32_t site)
{
    const struct null_table *table = b->nulls.tables[node->id];
    const size_t count = node->child_count;
    struct gaps gaps = {
        .table = table,
        .ends = NEW(b->arena, uint64_t, table->row_words),
        .wanted = NEW(b->arena, uint64_t, table->row_words),
        .outs = NEW(b->arena, struct edge, count + 1),
        .blocks = NEW(b->arena, struct edge, count + 1),
    };
    for (size_t layer = 0; layer < table->layer_count; layer++)
        gaps.by_layer[layer] = NEW(b->arena, struct edge, count + 1);

    struct edge gap = no_edge;
    for (size_t k = 1; k <= count; k++) {
        const struct edge entry = join(b, gap, only_when(in, emtb_skip_of_run(table, 1, k - 1)));
        gaps.outs[k] = build(b, node->children[k - 1], entry, site, k - 1);
        if (gaps.outs[k].when != NEVER)
            bit_set(gaps.ends, k);
        gap = build_gap(b, &gaps, k);
    }
    return gap;
}

static struct edge build(struct builder *b, const struct node *node, struct edge in,
                         uint32_t parent, size_t rank)
{
    const uint32_t site = (uint32_t)b->graph->sites.count;
    if (b->form == GRAPH_UNROLLED)
        PUSH(b->arena, b->graph->sites,
             (struct site){node, parent, (uint32_t)rank, (uint32_t)b->graph->vertices.count});
    switch (node->kind) {
    case NODE_SET:
        return add_position(b, in, node->set, 1, 1);
    case NODE_UNION:
        return build_union(b, node, in, site);
    case NODE_PRODUCT:
        return b->nulls.tables[node->id] ? build_ranged(b, node, in, site)
                                         : build_product(b, node, in, site);
    case NODE_REPEAT:
        return build_repeat(b, node, in, site);
    default:
        return no_edge;
    }
}

struct graph *emtb_glushkov(struct arena *arena, const struct tree *tree, struct nulls nulls,
                            enum graph_form form)
{
    struct graph *graph = NEW(arena, struct graph, 1);
    struct builder b = {arena, graph, nulls, form, NEW(arena, bool, tree->node_count)};
    const struct extent extent = emtb_extent(tree->root, b.reads);
    emtb_check_extent(arena->failure, extent);

    const struct edge entry = add_vertex(&b, (struct vertex){.kind = VERTEX_ENTRY});
    graph->last = build(&b, tree->root, entry, NO_SITE, 0);
    graph->null = nulls.of_node[tree->root->id];
    graph->position_count = extent.positions;
    return graph;
}
