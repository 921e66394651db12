/* Reading a run of characters of one set. */
#ifndef EMTB_ENGINE_ORDER_RUNS_H
#define EMTB_ENGINE_ORDER_RUNS_H

#include <string.h>

#include "engine/order/place.h"

typedef int8_t run_mask __attribute__((vector_size(RUN_VECTOR)));

/* How many lanes come before the first that is clear. */
static inline size_t leading_lanes(run_mask mask)
{
#ifdef __SSE2__
    typedef char chars __attribute__((vector_size(RUN_VECTOR)));
    return lowest_bit(~(uint64_t)(unsigned)__builtin_ia32_pmovmskb128((chars)mask));
#else
    uint64_t halves[2];
    memcpy(halves, &mask, sizeof halves);
    if (~halves[0])
        return lowest_bit(~halves[0]) / 8;
    return ~halves[1] ? 8 + lowest_bit(~halves[1]) / 8 : RUN_VECTOR;
#endif
}

/* Passes the members of one byte, and all bytes outside ASCII too if with_high is set. It may look
 * at the subject beyond the limit. */
static inline __attribute__((always_inline)) size_t pass_bytes(const struct run_reader *reader,
                                                               struct subject subject, size_t at,
                                                               size_t limit, bool with_high)
{
    const run_mask high = (run_mask){0} - (int8_t)with_high;
    for (; reader->in_ranges && at + RUN_VECTOR <= subject.length; at += RUN_VECTOR) {
        run_vector bytes;
        memcpy(&bytes, subject.text + at, sizeof bytes);
        run_mask members = ((run_mask)bytes < 0) & high;
#pragma GCC unroll 4
        for (size_t r = 0; r < MAX_RANGES; r++)
            members |= (run_vector)(bytes - reader->firsts[r]) <= reader->spans[r];
        const size_t passed = leading_lanes(members);
        if (passed < RUN_VECTOR || at + RUN_VECTOR >= limit)
            return smaller(at + passed, limit);
    }
    while (at < limit && (reader->by_byte[subject.text[at]] == MEMBER ||
                          (with_high && subject.text[at] > MAX_ASCII)))
        at++;
    return at;
}

/* The length of the character there if it is a member, or else 0. */
static inline __attribute__((always_inline)) size_t
member_length(const struct order *order, uint32_t set, struct subject subject, size_t at)
{
    const uint8_t membership = order->readers[set].by_byte[subject.text[at]];
    if (__builtin_expect(membership != MAY_BEGIN_MEMBER, true))
        return membership;
    const struct symbol symbol =
        first_symbol(order->symbols, subject.text + at, subject.length - at);
    return set_has(order, set, symbol.value) ? symbol.length : 0;
}

/* Passes up to *count members before the limit, and leaves in *count how many it fell short by. */
static inline __attribute__((always_inline)) size_t pass_members(const struct order *order,
                                                                 uint32_t set,
                                                                 struct subject subject, size_t at,
                                                                 size_t limit, size_t *count)
{
    const struct run_reader *reader = &order->readers[set];
    if (*count >= limit - at && reader->has_all_high && *count > NO_MAX)
        return pass_bytes(reader, subject, at, limit, true);
    for (;;) {
        const size_t from = at;
        at = pass_bytes(reader, subject, at, at + smaller(*count, limit - at), false);
        *count -= at - from;
        if (at == limit || reader->by_byte[subject.text[at]] != MAY_BEGIN_MEMBER)
            return at;
        do {
            const size_t length = *count ? member_length(order, set, subject, at) : 0;
            if (length == 0)
                return at;
            at += length;
            --*count;
        } while (at < limit && subject.text[at] > MAX_ASCII);
    }
}

#endif
