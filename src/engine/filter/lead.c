#include "engine/filter/lead.h"

#include "automata/alphabet.h"

static void add_set(struct lead *lead, struct charset set, bool utf8, bool is_repeated)
{
    struct byte_set *bytes = is_repeated ? &lead->repeated : &lead->single;
    const size_t whole = utf8 ? MAX_ASCII : UINT8_MAX;
    for (size_t i = 0; i < set.count && set.intervals[i].first <= whole; i++)
        fill_bits(bytes->bits, set.intervals[i].first, smaller(set.intervals[i].last, whole) + 1,
                  true);
    const bool is_wide = utf8 && set.count > 0 && set.intervals[set.count - 1].last > MAX_ASCII;
    if (is_wide)
        fill_bits(bytes->bits, ASCII_COUNT, BYTE_COUNT, true);
    if (!is_repeated)
        lead->single_count += is_wide ? MAX_UTF8_LENGTH : 1;
}

static void add_sets(struct lead *lead, const struct tree *tree, const struct node *node,
                     bool is_repeated)
{
    if (node->kind == NODE_SET)
        add_set(lead, tree->sets.items[node->set], tree->utf8, is_repeated);
    is_repeated |= node->kind == NODE_REPEAT && node->max > 1;
    for (size_t k = 0; k < node->child_count; k++)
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
