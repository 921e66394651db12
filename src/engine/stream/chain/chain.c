#include "engine/stream/chain/chain.h"

#include "engine/stream/builder.h"
#include "engine/stream/reversal.h"

enum {
    MAX_FIXED = BLOCK / 8, /* characters in the shortest match */
    VARIOUS = MAX_FIXED + 1,
    MAX_BEHIND = 64,
    MAX_PARTS = 2 * MAX_FIXED
};

struct parts {
    struct arena *work;
    LIST(const struct node *) nodes;
    const struct node *lookbehind;
    size_t link_count;
    size_t shortest;
    size_t hidden; /* of the shortest */
};

struct reader {
    struct builder *builder;
    LIST(struct extension) extensions;
};

static bool is_sequence(const struct node *node)
{
    return node->kind == NODE_GROUP || is_plain_product(node);
}

/* NULL unless the node is a repeat of one set. */
static const struct node *repeated_set(const struct node *node)
{
    if (node->kind != NODE_REPEAT)
        return NULL;
    do
        node = node->children[0];
    while (is_sequence(node) && node->child_count == 1);
    return node->kind == NODE_SET ? node : NULL;
}

/* VARIOUS also for a node with lookaround, tildes or bars. */
static size_t length_of(const struct node *node)
{
    if (node->kind == NODE_SET || node->kind == NODE_ASSERTION)
        return node->kind == NODE_SET;
    if (node->kind == NODE_REPEAT) {
        const size_t each = node->min == node->max ? length_of(node->children[0]) : 0;
        return each == 0 ? VARIOUS : smaller(each * smaller(node->min, VARIOUS), VARIOUS);
    }
    if (node->kind != NODE_UNION && !is_sequence(node))
        return VARIOUS;
    size_t length = length_of(node->children[0]);
    for (size_t k = 1; k < node->child_count && length < VARIOUS; k++) {
        const size_t next = length_of(node->children[k]);
        if (node->kind == NODE_UNION)
            length = next == length ? length : VARIOUS;
        else
            length += next;
    }
    return smaller(length, VARIOUS);
}

static bool is_link(const struct node *node)
{
    return repeated_set(node) && length_of(node) == VARIOUS;
}

static bool is_lookahead(const struct node *node)
{
    return node->kind == NODE_LOOK && !node->behind;
}

/* Whether read_back can do without a loop. */
static bool is_readable(const struct node *node)
{
    if (node->kind != NODE_UNION && !is_sequence(node) && !is_lookahead(node))
        return repeated_set(node) || length_of(node) < VARIOUS;
    bool readable = true;
    for (size_t k = 0; k < node->child_count && readable; k++)
        readable = is_readable(node->children[k]);
    return readable;
}

static bool add_part(struct parts *parts, const struct node *node, size_t least)
{
    PUSH(parts->work, parts->nodes, node);
    parts->link_count += is_link(node);
    parts->shortest += least;
    parts->hidden = node->kind == NODE_KEEP ? parts->shortest : parts->hidden;
    return parts->link_count <= MAX_LINKS && parts->shortest <= MAX_FIXED &&
           parts->nodes.count <= MAX_PARTS;
}

static bool list_parts(struct parts *parts, const struct node *node)
{
    if (node->kind == NODE_KEEP || is_lookahead(node))
        return (node->kind == NODE_KEEP || is_readable(node)) && add_part(parts, node, 0);
    if (node->kind == NODE_LOOK) {
        const size_t length = length_of(node->children[0]);
        const bool is_first = !parts->lookbehind && parts->shortest + parts->link_count == 0;
        parts->lookbehind = node;
        return is_first && length > 0 && length <= MAX_BEHIND;
    }
    if (is_link(node))
        return add_part(parts, node, smaller(node->min, VARIOUS));
    if (!is_sequence(node) && length_of(node) < VARIOUS)
        return add_part(parts, node, length_of(node));
    const bool copies = node->kind == NODE_REPEAT && node->min == node->max && node->min > 0;
    bool listed = copies || is_sequence(node);
    for (size_t k = 0; listed && k < (copies ? node->min : node->child_count); k++)
        listed = list_parts(parts, node->children[copies ? 0 : k]);
    return listed;
}

