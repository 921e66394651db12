#include "engine/rules/fixed_groups.h"

struct placing {
    struct arena *work;
    const struct tree *tree;
    struct fixed_place *places;
};

static bool fix_place(struct fixed_place *place, struct lengths before, struct lengths after)
{
    *place = (struct fixed_place){is_fixed(before) ? before.most : after.most, !is_fixed(before)};
    return is_fixed(before) || is_fixed(after);
}

/* The lengths are those of the rest of a match, on the two sides of the node. */
static bool place_groups(const struct placing *p, const struct node *node, struct lengths before,
                         struct lengths after)
{
    if (node->kind == NODE_GROUP) {
        const struct lengths own = emtb_lengths(p->tree, node, IN_BYTES);
        struct fixed_place *places = p->places + 2 * (size_t)node->group;
        return fix_place(&places[0], before, lengths_of_both(own, after)) &&
               fix_place(&places[1], lengths_of_both(before, own), after) &&
               place_groups(p, node->children[0], before, after);
    }
    if (!emtb_holds_kind(node, NODE_GROUP))
        return true;
    if (!is_plain_product(node))
        return false;
    struct lengths *afters = NEW(p->work, struct lengths, node->child_count);
    for (size_t k = node->child_count; k-- > 0;) {
        afters[k] = after;
        after = lengths_of_both(emtb_lengths(p->tree, node->children[k], IN_BYTES), after);
    }
    for (size_t k = 0; k < node->child_count; k++) {
        if (!place_groups(p, node->children[k], before, afters[k]))
            return false;
        before = lengths_of_both(before, emtb_lengths(p->tree, node->children[k], IN_BYTES));
    }
    return true;
}

const struct fixed_place *emtb_fixed_groups(struct arena *arena, struct arena *work,
                                            const struct tree *tree)
{
    const size_t count = 2 * ((size_t)tree->group_count + 1);
    const struct placing p = {work, tree, NEW(work, struct fixed_place, count)};
    p.places[1].from_end = true;
    return place_groups(&p, tree->root, (struct lengths){0, 0}, (struct lengths){0, 0})
               ? emtb_arena_copy(arena, p.places, count, sizeof *p.places)
               : NULL;
}
