#include "engine/backtrack/laps.h"

#include "engine/order/place.h"

/* The match that it leaves open is of no use, if the fork is sure to be reached again later. */
static bool falls_back_on_match(const struct order *order, const struct instruction *fork)
{
    const struct instruction *other = &order->instructions[fork->other];
    while (other->kind == DO_SAVE)
        other = &order->instructions[other->next];
    return other->kind == DO_ACCEPT;
}

/* The one way on before that byte, or FAILED if the byte does not settle it. */
static uint32_t way_on(const struct order *order, const struct instruction *from, size_t byte)
{
    if (from->kind == DO_SAVE)
        return from->next;
    if (from->kind == DO_FORK) {
        if (!guard_of(order, from->next)[byte])
            return from->other;
        return !guard_of(order, from->other)[byte] || falls_back_on_match(order, from) ? from->next
                                                                                       : FAILED;
    }
    if (from->kind == DO_PEEK && !from->behind && byte <= MAX_ASCII)
        return bit_test(symbols_of_set(&order->symbols->alphabet, from->value), byte) ? from->next
                                                                                      : from->other;
    const struct body *inner = from->kind == DO_LOOK ? &order->inner[from->value] : NULL;
    return inner && !inner->behind && !guard_of(order, inner->entry)[byte] ? from->other : FAILED;
}

static bool goes_round(const struct order *order, uint32_t read, size_t byte)
{
    uint32_t pc = order->instructions[read].next;
    while (pc != read && pc != FAILED)
        pc = way_on(order, &order->instructions[pc], byte);
    return pc == read;
}

struct lap emtb_lap_of(const struct order *order, uint32_t read)
{
    const struct instruction *all = order->instructions;
    const bool *own = guard_of(order, read);
    if (all[read].next != read && all[all[read].next].kind == DO_READ)
        return (struct lap){0};
    size_t model = 0;
    while (model < BYTE_COUNT && !(own[model] && goes_round(order, read, model)))
        model++;
    if (model == BYTE_COUNT)
        return (struct lap){0};

    struct lap lap = {.bytes = bytes_allowed(own)};
    for (uint32_t pc = all[read].next; pc != read;) {
        const uint32_t way = way_on(order, &all[pc], model);
        for (size_t byte = 0; byte < BYTE_COUNT; byte++)
            if (own[byte] && way_on(order, &all[pc], byte) != way)
                lap.bytes.bits[byte / 64] &= ~bit_at(byte % 64);
        lap.captures |= all[pc].kind == DO_SAVE;
        lap.falls_back |= all[pc].kind == DO_FORK && falls_back_on_match(order, &all[pc]);
        pc = way;
    }
    return lap;
}
