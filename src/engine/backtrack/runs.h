/* Passing over a run of bytes or characters, a vector at a time where the set allows. The vectors
 * are those that every processor has: a run is seldom longer than one. */
#ifndef EMTB_ENGINE_BACKTRACK_RUNS_H
#define EMTB_ENGINE_BACKTRACK_RUNS_H

#include <string.h>

#include "engine/order/place.h"

enum {
    MAX_RANGES = 4,
    RUN_VECTOR = 16
};

typedef uint8_t run_vector __attribute__((vector_size(RUN_VECTOR)));
typedef int8_t run_mask __attribute__((vector_size(RUN_VECTOR)));

/* A set of bytes. In the ranges, a byte plus the bias is below the bound, as signed bytes. */
struct run_bytes {
    run_vector biases[MAX_RANGES];
    run_mask bounds[MAX_RANGES];
    bool in_ranges;
    bool has[BYTE_COUNT];
};

/* A set of characters. */
struct run_reader {
    struct run_bytes single; /* its members of one byte */
    /* With all bytes outside ASCII too if it has all such characters; else the same. */
    struct run_bytes uncounted;
    bool may_begin[BYTE_COUNT]; /* a longer member */
    const struct symbols *symbols;
    const uint64_t *members;
};

#define RUN_INLINE static inline __attribute__((always_inline))

/* A bit for each of the bytes there that is not in the set. */
RUN_INLINE uint32_t strangers(const struct run_bytes *set, const uint8_t *text)
{
    run_vector bytes;
    memcpy(&bytes, text, sizeof bytes);
    run_mask inside = {0};
#pragma GCC unroll 4
    for (size_t r = 0; r < MAX_RANGES; r++)
        inside |= (run_mask)(bytes + set->biases[r]) < set->bounds[r];
#ifdef __SSE2__
    typedef char chars __attribute__((vector_size(RUN_VECTOR)));
    return (uint32_t)__builtin_ia32_pmovmskb128((chars)inside) ^ UINT16_MAX;
#else
    uint64_t halves[2];
    memcpy(halves, &inside, sizeof halves);
    const uint64_t own_bit = 0x8040201008040201;
    const uint64_t sum = 0x0101010101010101;
    return (uint32_t)((~halves[0] & own_bit) * sum >> 56 | (~halves[1] & own_bit) * sum >> 56 << 8);
#endif
}

/* The first place from at, up to the limit, that is not before a byte of the set. */
RUN_INLINE size_t pass_bytes(const struct run_bytes *set, struct subject subject, size_t at,
                             size_t limit)
{
    if (__builtin_expect(!set->in_ranges || subject.length < RUN_VECTOR, false)) {
        while (at < limit && set->has[subject.text[at]])
            at++;
        return at;
    }
    for (;;) {
        const size_t from = smaller(at, subject.length - RUN_VECTOR);
        const uint32_t stops = strangers(set, subject.text + from) >> (at - from);
        if (stops)
            return smaller(at + lowest_bit(stops), limit);
        at = from + RUN_VECTOR;
        if (at >= limit)
            return limit;
    }
}

/* The last place from at, down to the floor, that is not after a byte of the set. */
RUN_INLINE size_t pass_bytes_back(const struct run_bytes *set, const uint8_t *text, size_t floor,
                                  size_t at)
{
    for (; set->in_ranges && at > floor && at >= RUN_VECTOR; at -= RUN_VECTOR) {
        const uint32_t stops = strangers(set, text + at - RUN_VECTOR);
        if (stops)
            return larger(at - RUN_VECTOR + highest_bit(stops) + 1, floor);
    }
    while (at > floor && set->has[text[at - 1]])
        at--;
    return larger(at, floor);
}

/* The length of the character there if it is a member, or else 0. */
RUN_INLINE size_t member_length(const struct run_reader *reader, struct subject subject, size_t at)
{
    if (reader->single.has[subject.text[at]])
        return 1;
    if (__builtin_expect(!reader->may_begin[subject.text[at]], true))
        return 0;
    const struct symbol symbol =
        first_symbol(reader->symbols, subject.text + at, subject.length - at);
    return bit_test(reader->members, symbol.value) ? symbol.length : 0;
}

#endif
