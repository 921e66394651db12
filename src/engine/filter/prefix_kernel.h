/* Lists the places where a string of a list may begin. Include after a vector layer. */
#ifndef EMTB_ENGINE_FILTER_PREFIX_KERNEL_H
#define EMTB_ENGINE_FILTER_PREFIX_KERNEL_H

#include "engine/filter/gram_kernel.h"
#include "engine/filter/prefix_filter.h"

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

/* The places of a word that do not come after a member of the class. */
INLINE uint64_t not_after(const struct byte_class *class, const uint8_t *text, size_t at)
{
    uint64_t members = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < 64; i += VECTOR_BYTES)
        members |= mask_in_ascii_class(bytes_load(text + at + i), class) << i;
    return ~(members << 1 | (at > 0 && class->table[text[at - 1]]));
}

/* Only the widest vectors heed the length; for the others the text must be padded. */
INLINE uint64_t probe_word(enum probe_kind kind, const struct probes *probes, const uint8_t *text,
                           size_t length)
{
    bytes found[64 / VECTOR_BYTES];
    uint64_t places = 0;
#pragma GCC unroll 4
    for (size_t v = 0; v < COUNT_OF(found); v++)
        found[v] = no_probes(kind);
    for (const struct probe *probe = probes->items; probe < probes->items + probes->enough;
         probe++) {
        const bool masked = VECTOR_BYTES == LARGEST_VECTOR;
        const size_t offset = masked ? smaller(probe->offset, length) : probe->offset;
#pragma GCC unroll 4
        for (size_t v = 0; v < COUNT_OF(found); v++)
            found[v] = with_probe(kind, found[v], probe,
                                  masked ? bytes_load_part(text + offset, length - offset)
                                         : bytes_load(text + offset + v * VECTOR_BYTES));
    }
#pragma GCC unroll 4
    for (size_t v = 0; v < COUNT_OF(found); v++)
        places |= mask_nonzero(found[v]) << v * VECTOR_BYTES;
    return places;
}

INLINE bool is_known(const struct prefix_filter *filter, const uint8_t *text, size_t level)
{
    uint64_t first_bytes = 0;
    memcpy(&first_bytes, text, sizeof first_bytes);
    return bit_test(filter->hashes, hash_key(filter, first_bytes, level));
}

/* Keeps the candidates from first up to end whose keys are known, and adds base to them. Returns
 * the new end. */
INLINE size_t keep_known(const struct prefix_filter *filter, const uint8_t *text, size_t base,
                         uint16_t *restrict candidates, size_t first, size_t end)
{
    size_t kept = first;
    for (size_t i = first; i < end; i++) {
        candidates[kept] = candidates[i];
        kept += is_known(filter, text + candidates[i], 0);
    }
    end = kept;
    kept = first;
    for (size_t i = first; i < end; i++) {
        const size_t candidate = candidates[i];
        bool known = false;
#pragma GCC unroll 4
        for (size_t level = 1; level < KEY_LEVELS; level++)
            known |= is_known(filter, text + candidate, level);
        candidates[kept] = (uint16_t)(base + candidate);
        kept += known;
    }
    return kept;
}

/* Copies a text with zeros after it, to so many bytes and up to a whole vector. */
INLINE void pad_text(uint8_t *padded, const uint8_t *text, size_t length, size_t size)
{
    for (size_t at = 0; at < size; at += VECTOR_BYTES) {
        const size_t from = smaller(at, length);
        bytes_store(padded + at, bytes_load_part(text + from, length - from));
    }
}

/* For the count places from at, where the strides end. */
INLINE size_t add_last_candidates(const struct prefix_filter *filter, const uint8_t *text,
                                  size_t length, size_t at, size_t count, uint16_t *candidates,
                                  size_t first)
{
    const struct probes *probes = &filter->probes;
    _Alignas(VECTOR_BYTES) uint8_t padded[STRIDE + MAX_NEEDLE_LENGTH + 128];
    pad_text(padded, text + at, length - at, 64 * words_for(count) + VECTOR_BYTES);
    size_t listed = first;
    const size_t fitting = length - at + 1 - smaller(filter->shortest, length - at + 1);
    count = smaller(count, fitting);
    for (size_t i = 0; i < count; i += 64) {
        const uint8_t *from = VECTOR_BYTES == LARGEST_VECTOR ? text + at + i : padded + i;
        uint64_t places = probes->kind == PROBE_LOW
                              ? probe_word(PROBE_LOW, probes, from, length - at - i)
                              : probe_word(PROBE_WHOLE, probes, from, length - at - i);
        if (filter->not_after)
            places &= not_after(filter->not_after, padded, i);
        listed += list_places(candidates + listed, places & bits_below(count - i), i);
    }
    return keep_known(filter, padded, at, candidates, first, listed);
}

INLINE size_t list_known(const struct prefix_filter *filter, const uint8_t *text,
                         struct notes *notes, uint16_t *candidates)
{
    for (uint64_t rest = filter->not_after ? notes->occupied : 0; rest; rest &= rest - 1)
        notes->places[lowest_bit(rest)] &=
            not_after(filter->not_after, text, notes->base + 64 * lowest_bit(rest));
    return keep_known(filter, text, 0, candidates, 0, list_noted(candidates, notes));
}

static __attribute__((noinline)) size_t list_by_grams(const struct prefix_filter *filter,
                                                      const uint8_t *text, size_t length,
                                                      uint16_t *candidates)
{
    _Alignas(VECTOR_BYTES) uint8_t padded[CANDIDATE_BATCH + 2 * GRAM_OVERRUN + 64];
    if (length < filter->shortest)
        return 0;
    const size_t count = smaller(length + 1 - filter->shortest, CANDIDATE_BATCH);
    if (length < CANDIDATE_BATCH + GRAM_OVERRUN) {
        pad_text(padded, text, length, length + GRAM_REACH);
        text = padded;
    }
    struct notes notes;
    note_grams(filter->grams, text, count, &notes);
    return notes.occupied ? list_known(filter, text, &notes, candidates) : 0;
}

static size_t list_candidates(const struct prefix_filter *filter, const uint8_t *text,
                              size_t length, size_t at, uint16_t *candidates)
{
    text += at;
    length -= at;
    const size_t count = smaller(length, CANDIDATE_BATCH);
    if (filter->shifting[0] &&
        holds_pair(filter->shifting, text, smaller(length, CANDIDATE_BATCH + MAX_KEY_LENGTH)))
        return list_characters(text, count, candidates);

    if (filter->grams.table)
        return list_by_grams(filter, text, length, candidates);
    size_t listed = at = 0;
    if (end_of_strides(length) > 0) {
        struct notes notes;
        at = note_strides(&filter->probes, filter->probes.enough, text, 0,
                          smaller(count, end_of_strides(length)), CANDIDATE_BATCH, &notes);
        listed = list_known(filter, text, &notes, candidates);
    }
    return at < count
               ? add_last_candidates(filter, text, length, at, count - at, candidates, listed)
               : listed;
}

#endif
