/* Passes over runs of bytes. The text is seen through a pane that moves only when a run leaves it,
 * so the processor can classify it for the next run before it knows where this one ends. Include
 * after a vector layer. */
#ifndef EMTB_ENGINE_BACKTRACK_RUN_KERNEL_H
#define EMTB_ENGINE_BACKTRACK_RUN_KERNEL_H

#include "engine/order/place.h"

enum {
    PANE_VECTORS = VECTOR_BYTES == LARGEST_VECTOR ? 1 : 2,
    PANE = PANE_VECTORS * VECTOR_BYTES
};

#define NO_PANE (SIZE_MAX / 2)

struct pane {
    bytes vectors[PANE_VECTORS];
    size_t start; /* at first NO_PANE */
};

/* To start there, or as near as the subject's end allows. */
INLINE void move_pane(struct pane *pane, struct subject subject, size_t start)
{
    if (subject.length >= PANE) {
        pane->start = smaller(start, subject.length - PANE);
#pragma GCC unroll 2
        for (size_t v = 0; v < PANE_VECTORS; v++)
            pane->vectors[v] = bytes_load(subject.text + pane->start + v * VECTOR_BYTES);
        return;
    }
    pane->start = 0;
#pragma GCC unroll 2
    for (size_t v = 0; v < PANE_VECTORS; v++) {
        const size_t from = smaller(v * VECTOR_BYTES, subject.length);
        pane->vectors[v] = bytes_load_part(subject.text + from, subject.length - from);
    }
}

/* A bit for each byte of the pane that is not in the class. */
INLINE uint64_t strangers(const struct pane *pane, const struct byte_class *class)
{
    uint64_t members = 0;
#pragma GCC unroll 2
    for (size_t v = 0; v < PANE_VECTORS; v++)
        members |= mask_in_class(pane->vectors[v], class) << v * VECTOR_BYTES;
    return ~members & bits_below(PANE);
}

/* The first place from at, up to the limit, that is not before a byte of the class. */
INLINE size_t pass_bytes(struct pane *pane, const struct byte_class *class, struct subject subject,
                         size_t at, size_t limit)
{
#ifdef LOOKS_UP_BYTEWISE
    (void)pane;
    while (at < limit && class->table[subject.text[at]])
        at++;
    return at;
#else
    for (; at < limit; at = smaller(pane->start + PANE, limit)) {
        if (at - pane->start >= PANE)
            move_pane(pane, subject, at);
        const uint64_t stops = strangers(pane, class) >> (at - pane->start);
        if (__builtin_expect(stops != 0, true))
            return smaller(at + lowest_bit(stops), limit);
    }
    return at;
#endif
}

static size_t pass_class(const struct byte_class *class, struct subject subject, size_t at)
{
    return pass_bytes(&(struct pane){.start = NO_PANE}, class, subject, at, subject.length);
}

/* The last place from at, down to the floor, that is not after a byte of the class. */
INLINE size_t pass_bytes_back(struct pane *pane, const struct byte_class *class,
                              struct subject subject, size_t floor, size_t at)
{
#ifdef LOOKS_UP_BYTEWISE
    (void)pane;
    while (at > floor && class->table[subject.text[at - 1]])
        at--;
#else
    for (; at > floor; at = pane->start) {
        if (at - 1 - pane->start >= PANE)
            move_pane(pane, subject, at - smaller(at, PANE));
        const uint64_t stops = strangers(pane, class) << (64 - (at - pane->start));
        if (stops)
            return larger(at - 63 + highest_bit(stops), floor);
    }
#endif
    return larger(at, floor);
}

#endif
