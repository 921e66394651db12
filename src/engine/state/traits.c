#include "engine/state/traits.h"

#include <string.h>

static trait_set trait_if(emtb_trait trait, bool condition_holds)
{
    return (trait_set)condition_holds << trait;
}

/* The traits that a node passes up to all that hold it. */
static trait_set traits_within(const struct node *node)
{
    const bool anchor = node->kind == NODE_ASSERTION
                            ? tells_apart(node->when, SIDE_EDGE, SIDE_OTHER)
                            : node->kind >= NODE_LOOK && node->kind != NODE_KEEP;
    trait_set traits =
        trait_if(EMTB_TRAIT_ANCHORED, anchor) |
        trait_if(EMTB_TRAIT_BACKTRACKS, node->kind == NODE_REFERENCE || node->kind == NODE_ATOMIC);
    for (size_t k = 0; k < node->child_count; k++)
        traits |= traits_within(node->children[k]);
    return traits;
}

static bool needs_lf(const struct tree *tree, const struct node *node)
{
    if (node->kind == NODE_SET) {
        const struct charset set = tree->sets.items[node->set];
        return set.count == 1 && set.intervals[0].first == '\n' && set.intervals[0].last == '\n';
    }
    if (node->kind == NODE_LOOK || (node->kind == NODE_REPEAT && node->min == 0) || is_ranged(node))
        return false;
    size_t needing = 0;
    for (size_t k = 0; k < node->child_count; k++)
        needing += needs_lf(tree, node->children[k]);
    return node->kind == NODE_UNION ? needing == node->child_count : needing > 0;
}

trait_set emtb_traits_of_tree(const struct tree *tree)
{
    trait_set reads = 0;
    for (size_t s = 0; s < tree->sets.count; s++)
        reads |= trait_if(EMTB_TRAIT_READS_NUL, emtb_charset_has(tree->sets.items[s], '\0')) |
                 trait_if(EMTB_TRAIT_READS_LF, emtb_charset_has(tree->sets.items[s], '\n'));
    return reads | traits_within(tree->root) |
           trait_if(EMTB_TRAIT_NON_ASCII, tree->names_non_ascii) |
           trait_if(EMTB_TRAIT_CR, tree->names_cr) | trait_if(EMTB_TRAIT_LAZY, tree->has_lazy) |
           trait_if(EMTB_TRAIT_BOM, tree->names_bom) |
           trait_if(EMTB_TRAIT_NEEDS_LF, needs_lf(tree, tree->root));
}

static bool holds_bytes(struct string string, const char *bytes, size_t length)
{
    for (size_t at = 0; at + length <= string.length; at++)
        if (string.bytes[at] == (uint8_t)bytes[0] && memcmp(string.bytes + at, bytes, length) == 0)
            return true;
    return false;
}

static bool holds_mark(struct string string, bool utf8)
{
    return holds_bytes(string, "\xEF\xBB\xBF", 3) ||
           (!utf8 && (holds_bytes(string, "\xFF\xFE", 2) || holds_bytes(string, "\xFE\xFF", 2)));
}

trait_set emtb_traits_of_strings(const struct strings *list, bool utf8)
{
    trait_set traits =
        trait_if(EMTB_TRAIT_NON_ASCII, list->non_ascii) | trait_if(EMTB_TRAIT_CR, list->cr) |
        trait_if(EMTB_TRAIT_ANCHORED, tells_apart(list->before, SIDE_EDGE, SIDE_OTHER) ||
                                          tells_apart(list->after, SIDE_EDGE, SIDE_OTHER));
    bool all_hold_lf = list->count > 0;
    for (size_t s = 0; s < list->count; s++) {
        const struct string string = list->strings[s];
        const bool holds_lf = holds_bytes(string, "\n", 1);
        all_hold_lf &= holds_lf;
        traits |= trait_if(EMTB_TRAIT_READS_LF, holds_lf) |
                  trait_if(EMTB_TRAIT_READS_NUL, holds_bytes(string, "", 1)) |
                  trait_if(EMTB_TRAIT_BOM, list->non_ascii && holds_mark(string, utf8));
    }
    return traits | trait_if(EMTB_TRAIT_NEEDS_LF, all_hold_lf);
}
