#include "automata/null.h"

#include <string.h>

#include "base/bits.h"

/* One layer in the making. The marks are laid out as the layer's rows are. */
struct emtb_product {
    const struct node *node;
    const condition *of_node;
    unsigned context;
    size_t row_words;
    const uint64_t *tildes;
    const uint64_t *bars;
    uint64_t *null;
};

static bool is_run(const emtb_product *product, size_t first, size_t last)
{
    return first >= 1 && first <= last && last <= product->node->child_count;
}

static bool run_bit(const uint64_t *rows, size_t row_words, size_t first, size_t last)
{
    return bit_test(rows + last * row_words, first - 1);
}

size_t emtb_product_factors(const emtb_product *product)
{
    return product->node->child_count;
}

emtb_mark emtb_product_mark(const emtb_product *product, size_t first, size_t last)
{
    if (!is_run(product, first, last))
        return EMTB_MARK_NONE;
    if (run_bit(product->tildes, product->row_words, first, last))
        return EMTB_MARK_TILDE;
    return run_bit(product->bars, product->row_words, first, last) ? EMTB_MARK_BAR : EMTB_MARK_NONE;
}

bool emtb_product_base(const emtb_product *product, size_t factor)
{
    return is_run(product, factor, factor) &&
           holds(product->of_node[product->node->children[factor - 1]->id], product->context);
}

bool emtb_product_null(const emtb_product *product, size_t first, size_t last)
{
    return is_run(product, first, last) && run_bit(product->null, product->row_words, first, last);
}

/* ORs the first count words of other into row. The first *full words of row are all ones and need
 * nothing, which makes dense tables, otherwise the slowest, nearly quadratic. */
static void merge_row(uint64_t *row, const uint64_t *other, size_t count, size_t *full)
{
    for (size_t w = *full; w < count; w++)
        row[w] |= other[w];
    while (*full < count && row[*full] == UINT64_MAX)
        ++*full;
}

/* Settles the runs that end at last, shortest first. When k+1...last turns out to have Null, so
 * does every run that has Null and ends at k, extended to last: that is one OR of row k. */
static void fill_row(const emtb_product *product, emtb_null_rule rule, size_t last)
{
    const size_t words = product->row_words;
    uint64_t *row = product->null + last * words;
    const uint64_t *tildes = product->tildes + last * words;
    const uint64_t *bars = product->bars + last * words;
    size_t full = 0;

    if (emtb_product_base(product, last))
        bit_set(row, last - 1);
    for (size_t w = words_for(last); w-- > 0;) {
        uint64_t unsettled = bits_below(last - 64 * w);
        for (uint64_t open = 0; (open = (row[w] | tildes[w]) & unsettled) != 0;) {
            const size_t k = 64 * w + highest_bit(open);
            unsettled = bit_at(k) - 1;
            const bool fails_ends =
                rule == EMTB_NULL_ENDS && bit_test(tildes, k) &&
                !(emtb_product_base(product, k + 1) && emtb_product_base(product, last));
            if (bit_test(bars, k) || fails_ends) {
                bit_clear(row, k);
            } else {
                bit_set(row, k);
                merge_row(row, product->null + k * words, w + 1, &full);
            }
        }
    }
}

static void ask_row(const emtb_product *product, const emtb_options *options, size_t last)
{
    for (size_t first = last; first > 0; first--)
        if (options->null_function(options->null_context, product, first, last))
            bit_set(product->null + last * product->row_words, first - 1);
}

/* The runs that can be cut into runs with Null: a transitive closure. */
static uint64_t *tile(struct arena *arena, const struct null_table *table, const uint64_t *null)
{
    const size_t words = table->row_words;
    uint64_t *skip = NEW(arena, uint64_t, (table->factor_count + 1) * words);
    for (size_t last = 0; last <= table->factor_count; last++) {
        uint64_t *row = skip + last * words;
        size_t full = 0;
        for (size_t k = last; k-- > 0;)
            if (bit_test(null + last * words, k) && !bit_test(row, k))
                merge_row(row, skip + k * words, k / 64 + 1, &full);
        bit_set(row, last);
    }
    return skip;
}

/* The contexts in which every factor has the base that it has in this one. */
static condition contexts_alike(const struct node *product, const condition *of_node,
                                unsigned context)
{
    condition alike = ALWAYS;
    for (size_t k = 0; k < product->child_count; k++) {
        const condition base = of_node[product->children[k]->id];
        alike &= holds(base, context) ? base : (condition)~base;
    }
    return alike;
}

