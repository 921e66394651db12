#include "engine/rules/bounds.h"

#include "engine/text/set_bytes.h"

static const struct byte_set all_bytes = {{UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX}};

static struct set_bytes bytes_of_node(const struct tree *tree, const struct node *set)
{
    return emtb_set_bytes(tree->sets.items[set->set], tree->utf8);
}

static void add_bytes_read(const struct tree *tree, const struct node *node, bool *seen,
                           struct byte_set *read)
{
    if (node->kind == NODE_SET && !seen[node->set]) {
        seen[node->set] = true;
        add_bytes(read, bytes_of_node(tree, node).all);
    }
    for (size_t k = 0; k < node->child_count; k++)
        add_bytes_read(tree, node->children[k], seen, read);
}

struct reach emtb_reach(struct arena *work, const struct tree *tree, const struct node *node)
{
    const struct lengths lengths = emtb_lengths(tree, node, IN_BYTES);
    struct reach reach = {.shortest = lengths.least, .longest = lengths.most};
    add_bytes_read(tree, node, NEW(work, bool, tree->sets.count), &reach.read);
    return reach;
}

/* ---- The end ---- */

static bool ends_anchored(const struct node *node)
{
    if (is_plain_product(node))
        return ends_anchored(node->children[node->child_count - 1]);
    bool all = node->kind == NODE_UNION;
    for (size_t k = 0; k < node->child_count && all; k++)
        all = ends_anchored(node->children[k]);
    return all || (node->kind == NODE_ASSERTION && !(node->when & ~AT_LINE_END));
}

/* Neighbours that are bounded are as well one part. Returns false if there is no room. */
static bool add_part(struct ending *ending, struct reach part)
{
    struct reach *later = ending->count > 0 ? &ending->parts[ending->count - 1] : NULL;
    if (later && later->longest < NO_BOUND && part.longest < NO_BOUND) {
        later->shortest += part.shortest;
        later->longest = smaller(later->longest + part.longest, NO_BOUND);
        add_bytes(&later->read, part.read);
    } else if (ending->count < MAX_ENDING_PARTS - 1) {
        ending->parts[ending->count++] = part;
    } else {
        return false;
    }
    return true;
}

static bool add_factors(struct arena *work, const struct tree *tree, const struct node *node,
                        struct ending *ending)
{
    if (!is_plain_product(node))
        return node->kind == NODE_ASSERTION || add_part(ending, emtb_reach(work, tree, node));
    for (size_t k = node->child_count; k-- > 0;)
        if (!add_factors(work, tree, node->children[k], ending))
            return false;
    return true;
}

const struct ending *emtb_ending(struct arena *arena, struct arena *work, const struct tree *tree,
                                 const struct node *node)
{
    if (!ends_anchored(node))
        return NULL;
    struct ending *ending = NEW(arena, struct ending, 1);
    if (!add_factors(work, tree, node, ending)) {
        ending->parts[ending->count] = emtb_reach(work, tree, node);
        ending->parts[ending->count++].shortest = 0;
    }
    return ending;
}

/* ---- The start ---- */

static struct byte_set last_bytes(const struct tree *tree, const struct node *node)
{
    if (node->kind == NODE_SET)
        return bytes_of_node(tree, node).all;
    if (is_plain_product(node) || node->kind == NODE_GROUP ||
        (node->kind == NODE_REPEAT && node->min > 0))
        return last_bytes(tree, node->children[node->child_count - 1]);
    struct byte_set any = node->kind == NODE_UNION ? (struct byte_set){0} : all_bytes;
    for (size_t k = 0; k < node->child_count && node->kind == NODE_UNION; k++)
        add_bytes(&any, last_bytes(tree, node->children[k]));
    return any;
}

static struct byte_set preceders_of_look(const struct tree *tree, const struct node *look)
{
    const struct node *child = look->children[0];
    if (!look->behind || (look->negated && child->kind != NODE_SET))
        return all_bytes;
    return look->negated ? other_bytes(bytes_of_node(tree, child).single) : last_bytes(tree, child);
}

struct byte_set emtb_preceders(const struct tree *tree, const struct node *node)
{
    if (node->kind == NODE_LOOK)
        return preceders_of_look(tree, node);
    if (is_plain_product(node) || node->kind == NODE_GROUP || node->kind == NODE_ATOMIC ||
        (node->kind == NODE_REPEAT && node->min > 0))
        return emtb_preceders(tree, node->children[0]);
    const bool is_first = node->kind == NODE_ASSERTION && !(node->when & ~AT_LINE_START);
    struct byte_set any = node->kind == NODE_UNION || is_first ? (struct byte_set){0} : all_bytes;
    for (size_t k = 0; k < node->child_count && node->kind == NODE_UNION; k++)
        add_bytes(&any, emtb_preceders(tree, node->children[k]));
    return any;
}