static uint32_t read_back(struct builder *b, const struct node *node, uint32_t from)
{
    if (node->kind == NODE_SET)
        return emtb_op_repeat(b, from, node->set, 1, 1);
    if (node->kind == NODE_ASSERTION)
        return emtb_op_where(b, from, reversed_condition(node->when));
    if (repeated_set(node))
        return emtb_op_repeat(b, from, repeated_set(node)->set, node->min, node->max);
    if (node->kind == NODE_LOOK)
        return emtb_op_both(b, from, read_back(b, node->children[0], EVERYWHERE), node->negated);
    const bool copies = node->kind == NODE_REPEAT;
    uint32_t reached = node->kind == NODE_UNION ? NOWHERE : from;
    for (size_t k = copies ? node->min : node->child_count; k-- > 0;)
        reached = node->kind == NODE_UNION
                      ? emtb_op_either(b, reached, read_back(b, node->children[k], from))
                      : read_back(b, node->children[copies ? 0 : k], reached);
    return reached;
}

/* Alternatives and lookahead are put one after another, which reaches no less far. */
static void add_extensions(struct reader *r, const struct node *node)
{
    const size_t length = length_of(node);
    if (length < VARIOUS)
        PUSH(r->builder->work, r->extensions,
             (struct extension){EDGE_SOURCE, .max = (uint32_t)length});
    else if (repeated_set(node))
        PUSH(r->builder->work, r->extensions,
             (struct extension){emtb_class_source(r->builder, repeated_set(node)->set),
                                .max = (uint32_t)smaller(node->max, BLOCK), .min = node->min});
    else
        for (size_t k = node->child_count; k-- > 0;)
            add_extensions(r, node->children[k]);
}

/* Fills in the links and where the shown match begins. */
static void lay_out_links(struct chain *chain, struct builder *b, const struct parts *parts,
                          bool in_perls_order)
{
    for (size_t p = 0; p < parts->nodes.count; p++) {
        const struct node *node = parts->nodes.items[p];
        if (node->kind == NODE_KEEP) {
            chain->hidden_links = chain->link_count;
            chain->hidden_gap = chain->tail;
        } else if (is_link(node)) {
            chain->links[chain->link_count++] = (struct link){
                .gap = chain->tail,
                .min = node->min,
                .max = smaller(node->max, BLOCK),
                .class = emtb_class_source(b, repeated_set(node)->set),
                .lazy = in_perls_order && node->lazy,
            };
            chain->tail = 0;
        } else if (node->kind != NODE_LOOK) {
            chain->tail += length_of(node);
        }
    }
    const struct link *first = &chain->links[0];
    chain->is_run = chain->link_count == 1 && chain->tail == 0 && first->gap <= 1 &&
                    first->max == BLOCK && !first->lazy &&
                    chain->hidden_links + chain->hidden_gap == 0;
}

const struct chain *emtb_chain(struct arena *arena, struct arena *work, const struct tree *tree,
                               bool in_perls_order, const struct symbols *symbols,
                               uint8_t terminator, bool crlf)
{
    struct parts parts = {.work = work};
    if (!list_parts(&parts, tree->root) || parts.shortest == parts.hidden)
        return NULL;
    struct chain *chain = NEW(arena, struct chain, 1);
    struct builder *b = emtb_start_program(arena, work, tree->sets.count, symbols, terminator);
    struct reader reader = {.builder = b};
    b->program->is_backward = true;
    lay_out_links(chain, b, &parts, in_perls_order);

    uint32_t results[MAX_LINKS + 2] = {EVERYWHERE};
    size_t result_count = 1 + chain->link_count;
    for (size_t p = parts.nodes.count, link = chain->link_count; p-- > 0;) {
        const struct node *node = parts.nodes.items[p];
        if (is_link(node)) {
            results[link--] = results[0];
            chain->links[link].has_rest = results[0] != EVERYWHERE;
        }
        results[0] = read_back(b, node, results[0]);
        add_extensions(&reader, node);
        if (is_link(node) && chain->links[link].lazy)
            reader.extensions.items[reader.extensions.count - 1].stops = (uint32_t)link + 1;
    }
    if (parts.lookbehind) {
        chain->behind = length_of(parts.lookbehind->children[0]);
        chain->behind_is_negated = parts.lookbehind->negated;
        results[result_count++] = read_back(b, parts.lookbehind->children[0], EVERYWHERE);
    }
    chain->extensions = KEEP(arena, reader.extensions);
    chain->extension_count = reader.extensions.count;
    chain->program = emtb_finish_program(b, results, result_count, NEVER, crlf);
    return chain;
}

struct chain_scratch *emtb_chain_scratch(struct arena *arena, const struct chain *chain)
{
    struct chain_scratch *scratch = NEW(arena, struct chain_scratch, 1);
    scratch->links = NEW(arena, struct link_streams, chain->link_count);
    scratch->stream = emtb_stream_scratch(arena, chain->program);
    return scratch;
}
