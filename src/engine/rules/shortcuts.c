#include "engine/rules/shortcuts.h"

#include "engine/filter/frequency.h"
#include "engine/rules/bounds.h"

enum {
    SHORT_SUBJECT = 256,
    SHORT_SIFTED_SUBJECT = 1024, /* where needles skip most of it */
    MIN_STEPS_FOR_SPRINT = 8,
    MAX_SPRINT_RATE = 1 << 20
};

/* Shares of the places in a text */
static const double mostly = 0.6;
static const double seldom = 0.15;
static const double now_and_then = 0.015;
static const double rare = 0.002;

/* Whether two needles of different lengths can begin at one place. */
static bool needles_nest(const struct needle_filter *filter)
{
    for (size_t length = 1; length < filter->depth; length++) {
        for (unsigned ended = filter->ended[length] & ~(unsigned)filter->ended[length - 1]; ended;
             ended &= ended - 1) {
            unsigned longer = filter->ended[filter->depth] & ~(unsigned)filter->ended[length];
            for (size_t offset = 0; offset < length; offset++) {
                unsigned alike = 0;
                for (size_t byte = 0; byte < BYTE_COUNT; byte++)
                    if (filter->buckets[offset][byte] & ended & -ended)
                        alike |= filter->buckets[offset][byte];
                longer &= alike;
            }
            if (longer)
                return true;
        }
    }
    return false;
}

static int64_t sprint_rate(const emtb_pattern *pattern)
{
    const struct body *body = pattern->scout;
    if (!body || !is_just_automaton(pattern) || pattern->trie ||
        pattern->asked_kernel == EMTB_KERNEL_WORD || (pattern->keeps && !pattern->first_wins))
        return 0;
    size_t rate = smaller(sweep_cost(body), MAX_SPRINT_RATE);
    /* A sprint counts no steps for each line, so it must stay well within their limit. */
    if (body->backtracks)
        rate = pattern->step_limit < MIN_STEPS_FOR_SPRINT ? 0 : smaller(rate, pattern->step_limit);
    return (int64_t)rate;
}

static const struct byte_class *idle_bytes(struct arena *arena, const bool *guard)
{
    const struct byte_set beginning = bytes_allowed(guard);
    const struct byte_set ascii = ascii_bytes(beginning);
    return guard[AT_END] || emtb_frequency(&ascii) > seldom
               ? NULL
               : emtb_byte_class(arena, other_bytes(beginning));
}

static const struct byte_class *telling_preceders(struct arena *arena, struct byte_set preceders,
                                                  uint8_t terminator)
{
    bit_set(preceders.bits, terminator);
    const struct byte_set ascii = ascii_bytes(preceders);
    return emtb_frequency(&ascii) < mostly ? emtb_byte_class(arena, preceders) : NULL;
}

/* Going back over an ending is slower than seeking needles, so it should soon be over. */
static bool ends_soon(const struct ending *ending, bool has_rare_needles)
{
    for (const struct reach *part = ending->parts; part < ending->parts + ending->count; part++) {
        const struct byte_set stops = other_bytes(part->read);
        if (part->longest == NO_BOUND && !emtb_is_little(&part->read) &&
            (has_rare_needles || emtb_frequency(&stops) < now_and_then))
            return false;
    }
    return true;
}

void emtb_find_shortcuts(struct arena *arena, struct arena *work, emtb_pattern *pattern,
                         const struct tree *tree, const struct node *full, const struct node *plain)
{
    const struct needle_filter *filter = pattern->filter;
    pattern->sprint_rate = sprint_rate(pattern);
    const bool has_rare_needles = filter && filter->probes.rate < rare;
    pattern->longest_short = has_rare_needles ? SHORT_SIFTED_SUBJECT : SHORT_SUBJECT;
    pattern->is_its_needles =
        filter && filter->exact && pattern->fidelity == SAME_MATCHES &&
        is_just_automaton(pattern) && !pattern->trie &&
        !(pattern->first_wins && !filter->in_perls_order && needles_nest(filter));
    pattern->tests_by_dfa = pattern->shared && pattern->shared == pattern->scout &&
                            !pattern->shared->looks && pattern->asked_kernel != EMTB_KERNEL_WORD;
    if (pattern->asked_kernel != EMTB_KERNEL_AUTO)
        return;
    pattern->shortest = emtb_lengths(tree, full, IN_BYTES).least;
    pattern->has_tokens = pattern->tests_by_dfa && pattern->shortest > 0 && !pattern->keeps;
    pattern->matches_empty = pattern->forward && pattern->forward->null == ALWAYS;
    if (pattern->scout && pattern->scout->anchored) {
        pattern->first_bytes = guard_of(pattern->order, pattern->scout->entry);
        pattern->longest_short = SIZE_MAX;
        return;
    }
    if (pattern->scout)
        pattern->idle_bytes = idle_bytes(arena, guard_of(pattern->order, pattern->scout->entry));
    if (pattern->starts && pattern->behind.most > 0)
        pattern->preceders =
            telling_preceders(arena, emtb_preceders(tree, full), pattern->terminator);
    const struct ending *ending = emtb_ending(arena, work, tree, plain);
    pattern->ending = ending && ends_soon(ending, has_rare_needles) ? ending : NULL;
}
