#include "support/naive/terms.h"

#include "base/bits.h"

enum {
    MAX_COST = 1000000
};

struct unroller {
    struct arena *arena;
    emtb_null_rule rule;
    size_t cost;
};

static emtb_mark mark_of_run(const struct node *product, size_t i, size_t j)
{
    for (size_t r = 0; r < product->range_count; r++)
        if (product->ranges[r].first == i + 1 && product->ranges[r].last == j)
            return product->ranges[r].mark;
    return EMTB_MARK_NONE;
}

static condition some_split(const struct term *product, const condition *table, size_t i, size_t j)
{
    condition when = NEVER;
    for (size_t k = i + 1; k < j; k++)
        when |= table[run(product, i, k)] & table[run(product, k, j)];
    return when;
}

static condition null_of_run(const struct term *product, const condition *nulls, size_t i, size_t j,
                             emtb_null_rule rule)
{
    const emtb_mark mark = mark_of_run(product->node, i, j);
    if (mark == EMTB_MARK_BAR)
        return NEVER;
    if (mark == EMTB_MARK_TILDE)
        return rule == EMTB_NULL_ENDS ? product->parts[i].null & product->parts[j - 1].null
                                      : ALWAYS;
    return j == i + 1 ? product->parts[i].null : some_split(product, nulls, i, j);
}

static void fill_runs(struct unroller *unroller, struct term *product)
{
    const size_t n = product->count;
    condition *nulls = NEW(unroller->arena, condition, (n + 1) * (n + 1));
    condition *skips = NEW(unroller->arena, condition, (n + 1) * (n + 1));
    for (size_t i = 0; i <= n; i++)
        skips[run(product, i, i)] = ALWAYS;
    for (size_t width = 1; width <= n; width++) {
        for (size_t i = 0, j = width; j <= n; i++, j++) {
            const size_t at = run(product, i, j);
            skips[at] = nulls[at] = null_of_run(product, nulls, i, j, unroller->rule);
            if (unroller->rule == EMTB_NULL_TILING)
                skips[at] |= some_split(product, skips, i, j);
        }
    }
    /* Under every rule, the empty word needs Null of the whole. */
    product->null = skips[run(product, 0, n)] = nulls[run(product, 0, n)];
    product->skips = skips;
}

static void add_cost(struct unroller *unroller, size_t steps)
{
    unroller->cost += steps;
    if (unroller->cost > MAX_COST)
        emtb_fail(unroller->arena->failure, EMTB_ERROR_LIMIT, 0, "too large");
}

static void build(struct unroller *unroller, struct term *term, const struct node *node)
{
    const bool repeats = node->kind == NODE_REPEAT;
    const bool loops = repeats && node->max == UNBOUNDED;
    const size_t cost_before = unroller->cost;
    term->node = node;
    term->count = !repeats ? node->child_count : loops ? larger(node->min, 1) : node->max;
    add_cost(unroller, term->count);
    term->parts = NEW(unroller->arena, struct term, term->count);

    term->plain = node->kind <= NODE_GROUP;
    condition all = ALWAYS;
    condition any = NEVER;
    for (size_t k = 0; k < term->count; k++) {
        struct term *part = &term->parts[k];
        build(unroller, part, node->children[repeats ? 0 : k]);
        part->loops = loops && k + 1 == term->count;
        if (repeats && k >= node->min)
            part->null = ALWAYS;
        term->plain &= part->plain;
        all &= part->null;
        any |= part->null;
    }
    if (node->kind == NODE_ASSERTION) {
        term->null = node->when;
    } else if (node->kind == NODE_PRODUCT && node->range_count) {
        add_cost(unroller, term->count * term->count / 2);
        /* Such factors are looked at twice: to read them, and to pass over them. */
        add_cost(unroller, term->plain ? 0 : unroller->cost - cost_before);
        fill_runs(unroller, term);
    } else {
        term->null = node->kind == NODE_SET || node->kind == NODE_UNION ? any : all;
    }
}

struct terms unroll(struct arena *arena, const struct tree *tree, emtb_null_rule rule)
{
    struct unroller unroller = {arena, rule, 1};
    struct term root = {0};
    build(&unroller, &root, tree->root);
    return (struct terms){root, unroller.cost};
}
