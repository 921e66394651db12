#include "engine/backtrack/volley.h"

/* After a failure at a word's start, no other start in that word has a boundary. */
static bool needs_word_start(const struct operation *first, const struct symbols *symbols,
                             struct byte_set beginning)
{
    if (first->kind != RUN_WHEN || operation_at(first, first->other)->kind != RUN_FAIL ||
        holds((condition)first->value, context_of(SIDE_WORD, SIDE_WORD)))
        return false;
    for (size_t byte = 0; byte < ASCII_COUNT; byte++)
        if (bit_test(beginning.bits, byte) && symbols->alphabet.sides[byte] != SIDE_WORD)
            return false;
    return true;
}

/* A run that begins later can end nowhere that this one could not. */
static bool is_open_run(const struct operation *first)
{
    return (first->kind >= RUN_SETTLED && first->kind <= RUN_LAZY) && first->max == NO_MAX;
}

void emtb_plan_openings(struct volley_plan *plan, const struct order *order)
{
    const bool *guard = guard_of(order, plan->body->entry);
    const struct byte_set beginning = bytes_allowed(guard);
    const struct byte_set ascii = ascii_bytes(beginning);
    const struct byte_set idle = other_bytes(beginning);
    plan->symbols = order->symbols;
    plan->may_start_at_end = guard[AT_END];
    plan->may_start_within = order->symbols->alphabet.utf8 && beginning.bits[2];
    plan->row_width = row_width(order);
    emtb_make_byte_class(&plan->idle, &idle);

    const struct operation *first = plan->code;
    while (first->kind == RUN_NOTE || first->kind == RUN_SAVE)
        first++;
    plan->opening =
        first->kind == RUN_LITERAL ? first->literal : (struct literal){UINT64_MAX, UINT64_MAX};
    if (is_open_run(first) && !plan->body->backtracks)
        plan->ruled_out = first->reader->uncounted;
    else if (needs_word_start(first, order->symbols, beginning))
        emtb_make_byte_class(&plan->ruled_out, &ascii);
}
