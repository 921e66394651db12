/* Passes over runs of bytes, through a pane. Include after a vector layer. */
#ifndef EMTB_ENGINE_BACKTRACK_RUN_KERNEL_H
#define EMTB_ENGINE_BACKTRACK_RUN_KERNEL_H

#include "engine/backtrack/pane.h"
#include "engine/order/place.h"

enum {
    PANE = VECTOR_BYTES == LARGEST_VECTOR ? VECTOR_BYTES : 2 * VECTOR_BYTES,
    LAST_VECTOR = PANE - VECTOR_BYTES,
    BYTES_FOR_STEP = 8 /* of a run */
};

INLINE void set_vector(struct pane *pane, size_t offset, bytes x)
{
    static const uint8_t row_bits[16] = {1, 2, 4, 8, 16, 32, 64, 128};
    bytes_store(pane->text + offset, x);
    bytes_store(pane->rows + offset, bytes_by_nibble((bytes)((vec)x >> 4) & 15, row_bits));
}

/* The subject fills it from there. */
INLINE void place_pane(struct pane *pane, const uint8_t *text, size_t start)
{
    pane->start = start;
    pane->last = LAST_VECTOR;
    set_vector(pane, 0, bytes_load(text + start));
    set_vector(pane, LAST_VECTOR, bytes_load(text + start + LAST_VECTOR));
}

/* To start there, or as near as the subject's end allows. */
INLINE void move_pane(struct pane *pane, const struct subject *subject, size_t start)
{
    const uint8_t *text = subject->text;
    const size_t length = subject->length;
    if (length >= PANE) {
        place_pane(pane, text, smaller(start, length - PANE));
        return;
    }
    const bytes first = bytes_load_part(text, length);
    pane->start = 0;
    pane->last = length >= VECTOR_BYTES ? length - VECTOR_BYTES : 0;
    set_vector(pane, LAST_VECTOR,
               length >= VECTOR_BYTES ? bytes_load(text + length - VECTOR_BYTES) : first);
    set_vector(pane, 0, first);
}

INLINE uint64_t joined(const struct pane *pane, uint64_t first, uint64_t last)
{
    return LAST_VECTOR == 0 ? first : first | last << pane->last;
}

INLINE uint64_t like_high(const struct pane *pane, size_t offset, const struct byte_class *class)
{
    return mask_equal(bytes_by_nibble(bytes_load(pane->text + offset), class->unlike_high) &
                          bytes_load(pane->rows + offset),
                      bytes_all(0));
}

/* A bit for each byte of the pane that is not in the class. */
INLINE uint64_t strangers(const struct pane *pane, const struct byte_class *class)
{
    if (__builtin_expect(class->splits_high, false))
        return joined(pane, mask_in_class(bytes_load(pane->text), class),
                      mask_in_class(bytes_load(pane->text + LAST_VECTOR), class)) ^
               bits_below(PANE);
    return joined(pane, like_high(pane, 0, class), like_high(pane, LAST_VECTOR, class)) ^
           (class->all_high & bits_below(PANE));
}

/* Those from at on, or none if the pane does not have that place. */
INLINE uint64_t strangers_from(const struct pane *pane, const struct byte_class *class, size_t at)
{
#ifdef LOOKS_UP_BYTEWISE
    (void)pane, (void)class, (void)at;
    return 0;
#else
    return at - pane->start < PANE ? strangers(pane, class) >> (at - pane->start) : 0;
#endif
}

/* As pass_bytes, where the pane does not have the run's end. */
static __attribute__((noinline)) size_t pass_far(struct pane *pane, const struct byte_class *class,
                                                 const struct subject *subject, size_t at,
                                                 size_t limit)
{
#ifdef LOOKS_UP_BYTEWISE
    (void)pane;
    while (at < limit && class->table[subject->text[at]])
        at++;
    return at;
#else
    for (; at < limit; at = pane->start + PANE) {
        move_pane(pane, subject, at);
        const uint64_t stops = strangers(pane, class) >> (at - pane->start);
        if (stops)
            return smaller(at + lowest_bit(stops), limit);
    }
    return limit;
#endif
}

/* The first place from at, up to the limit, that is not before a byte of the class. A run that
 * leaves the pane takes steps from the budget. */
INLINE size_t pass_bytes(struct pane *pane, const struct byte_class *class,
                         const struct subject *subject, size_t at, size_t limit, int64_t *budget)
{
#ifndef LOOKS_UP_BYTEWISE
    if (__builtin_expect(at - pane->start < PANE, true)) {
        const uint64_t stops = strangers(pane, class) >> (at - pane->start);
        if (__builtin_expect(stops != 0, true))
            return smaller(at + lowest_bit(stops), limit);
        at = pane->start + PANE;
        if (at >= limit)
            return limit;
    }
    if (at < limit && subject->length >= PANE) {
        place_pane(pane, subject->text, smaller(at, subject->length - PANE));
        const uint64_t stops = strangers(pane, class) >> (at - pane->start);
        --*budget;
        if (stops)
            return smaller(at + lowest_bit(stops), limit);
        at = smaller(pane->start + PANE, limit);
    }
    if (at >= limit)
        return limit;
#endif
    const size_t end = pass_far(pane, class, subject, at, limit);
    *budget -= (int64_t)((end - at) / BYTES_FOR_STEP);
    return end;
}

static size_t pass_class(const struct byte_class *class, struct subject subject, size_t at)
{
    struct pane pane;
    return pass_far(&pane, class, &subject, at, subject.length);
}

INLINE uint64_t in_range(const struct pane *pane, uint8_t first, uint8_t span)
{
    return joined(pane, mask_in_range(bytes_load(pane->text), first, span),
                  mask_in_range(bytes_load(pane->text + LAST_VECTOR), first, span));
}

/* Passes characters of one or two bytes, whose bytes are all in the class, as far as the pane has
 * them whole. The place is between characters, and in the subject. */
INLINE size_t pass_pairs(struct pane *pane, const struct byte_class *class,
                         const struct subject *subject, size_t at)
{
#ifdef LOOKS_UP_BYTEWISE
    (void)pane, (void)class, (void)subject;
    return at;
#else
    if (at - pane->start >= PANE)
        move_pane(pane, subject, at);
    const uint64_t leads = in_range(pane, 0xC2, 0xDF - 0xC2);
    const uint64_t tails = in_range(pane, 0x80, 0x3F);
    const uint64_t stops =
        (strangers(pane, class) | (tails & ~(leads << 1)) | (leads & ~(tails >> 1))) >>
        (at - pane->start);
    return stops ? at + lowest_bit(stops) : pane->start + PANE;
#endif
}

/* The last place from at, down to the floor, that is not after a byte of the class. */
INLINE size_t pass_bytes_back(struct pane *pane, const struct byte_class *class,
                              const struct subject *subject, size_t floor, size_t at)
{
#ifdef LOOKS_UP_BYTEWISE
    (void)pane;
    while (at > floor && class->table[subject->text[at - 1]])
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