const struct null_table *emtb_null_table(struct arena *arena, const struct node *product,
                                         const condition *of_node, const emtb_options *options)
{
    struct null_table *table = NEW(arena, struct null_table, 1);
    table->factor_count = product->child_count;
    table->row_words = words_for(product->child_count + 1);
    const size_t words = table->row_words;
    const size_t size = (table->factor_count + 1) * words;
    const bool ask = options->null_function && product->range_count > 0;

    uint64_t *tildes = NEW(arena, uint64_t, size);
    uint64_t *bars = NEW(arena, uint64_t, size);
    for (size_t r = 0; r < product->range_count; r++) {
        const struct range range = product->ranges[r];
        bit_set((range.mark == EMTB_MARK_BAR ? bars : tildes) + range.last * words,
                range.first - 1);
    }

    condition done = NEVER;
    for (unsigned context = 0; context < CONTEXT_COUNT; context++) {
        if (holds(done, context))
            continue;
        struct null_layer *layer = &table->layers[table->layer_count++];
        layer->contexts = contexts_alike(product, of_node, context);
        layer->null = NEW(arena, uint64_t, size);
        done |= layer->contexts;

        const emtb_product state = {product, of_node, context, words, tildes, bars, layer->null};
        for (size_t last = 0; last <= table->factor_count; last++) {
            if (ask)
                ask_row(&state, options, last);
            else
                fill_row(&state, options->null_rule, last);
            bit_set(layer->null + last * words, last);
        }
        const bool tiling = !ask && options->null_rule == EMTB_NULL_TILING;
        layer->skip = tiling ? tile(arena, table, layer->null) : layer->null;
    }
    return table;
}

static condition look_up(const struct null_table *table, bool skip, size_t first, size_t last)
{
    condition when = NEVER;
    for (size_t l = 0; l < table->layer_count; l++) {
        const struct null_layer *layer = &table->layers[l];
        if (run_bit(skip ? layer->skip : layer->null, table->row_words, first, last))
            when |= layer->contexts;
    }
    return when;
}

condition emtb_null_of_run(const struct null_table *table, size_t first, size_t last)
{
    return look_up(table, false, first, last);
}

condition emtb_skip_of_run(const struct null_table *table, size_t first, size_t last)
{
    return look_up(table, true, first, last);
}

static bool needs_table(const struct node *product, const emtb_options *options)
{
    return product->range_count > 0 && (options->null_function || !is_marked_whole(product));
}

static condition null_of_product(struct arena *arena, const struct node *product,
                                 struct nulls nulls, const emtb_options *options)
{
    const size_t count = product->child_count;
    if (needs_table(product, options)) {
        if (!nulls.tables[product->id])
            nulls.tables[product->id] = emtb_null_table(arena, product, nulls.of_node, options);
        return emtb_null_of_run(nulls.tables[product->id], 1, count);
    }
    if (product->range_count == 0) {
        condition all = ALWAYS;
        for (size_t k = 0; k < count; k++)
            all &= nulls.of_node[product->children[k]->id];
        return all;
    }
    if (product->ranges[0].mark == EMTB_MARK_BAR)
        return NEVER;
    if (options->null_rule != EMTB_NULL_ENDS)
        return ALWAYS;
    return nulls.of_node[product->children[0]->id] &
           nulls.of_node[product->children[count - 1]->id];
}

static void fill_nulls(struct arena *arena, const struct node *node, struct nulls nulls,
                       const emtb_options *options)
{
    condition any = NEVER;
    for (size_t k = 0; k < node->child_count; k++) {
        fill_nulls(arena, node->children[k], nulls, options);
        any |= nulls.of_node[node->children[k]->id];
    }
    condition null = any;
    if (node->kind == NODE_ASSERTION)
        null = node->when;
    else if (node->kind == NODE_PRODUCT)
        null = null_of_product(arena, node, nulls, options);
    else if (node->kind == NODE_REPEAT ? node->min == 0
                                       : node->kind > NODE_GROUP && node->kind != NODE_ATOMIC)
        null = ALWAYS;
    nulls.of_node[node->id] = null;
}

struct nulls emtb_nulls_again(struct arena *arena, const struct tree *tree,
                              const emtb_options *options, struct nulls known)
{
    const struct nulls nulls = {NEW(arena, condition, tree->node_count),
                                NEW(arena, const struct null_table *, tree->node_count),
                                tree->node_count};
    if (known.node_count > 0)
        memcpy(nulls.tables, known.tables, known.node_count * sizeof *known.tables);
    fill_nulls(arena, tree->root, nulls, options);
    return nulls;
}

struct nulls emtb_nulls_of_tree(struct arena *arena, const struct tree *tree,
                                const emtb_options *options)
{
    return emtb_nulls_again(arena, tree, options, (struct nulls){0});
}
