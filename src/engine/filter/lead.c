#include "engine/filter/lead.h"

#include "engine/text/set_bytes.h"
#include "unicode/utf8.h"

static void add_set(struct lead *lead, struct charset set, bool utf8, bool is_repeated)
{
    const struct byte_set bytes = emtb_set_bytes(set, utf8).all;
    add_bytes(is_repeated ? &lead->repeated : &lead->single, bytes);
    if (!is_repeated)
        lead->single_count += utf8 && bytes.bits[2] ? MAX_UTF8_LENGTH : 1;
}

static void add_sets(struct lead *lead, const struct tree *tree, const struct node *node,
                     bool is_repeated)
{
    if (node->kind == NODE_SET)
        add_set(lead, tree->sets.items[node->set], tree->utf8, is_repeated);
    is_repeated |= node->kind == NODE_REPEAT && node->max > 1;
    for (size_t k = 0; k < node->child_count && node->kind != NODE_LOOK; k++)
        add_sets(lead, tree, node->children[k], is_repeated);
}

struct lead emtb_lead_past(struct lead lead, const struct tree *tree, const struct node *node)
{
    lead.lengths = lengths_of_both(lead.lengths, emtb_lengths(tree, node, IN_BYTES));
    add_sets(&lead, tree, node, false);
    return lead;
}

struct lead emtb_either_lead(struct lead one, struct lead other)
{
    one.lengths = lengths_of_either(one.lengths, other.lengths);
    add_bytes(&one.repeated, other.repeated);
    add_bytes(&one.single, other.single);
    one.single_count = larger(one.single_count, other.single_count);
    return one;
}
