#include "constructions/continuation.h"

enum {
    EMPTY_LIST = 0
};

struct cell {
    uint32_t factor;
    uint32_t rest;
};

struct reader {
    const struct zpc *zpc;
    struct unparser *unparser;
    struct continuations *continuations;
    struct writer text; /* of the factor in hand */
};

static uint32_t read_from(struct reader *r, uint32_t index, uint32_t after);

static uint32_t prepend_text(struct reader *r, uint32_t rest)
{
    struct workspace *space = r->zpc->pattern->space;
    const struct cell cell = {
        emtb_number(space, &r->continuations->factors, r->text.bytes, r->text.length), rest};
    r->text.length = 0;
    return emtb_number(space, &r->continuations->lists, &cell, sizeof cell);
}

/* Under tiling, a word that has read something may pass over factors that do not match the empty
 * word on their own. So what remains of a product gets the empty word added. */
static void write_remainder(struct reader *r, const struct zpc_node *here)
{
    const struct null_table *table = r->zpc->pattern->nulls.tables[here->node->id];
    const bool exact =
        !table || here->null == emtb_null_of_run(table, here->passed + 1, table->factor_count);
    emtb_write(&r->text, exact || here->null == ALWAYS ? "" : "(");
    emtb_unparse_product(r->unparser, &r->text, here->node, here->passed);
    if (!exact && here->null == ALWAYS) {
        emtb_write(&r->text, "?");
    } else if (!exact) {
        emtb_write(&r->text, "|");
        emtb_spell_condition(&r->unparser->speller, &r->text, here->null, ALWAYS);
        emtb_write(&r->text, ")");
    }
}

/* What a node of a comb stands for, followed by after. from_son is the same for its left son, and
 * serves where the node is plain concatenation. */
static uint32_t from_comb_node(struct reader *r, const struct zpc_node *here, uint32_t from_son,
                               uint32_t after)
{
    const struct node *node = here->node;
    if (node->kind == NODE_PRODUCT) {
        if (!emtb_has_range_after(node, here->passed))
            return from_son;
        write_remainder(r, here);
    } else {
        const uint32_t min = fewest_left(node, here->passed);
        const uint32_t max = most_left(node, here->passed);
        if (min == 1 && max == 1 && here->son && !r->zpc->nodes.items[here->son].sibling)
            return from_son;
        emtb_unparse_repeat(r->unparser, &r->text, node->children[0], min, max);
    }
    return prepend_text(r, after);
}

/* A comb may be long, so this goes to its end and climbs back without recursion. */
static uint32_t read_comb(struct reader *r, uint32_t head, uint32_t after)
{
    const struct zpc_node *nodes = r->zpc->nodes.items;
    uint32_t index = head;
    uint32_t right = nodes[nodes[index].son].sibling;
    for (; right && nodes[right].passed > 0; right = nodes[nodes[index].son].sibling)
        index = right;

    uint32_t linked = after; /* what the left son's follow link leads to */
    if (right) {
        linked = read_from(r, right, after);
    } else if (nodes[nodes[index].son].follow == index) {
        emtb_unparse_repeat(r->unparser, &r->text, nodes[head].node->children[0], 0, UNBOUNDED);
        linked = prepend_text(r, after);
    }
    for (;; index = nodes[index].parent) {
        linked = from_comb_node(r, &nodes[index], read_from(r, nodes[index].son, linked), after);
        if (index == head)
            return linked;
    }
}

/* Gives each position under the node its continuation, when the node's own is after. Returns the
 * list that a follow link to the node leads to: its subexpression, then after. */
static uint32_t read_from(struct reader *r, uint32_t index, uint32_t after)
{
    const struct zpc_node *nodes = r->zpc->nodes.items;
    const struct node *node = nodes[index].node;
    if (!node || (node->kind == NODE_ASSERTION && node->when == ALWAYS))
        return after;
    if (is_comb(node))
        return nodes[index].son ? read_comb(r, index, after) : after;
    if (node->kind == NODE_SET)
        r->continuations->of_state[nodes[index].position] = after;
    for (uint32_t son = nodes[index].son; son; son = nodes[son].sibling)
        (void)read_from(r, son, after);
    emtb_unparse(r->unparser, &r->text, node);
    return prepend_text(r, after);
}

const struct continuations *emtb_continuations(const struct zpc *zpc, struct unparser *unparser)
{
    struct workspace *space = zpc->pattern->space;
    struct continuations *continuations = NEW(&space->arena, struct continuations, 1);
    continuations->of_state = NEW(&space->arena, uint32_t, zpc->pattern->position_count + 1);
    (void)emtb_number(space, &continuations->lists, "", 0);
    struct reader reader = {zpc, unparser, continuations, emtb_scratch_writer(space)};
    continuations->of_state[0] = read_from(&reader, 0, EMPTY_LIST);
    return continuations;
}

void emtb_write_continuation(const struct continuations *continuations, struct writer *out,
                             size_t state)
{
    uint32_t list = continuations->of_state[state];
    emtb_write(out, list == EMPTY_LIST ? "()" : "");
    while (list != EMPTY_LIST) {
        const struct cell *cell = continuations->lists.keys.items[list].bytes;
        const struct numbered factor = continuations->factors.keys.items[cell->factor];
        emtb_write_bytes(out, factor.bytes, factor.length);
        list = cell->rest;
    }
}
