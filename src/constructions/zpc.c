#include "constructions/zpc.h"

struct builder {
    struct arena *arena;
    struct zpc *zpc;
    uint32_t *youngest_sons; /* by site: the last son so far of the site's last node so far */
    uint32_t *tails;         /* by site: that node */
};

static uint32_t add_node(struct builder *b, const struct node *node, uint32_t passed)
{
    PUSH(b->arena, b->zpc->nodes,
         (struct zpc_node){.node = node,
                           .passed = passed,
                           .follow = NO_LINK,
                           .first_mark = ALWAYS,
                           .last_mark = ALWAYS});
    return (uint32_t)b->zpc->nodes.count - 1;
}

static uint32_t add_son(struct builder *b, uint32_t site, const struct node *node, uint32_t passed)
{
    const uint32_t son = add_node(b, node, passed);
    struct zpc_node *nodes = b->zpc->nodes.items;
    nodes[son].parent = b->tails[site];
    if (b->youngest_sons[site])
        nodes[b->youngest_sons[site]].sibling = son;
    else
        nodes[b->tails[site]].son = son;
    b->youngest_sons[site] = son;
    return son;
}

static uint32_t add_site(struct builder *b, const struct site *site)
{
    if (site->parent == NO_SITE)
        return add_node(b, site->node, 0);
    const struct node *whole = b->zpc->pattern->graph->sites.items[site->parent].node;
    const bool last_factor = whole->kind == NODE_PRODUCT && site->rank + 1 == whole->child_count;
    if (is_comb(whole) && site->rank > 0 && (!last_factor || is_ranged(whole))) {
        b->tails[site->parent] = add_son(b, site->parent, whole, site->rank);
        b->youngest_sons[site->parent] = 0;
    }
    const uint32_t son = add_son(b, site->parent, site->node, 0);
    if (last_factor && is_ranged(whole))
        add_son(b, site->parent, NULL, 0);
    return son;
}

/* Sets the node's Null, and the marks and follow link of its sons, whose Null is known. */
static void link_sons(const struct zpc *zpc, uint32_t index)
{
    struct zpc_node *nodes = zpc->nodes.items;
    struct zpc_node *here = &nodes[index];
    const struct nulls nulls = zpc->pattern->nulls;
    here->null = here->node ? nulls.of_node[here->node->id] : ALWAYS;
    if (!is_comb(here->node) || !here->son)
        return;

    const struct null_table *table = nulls.tables[here->node->id];
    const size_t factor = here->passed + 1;
    struct zpc_node *left = &nodes[here->son];
    if (left->sibling) {
        struct zpc_node *right = &nodes[left->sibling];
        left->follow = left->sibling;
        left->last_mark = right->null;
        right->first_mark = table ? emtb_skip_of_run(table, factor, factor) : left->null;
    } else if (here->node->kind == NODE_REPEAT && here->node->max == UNBOUNDED) {
        left->follow = index;
    }
    if (here->passed == 0)
        return;
    if (table)
        here->null = emtb_skip_of_run(table, factor, table->factor_count);
    else if (here->node->kind == NODE_REPEAT && fewest_left(here->node, here->passed) == 0)
        here->null = ALWAYS;
    else
        here->null = left->null & left->last_mark;
}

static void add_ranges(struct builder *b, uint32_t head)
{
    const struct zpc_node *nodes = b->zpc->nodes.items;
    const struct node *product = nodes[head].node;
    const struct null_table *table = b->zpc->pattern->nulls.tables[product->id];
    uint32_t *comb = NEW(b->arena, uint32_t, product->child_count + 1);
    comb[0] = head;
    for (size_t k = 1; k <= product->child_count; k++)
        comb[k] = nodes[nodes[comb[k - 1]].son].sibling;
    for (size_t r = 0; r < product->range_count; r++) {
        const struct range range = product->ranges[r];
        const condition null =
            table ? emtb_null_of_run(table, range.first, range.last) : nodes[head].null;
        PUSH(b->arena, b->zpc->ranges,
             (struct zpc_range){comb[range.first - 1], comb[range.last], range, null});
    }
}

struct zpc emtb_zpc(const struct linearized *pattern)
{
    struct arena *arena = &pattern->space->arena;
    const size_t site_count = pattern->graph->sites.count;
    struct zpc zpc = {.pattern = pattern};
    struct builder b = {arena, &zpc, NEW(arena, uint32_t, site_count),
                        NEW(arena, uint32_t, site_count)};
    uint32_t position = 0;
    for (size_t s = 0; s < site_count; s++) {
        const struct site *site = &pattern->graph->sites.items[s];
        b.tails[s] = add_site(&b, site);
        if (site->node->kind == NODE_SET)
            zpc.nodes.items[b.tails[s]].position = ++position;
    }
    for (uint32_t index = (uint32_t)zpc.nodes.count; index-- > 0;)
        link_sons(&zpc, index);
    for (uint32_t index = 0; index < zpc.nodes.count; index++) {
        const struct zpc_node *here = &zpc.nodes.items[index];
        if (here->node && is_ranged(here->node) && here->passed == 0)
            add_ranges(&b, index);
    }
    return zpc;
}
