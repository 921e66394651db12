/* Runs probes over a text, a stride of vectors at a time. Include after a vector layer. */
#ifndef EMTB_ENGINE_FILTER_PROBING_H
#define EMTB_ENGINE_FILTER_PROBING_H

#include "engine/filter/probes.h"

enum {
    STRIDE_VECTORS = 4,
    STRIDE = STRIDE_VECTORS * VECTOR_BYTES,
    STRIDE_WORDS = STRIDE / 64,
    NOTED_WORDS = PROBED_AT_ONCE / 64
};

/* What the probes so far say of a vector of places: for exact ones the bits that differ, for others
 * the buckets that are left. */
INLINE bytes no_probes(enum probe_kind kind)
{
    return bytes_all(kind == PROBE_EXACT ? 0 : UINT8_MAX);
}

INLINE bytes with_probe(enum probe_kind kind, bytes found, const struct probe *probe, bytes x)
{
    if (kind == PROBE_EXACT)
        return found | (bytes)(((vec)x | probe->ignored) ^ probe->value);
    return found & (kind == PROBE_LOW ? bytes_probe_low(x, probe) : bytes_probe(x, probe));
}

INLINE uint64_t places_passing(enum probe_kind kind, bytes found)
{
    return kind == PROBE_EXACT ? mask_equal(found, bytes_all(0)) : mask_nonzero(found);
}

/* Probes so many vectors of places, all of whose needles would lie within the text. */
INLINE void probe_vectors(enum probe_kind kind, const struct probe *probes, size_t count,
                          const uint8_t *text, size_t vectors, bytes *found)
{
#pragma GCC unroll 4
    for (size_t v = 0; v < vectors; v++)
        found[v] = with_probe(kind, no_probes(kind), probes,
                              bytes_load(text + probes->offset + v * VECTOR_BYTES));
#pragma GCC unroll 4
    for (size_t p = 1; p < count; p++) {
#pragma GCC unroll 4
        for (size_t v = 0; v < vectors; v++)
            found[v] = with_probe(kind, found[v], &probes[p],
                                  bytes_load(text + probes[p].offset + v * VECTOR_BYTES));
    }
#pragma GCC unroll 4
    for (size_t v = 0; v < vectors; v++)
        found[v] = settled(found[v]);
}

INLINE bool any_passes(enum probe_kind kind, const bytes *found, size_t vectors)
{
    bytes any = found[0];
#pragma GCC unroll 4
    for (size_t v = 1; v < vectors; v++) {
        if (kind == PROBE_EXACT)
            any = bytes_min(any, found[v]);
        else
            any |= found[v];
    }
    return places_passing(kind, any);
}

/* What the probes let through in some words of 64 places. */
struct notes {
    size_t base;
    uint64_t occupied; /* a bit for each word that is not 0 */
    uint64_t places[NOTED_WORDS];
};

/* After the first candidate no branch depends on the text, so the next cost no misprediction. */
INLINE size_t note_with(enum probe_kind kind, const struct probe *probes, size_t count,
                        const uint8_t *text, size_t at, size_t to, size_t group,
                        struct notes *restrict notes)
{
    uint64_t occupied = 0;
    notes->base = 0;
    notes->places[0] = 0;
    for (size_t w = 0; at < to; at += STRIDE) {
        bytes found[STRIDE_VECTORS];
        /* Probes that stay in registers leave room for few vectors. */
        const size_t together = __builtin_constant_p(count) ? 1 : STRIDE_VECTORS;
#pragma GCC unroll 4
        for (size_t v = 0; v < STRIDE_VECTORS; v += together)
            probe_vectors(kind, probes, count, text + at + v * VECTOR_BYTES, together, found + v);
#pragma GCC unroll 4
        for (size_t line = 0; line < STRIDE; line += 64)
            prefetch(text + at + line, PREFETCH_DISTANCE);
        if (w == 0) {
            if (__builtin_expect(!any_passes(kind, found, STRIDE_VECTORS), true))
                continue;
            notes->base = at;
            to = smaller(to, at + group);
        }
        uint64_t places[STRIDE_WORDS] = {0};
#pragma GCC unroll 4
        for (size_t v = 0; v < STRIDE_VECTORS; v++)
            places[v * VECTOR_BYTES / 64] |= places_passing(kind, found[v])
                                             << v * VECTOR_BYTES % 64;
#pragma GCC unroll 4
        for (size_t i = 0; i < STRIDE_WORDS; i++, w++) {
            notes->places[w] = places[i];
            occupied |= (uint64_t)(places[i] != 0) << w;
        }
    }
    notes->occupied = occupied;
    return at;
}

/* Probes the strides that begin before to, up to a group of so many bytes from the first that has a
 * candidate. Returns where it got. */
static size_t note_strides(const struct probes *probes, size_t count, const uint8_t *text,
                           size_t at, size_t to, size_t group, struct notes *notes)
{
    const enum probe_kind kind = kind_of_first(probes, count);
    /* With their number known, the probes stay in registers. */
    const size_t known = VECTOR_BYTES > SMALLEST_VECTOR ? count : 0;
    if (kind == PROBE_EXACT && known == 1)
        return note_with(PROBE_EXACT, probes->items, 1, text, at, to, group, notes);
    if (kind == PROBE_EXACT && known == 2)
        return note_with(PROBE_EXACT, probes->items, 2, text, at, to, group, notes);
    if (kind == PROBE_EXACT && known == 3)
        return note_with(PROBE_EXACT, probes->items, 3, text, at, to, group, notes);
    if (kind == PROBE_EXACT)
        return note_with(PROBE_EXACT, probes->items, count, text, at, to, group, notes);
    const enum probe_kind usual = VECTOR_BYTES == LARGEST_VECTOR ? PROBE_WHOLE : PROBE_LOW;
    const size_t few = usual == PROBE_WHOLE ? 2 : 3;
    if (kind == usual && known == few)
        return note_with(usual, probes->items, few, text, at, to, group, notes);
    if (kind == usual && known == few + 1)
        return note_with(usual, probes->items, few + 1, text, at, to, group, notes);
    if (kind == PROBE_LOW)
        return note_with(PROBE_LOW, probes->items, count, text, at, to, group, notes);
    return note_with(PROBE_WHOLE, probes->items, count, text, at, to, group, notes);
}

/* The strides that begin before this lie within the text, with their needles. */
INLINE size_t end_of_strides(size_t length)
{
    return length - smaller(length, STRIDE + MAX_NEEDLE_LENGTH - 1);
}

/* Writing a few entries too many costs less than a mispredicted loop. */
INLINE size_t list_places(uint16_t *list, uint64_t places, size_t base)
{
    const size_t count = count_bits(places);
    do {
#pragma GCC unroll 4
        for (size_t i = 0; i < 4; i++) {
            *list++ = (uint16_t)(base + trailing_zeros(places));
            places &= places - 1;
        }
    } while (places);
    return count;
}

INLINE size_t list_noted(uint16_t *list, const struct notes *notes)
{
    size_t listed = 0;
    for (uint64_t rest = notes->occupied; rest; rest &= rest - 1)
        listed += list_places(list + listed, notes->places[lowest_bit(rest)],
                              notes->base + 64 * lowest_bit(rest));
    return listed;
}

#endif
