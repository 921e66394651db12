/* The filters' loops over the text. Include after a vector layer. */
#ifndef EMTB_ENGINE_FILTER_KERNEL_H
#define EMTB_ENGINE_FILTER_KERNEL_H

#include "engine/filter/needle_filter.h"
#include "engine/filter/prefix_filter.h"

enum {
    STRIDE_VECTORS = 4,
    STRIDE = STRIDE_VECTORS * VECTOR_BYTES,
    MAX_MISSES = 8
};

INLINE bytes difference(bytes x, const struct probe *probe)
{
    return (x | probe->ignored) ^ probe->value;
}

/* Probes a stride of places, all of whose needles would lie within the text. Returns false if none
 * passes, and otherwise gives those that do. */
INLINE bool probe_stride(const struct probe *probes, size_t count, bool exact, const uint8_t *text,
                         uint64_t places[static STRIDE / 64])
{
    bytes found[STRIDE_VECTORS];
#pragma GCC unroll 4
    for (size_t v = 0; v < STRIDE_VECTORS; v++)
        found[v] = bytes_all(exact ? 0 : UINT8_MAX);
#pragma GCC unroll 4
    for (size_t p = 0; p < count; p++) {
#pragma GCC unroll 4
        for (size_t v = 0; v < STRIDE_VECTORS; v++) {
            const bytes x = bytes_load(text + probes[p].offset + v * VECTOR_BYTES);
            found[v] = exact ? found[v] | difference(x, &probes[p])
                             : found[v] & bytes_probe(x, &probes[p]);
        }
    }
    const bytes least = bytes_min(bytes_min(found[0], found[1]), bytes_min(found[2], found[3]));
    if (__builtin_expect(exact ? !mask_equal(least, bytes_all(0))
                               : !vec_any((vec)(found[0] | found[1] | found[2] | found[3])),
                         true))
        return false;
    memset(places, 0, STRIDE / 8);
#pragma GCC unroll 4
    for (size_t v = 0; v < STRIDE_VECTORS; v++)
        places[v * VECTOR_BYTES / 64] |=
            (exact ? mask_equal(found[v], bytes_all(0)) : mask_nonzero(found[v]))
            << v * VECTOR_BYTES % 64;
    return true;
}

/* Probes one vector of places, reading nothing past length. */
INLINE uint64_t probe_vector(const struct probe *probes, size_t count, bool exact,
                             const uint8_t *text, size_t length)
{
    uint64_t places = bits_below(smaller(length, VECTOR_BYTES));
#pragma GCC unroll 4
    for (size_t p = 0; p < count; p++) {
        const size_t offset = smaller(probes[p].offset, length);
        const bytes x = bytes_load_part(text + offset, length - offset);
        places &= exact ? mask_equal(difference(x, &probes[p]), bytes_all(0))
                        : mask_nonzero(bytes_probe(x, &probes[p]));
    }
    return places;
}

/* Returns whether a needle is at one of the places, which count from base. */
INLINE bool confirm_any(const struct needle_filter *filter, size_t probed, const uint8_t *text,
                        size_t length, size_t base, uint64_t places, struct sighting *sighting)
{
    for (; places; places &= places - 1) {
        sighting->at = base + lowest_bit(places);
        sighting->buckets =
            confirm_needle(filter, probed, text + sighting->at, length - sighting->at);
        if (sighting->buckets)
            return true;
        sighting->misses++;
    }
    return false;
}

INLINE struct sighting find_with(const struct needle_filter *filter, size_t count, bool exact,
                                 const uint8_t *text, size_t length, size_t at)
{
    const struct probe *probes = filter->probes.items;
    struct sighting sighting = {0};
    for (; length - at >= STRIDE + MAX_NEEDLE_LENGTH;) {
        uint64_t places[STRIDE / 64];
        if (probe_stride(probes, count, exact, text + at, places)) {
            uint64_t occupied = 0;
#pragma GCC unroll 4
            for (size_t w = 0; w < STRIDE / 64; w++)
                occupied |= (uint64_t)(places[w] != 0) << w;
            for (; occupied; occupied &= occupied - 1) {
                const size_t w = lowest_bit(occupied);
                if (confirm_any(filter, count, text, length, at + 64 * w, places[w], &sighting))
                    return sighting;
            }
            if (sighting.misses >= MAX_MISSES)
                return (struct sighting){at + STRIDE, 0, sighting.misses};
        }
        /* From the second stride on, the first probe's loads are aligned. */
        at += STRIDE - (uintptr_t)(text + at + probes[0].offset) % VECTOR_BYTES;
    }
    for (; at < length; at += VECTOR_BYTES)
        if (confirm_any(filter, count, text, length, at,
                        probe_vector(probes, count, exact, text + at, length - at), &sighting))
            return sighting;
    return (struct sighting){length, 0, sighting.misses};
}

