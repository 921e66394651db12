/* A place in a subject, as the tests of an order see it. */
#ifndef EMTB_ENGINE_ORDER_PLACE_H
#define EMTB_ENGINE_ORDER_PLACE_H

#include "engine/order/order.h"

/* One line without its ending, or what a caller gave as one. */
struct subject {
    const uint8_t *text;
    size_t length;
};

#define NO_SYMBOL UINT32_MAX

/* The symbols on its two sides, or NO_SYMBOL at an edge. */
struct place {
    uint32_t before;
    uint32_t after;
    bool at_end; /* or before a final LF */
};

static inline bool is_at_end(struct subject subject, size_t at)
{
    return at == subject.length || (at + 1 == subject.length && subject.text[at] == '\n');
}

static inline struct symbol symbol_before(const struct order *order, struct subject subject,
                                          size_t at)
{
    return at == 0 ? (struct symbol){NO_SYMBOL, 0} : last_symbol(order->symbols, subject.text, at);
}

static inline struct symbol symbol_after(const struct order *order, struct subject subject,
                                         size_t at)
{
    return at == subject.length
               ? (struct symbol){NO_SYMBOL, 0}
               : first_symbol(order->symbols, subject.text + at, subject.length - at);
}

static inline struct place place_at(const struct order *order, struct subject subject, size_t at)
{
    return (struct place){symbol_before(order, subject, at).value,
                          symbol_after(order, subject, at).value, is_at_end(subject, at)};
}

static inline enum side side_of_symbol(const struct order *order, uint32_t symbol)
{
    return symbol == NO_SYMBOL ? SIDE_EDGE : (enum side)order->symbols->alphabet.sides[symbol];
}

static inline bool reads_symbol(const struct order *order, uint32_t set, uint32_t symbol)
{
    return symbol != NO_SYMBOL && set_has(order, set, symbol);
}

/* Where a DO_WHEN, DO_PEEK or DO_END leads. */
static inline uint32_t past_test(const struct order *order, const struct instruction *test,
                                 struct place place)
{
    bool truth = place.at_end;
    if (test->kind == DO_WHEN)
        truth = holds((condition)test->value, context_of(side_of_symbol(order, place.before),
                                                         side_of_symbol(order, place.after)));
    else if (test->kind == DO_PEEK)
        truth = reads_symbol(order, test->value, test->behind ? place.before : place.after);
    return truth ? test->next : test->other;
}

/* The first place from at on that is not inside a character. */
static inline size_t character_edge(const struct symbols *symbols, struct subject subject,
                                    size_t at)
{
    if (at >= subject.length || !utf8_is_continuation(subject.text[at]))
        return smaller(at, subject.length);
    for (size_t back = 1; back < MAX_UTF8_LENGTH && back <= at; back++) {
        const size_t size =
            first_symbol(symbols, subject.text + at - back, subject.length - at + back).length;
        if (size > back)
            return at - back + size;
    }
    return at;
}

/* How far back from at, and no further than floor, a match can have begun that reads these bytes.
 */
static inline size_t reach_back(const struct byte_set *read, const uint8_t *text, size_t floor,
                                size_t at)
{
    while (at > floor && bit_test(read->bits, text[at - 1]))
        at--;
    return at;
}

/* Likewise how far on it can end. */
static inline size_t reach_on(const struct byte_set *read, const uint8_t *text, size_t at,
                              size_t ceiling)
{
    if (!~(read->bits[0] & read->bits[1] & read->bits[2] & read->bits[3]))
        return ceiling;
    while (at < ceiling && bit_test(read->bits, text[at]))
        at++;
    return at;
}

#endif
