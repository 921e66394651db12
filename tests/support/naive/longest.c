/* A word of a product is a sequence of non-empty words of some of its factors, in order, such that
 * every maximal run of factors passed over may be skipped. So at each place in the subject, from
 * the last to the first, ask two things of each node: how far can a match go if a non-empty word of
 * the node starts here, and how far if one has just ended here? */
#include "support/naive/longest.h"

#include <string.h>

#include "base/bits.h"

struct place {
    const struct tree *tree;
    unsigned context;
    uint32_t next; /* the character that starts here; any at the end, where nothing has ended */
};

/* From a cut of a product with ranges, pass over a run and start the factor after it. */
static reach start_after_cut(const struct term *product, size_t cut, unsigned context)
{
    reach best = 0;
    for (size_t k = cut; k < product->count; k++)
        if (holds(product->skips[run(product, cut, k)], context))
            best = larger(best, product->parts[k].starting);
    return best;
}

/* Sets term.starting, while term.ended is still that of the next place. */
static void start_here(struct term *term, const struct place *place)
{
    if (term->node->kind == NODE_SET) {
        const struct charset set = place->tree->sets.items[term->node->set];
        term->starting = term->ended && emtb_charset_has(set, place->next) ? term->ended : 0;
        return;
    }
    reach rest = 0;
    for (size_t k = term->count; k-- > 0;) {
        struct term *part = &term->parts[k];
        start_here(part, place);
        if (term->node->kind != NODE_UNION && !holds(part->null, place->context))
            rest = 0;
        rest = larger(rest, part->starting);
    }
    term->starting = term->skips ? start_after_cut(term, 0, place->context) : rest;
}

/* Sets term.ended, given how far a match can go on from here once the term is left. */
static void end_here(struct term *term, reach onward, unsigned context)
{
    term->ended = term->loops ? larger(onward, term->starting) : onward;
    reach rest = term->ended;
    for (size_t k = term->count; k-- > 0;) {
        struct term *part = &term->parts[k];
        if (term->skips) {
            const bool last = holds(term->skips[run(term, k + 1, term->count)], context);
            rest = larger(last ? term->ended : 0, start_after_cut(term, k + 1, context));
        }
        end_here(part, rest, context);
        if (term->node->kind != NODE_UNION)
            rest = larger(holds(part->null, context) ? rest : 0, part->starting);
    }
}

static void forget(struct term *term)
{
    term->ended = 0;
    for (size_t k = 0; k < term->count; k++)
        forget(&term->parts[k]);
}

void find_longest(const struct tree *tree, struct term *root, const char *subject, size_t length,
                  reach *longest)
{
    memset(longest, 0, (length + 1) * sizeof *longest);
    forget(root);

    const uint8_t *bytes = (const uint8_t *)subject;
    const struct charset word = tree->words;
    struct place place = {.tree = tree};
    enum side after = SIDE_EDGE;
    for (size_t offset = length;;) {
        struct character previous = {0, 0};
        enum side before = SIDE_EDGE;
        if (offset > 0) {
            previous = tree->utf8 ? utf8_decode_last(bytes, offset)
                                  : (struct character){bytes[offset - 1], 1};
            before = emtb_charset_has(word, previous.code) ? SIDE_WORD : SIDE_OTHER;
        }
        place.context = context_of(before, after);
        start_here(root, &place);
        end_here(root, offset + 1, place.context);
        const reach empty = holds(root->null, place.context) ? offset + 1 : 0;
        longest[offset] = larger(root->starting, empty);
        if (offset == 0)
            return;
        offset -= previous.length;
        place.next = previous.code;
        after = before;
    }
}