/* With their number known, the probes stay in registers. */
INLINE struct sighting find_unrolled(const struct needle_filter *filter, size_t count, bool exact,
                                     const uint8_t *text, size_t length, size_t at)
{
    switch (count) {
    case 1:
        return find_with(filter, 1, exact, text, length, at);
    case 2:
        return find_with(filter, 2, exact, text, length, at);
    case 3:
        return find_with(filter, 3, exact, text, length, at);
    default:
        return find_with(filter, count, exact, text, length, at);
    }
}

static struct sighting find_needle(const struct needle_filter *filter, size_t probe_count,
                                   const uint8_t *text, size_t length, size_t at)
{
    return probe_count <= filter->probes.exact
               ? find_unrolled(filter, probe_count, true, text, length, at)
               : find_unrolled(filter, probe_count, false, text, length, at);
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

/* Whether the two classes have a byte each, side by side. */
INLINE bool holds_pair(const struct byte_class *const pair[2], const uint8_t *text, size_t length)
{
    uint64_t found = 0;
    for (size_t at = 0; at < length; at += VECTOR_BYTES) {
        const bytes x = bytes_load_part(text + at, length - at);
        if (mask_high(x))
            found |= mask_in_class(x, pair[0]) &
                     mask_in_class(bytes_load_part(text + at + 1, length - at - 1), pair[1]);
    }
    return found != 0;
}

/* Where the probes and the hash may be wrong, each character is a candidate. */
static size_t list_characters(const uint8_t *text, size_t count, uint16_t *candidates)
{
    size_t listed = 0;
    for (size_t at = 0; at < count; at++) {
        candidates[listed] = (uint16_t)at;
        listed += !utf8_is_continuation(text[at]);
    }
    return listed;
}

INLINE uint64_t after_members(const struct byte_class *class, const uint8_t *text, size_t length,
                              uint64_t *carry)
{
    const uint64_t members = mask_in_ascii_class(bytes_load_part(text, length), class);
    const uint64_t after = members << 1 | *carry;
    *carry = members >> (VECTOR_BYTES - 1);
    return after & bits_below(VECTOR_BYTES);
}

INLINE size_t probe_batch(const struct prefix_filter *filter, const uint8_t *text, size_t length,
                          uint16_t *candidates)
{
    const struct probe *probes = filter->probes.items;
    const size_t count = smaller(length, CANDIDATE_BATCH);
    size_t listed = 0;
    size_t at = 0;
    uint64_t carry = 0;
    for (; at < count && length - at >= STRIDE + MAX_KEY_LENGTH; at += STRIDE) {
        uint64_t places[STRIDE / 64];
        if (!probe_stride(probes, filter->probes.enough, false, text + at, places)) {
            carry = 0;
            continue;
        }
        for (size_t offset = 0; offset < STRIDE && filter->not_after; offset += VECTOR_BYTES)
            places[offset / 64] &=
                ~(after_members(filter->not_after, text + at + offset, VECTOR_BYTES, &carry)
                  << offset % 64);
#pragma GCC unroll 4
        for (size_t w = 0; w < STRIDE / 64; w++)
            listed += list_places(candidates + listed, places[w], at + 64 * w);
    }
    for (; at < count; at += VECTOR_BYTES) {
        uint64_t places =
            probe_vector(probes, filter->probes.enough, false, text + at, length - at);
        if (filter->not_after)
            places &= ~after_members(filter->not_after, text + at, length - at, &carry);
        listed += list_places(candidates + listed, places, at);
    }
    return listed;
}

static size_t list_candidates(const struct prefix_filter *shared, const uint8_t *text,
                              size_t length, size_t at, uint16_t *candidates)
{
    const struct prefix_filter filter = *shared;
    text += at;
    length -= at;
    if (filter.shifting[0] &&
        holds_pair(filter.shifting, text, smaller(length, CANDIDATE_BATCH + MAX_KEY_LENGTH)))
        return list_characters(text, smaller(length, CANDIDATE_BATCH), candidates);

    const size_t listed = probe_batch(&filter, text, length, candidates);
    size_t kept = 0;
    for (size_t i = 0; i < listed; i++) {
        const uint16_t candidate = candidates[i];
        uint64_t first_bytes = 0;
        if (length - candidate >= sizeof first_bytes) {
            memcpy(&first_bytes, text + candidate, sizeof first_bytes);
        } else {
            for (size_t end = length; end-- > candidate;)
                first_bytes = first_bytes << 8 | text[end];
        }
        candidates[kept] = candidate;
        kept += bit_test(filter.hashes, hash_key(&filter, first_bytes));
    }
    return kept;
}

static size_t count_byte(const uint8_t *text, size_t length, uint8_t byte)
{
    size_t count = 0;
    size_t at = 0;
#pragma GCC unroll 4
    for (; length - at >= VECTOR_BYTES; at += VECTOR_BYTES)
        count += count_bits(mask_equal(bytes_load(text + at), bytes_all(byte)));
    if (at < length)
        count += count_bits(mask_equal(bytes_load_part(text + at, length - at), bytes_all(byte)) &
                            bits_below(length - at));
    return count;
}

#endif
