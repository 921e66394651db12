#include "engine/stream/chain.h"

#include "engine/stream/builder.h"
#include "engine/stream/reversal.h"

enum {
    MAX_FIXED = BLOCK / 8, /* characters in the shortest match */
    VARIOUS = MAX_FIXED + 1,
    MAX_PARTS = 2 * MAX_FIXED
};

/* A link, if its length is VARIOUS. */
struct part {
    const struct node *node;
    size_t length;
};

struct parts {
    struct arena *work;
    LIST(struct part) list;
    size_t link_count;
    size_t shortest;
};

static bool is_plain_product(const struct node *node)
{
    return node->kind == NODE_PRODUCT && node->range_count == 0;
}

/* NULL unless the node is a repeat of one set. */
static const struct node *repeated_set(const struct node *node)
{
    if (node->kind != NODE_REPEAT)
        return NULL;
    do
        node = node->children[0];
    while (is_plain_product(node) && node->child_count == 1);
    return node->kind == NODE_SET ? node : NULL;
}

static size_t length_of(const struct node *node)
{
    if (node->kind == NODE_SET || node->kind == NODE_ASSERTION)
        return node->kind == NODE_SET;
    if (node->kind == NODE_REPEAT) {
        const size_t each = node->min == node->max ? length_of(node->children[0]) : 0;
        return each == 0 ? VARIOUS : smaller(each * smaller(node->min, VARIOUS), VARIOUS);
    }
    if (node->kind != NODE_UNION && !is_plain_product(node))
        return VARIOUS;
    size_t length = length_of(node->children[0]);
    for (size_t k = 1; k < node->child_count && length < VARIOUS; k++) {
        const size_t next = length_of(node->children[k]);
        length = node->kind == NODE_PRODUCT ? length + next : next == length ? length : VARIOUS;
    }
    return smaller(length, VARIOUS);
}

static bool list_parts(struct parts *parts, const struct node *node)
{
    const size_t length = is_plain_product(node) ? VARIOUS : length_of(node);
    if (length < VARIOUS || repeated_set(node)) {
        PUSH(parts->work, parts->list, (struct part){node, length});
        parts->link_count += length == VARIOUS;
        parts->shortest += length == VARIOUS ? smaller(node->min, VARIOUS) : length;
        return parts->link_count <= MAX_LINKS && parts->shortest <= MAX_FIXED &&
               parts->list.count <= MAX_PARTS;
    }
    const bool copies = node->kind == NODE_REPEAT && node->min == node->max && node->min > 0;
    bool listed = copies || is_plain_product(node);
    for (size_t k = 0; listed && k < (copies ? node->min : node->child_count); k++)
        listed = list_parts(parts, node->children[copies ? 0 : k]);
    return listed;
}

/* Reads a link, or a node of fixed length, backwards. */
static uint32_t read_back(struct builder *b, const struct node *node, uint32_t from)
{
    if (node->kind == NODE_SET)
        return emtb_op_repeat(b, from, node->set, 1, 1);
    if (node->kind == NODE_ASSERTION)
        return emtb_op_where(b, from, reversed_condition(node->when));
    if (repeated_set(node))
        return emtb_op_repeat(b, from, repeated_set(node)->set, node->min, node->max);
    const bool copies = node->kind == NODE_REPEAT;
    uint32_t reached = node->kind == NODE_UNION ? NOWHERE : from;
    for (size_t k = copies ? node->min : node->child_count; k-- > 0;)
        reached = node->kind == NODE_UNION
                      ? emtb_op_either(b, reached, read_back(b, node->children[k], from))
                      : read_back(b, node->children[copies ? 0 : k], reached);
    return reached;
}

const struct chain *emtb_chain(struct arena *arena, struct arena *work, const struct tree *tree,
                               bool in_perls_order, const struct symbols *symbols,
                               uint8_t terminator, bool crlf)
{
    struct parts parts = {.work = work};
    if (!list_parts(&parts, tree->root) || parts.shortest == 0)
        return NULL;
    struct chain *chain = NEW(arena, struct chain, 1);
    struct builder *b = emtb_start_program(arena, work, tree->sets.count, symbols, terminator);
    b->program->is_backward = true;
    chain->link_count = parts.link_count;

    uint32_t results[1 + MAX_LINKS] = {EVERYWHERE};
    size_t *gap = &chain->tail;
    for (size_t p = parts.list.count, index = parts.link_count; p-- > 0;) {
        const struct node *node = parts.list.items[p].node;
        if (parts.list.items[p].length < VARIOUS) {
            *gap += parts.list.items[p].length;
        } else {
            results[index--] = results[0];
            chain->links[index] = (struct link){
                .min = node->min,
                .max = smaller(node->max, BLOCK),
                .class = emtb_class_source(b, repeated_set(node)->set),
                .lazy = in_perls_order && node->lazy,
                .has_rest = results[0] != EVERYWHERE,
            };
            gap = &chain->links[index].gap;
        }
        results[0] = read_back(b, node, results[0]);
    }
    const struct link *first = &chain->links[0];
    chain->is_run = chain->link_count == 1 && chain->tail == 0 && first->gap <= 1 &&
                    first->max == BLOCK && !first->lazy;
    chain->program = emtb_finish_program(b, results, 1 + chain->link_count, NEVER, crlf);
    return chain;
}

struct chain_scratch *emtb_chain_scratch(struct arena *arena, const struct chain *chain)
{
    struct chain_scratch *scratch = NEW(arena, struct chain_scratch, 1);
    scratch->links = NEW(arena, struct link_streams, chain->link_count);
    scratch->stream = emtb_stream_scratch(arena, chain->program);
    return scratch;
}
