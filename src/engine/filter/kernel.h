/* The filters' loops over the text. Include after a vector layer. */
#ifndef EMTB_ENGINE_FILTER_KERNEL_H
#define EMTB_ENGINE_FILTER_KERNEL_H

#include "engine/filter/needle_filter.h"
#include "engine/filter/prefix_filter.h"
#include "engine/text/scan.h"

enum {
    STRIDE_VECTORS = 4,
    STRIDE = STRIDE_VECTORS * VECTOR_BYTES,
    STRIDE_WORDS = STRIDE / 64,
    NOTED_WORDS = PROBED_AT_ONCE / 64,
    SHORT_TEXT = STRIDE < 128 ? STRIDE : 128,
    MAX_MISSES = 8,
    CONFIRMED_AT_ONCE = 4 /* offsets */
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

INLINE bool passes_any_of(enum probe_kind kind, const bytes found[static STRIDE_VECTORS])
{
    if (kind != PROBE_EXACT)
        return mask_nonzero(found[0] | found[1] | found[2] | found[3]);
    return places_passing(kind,
                          bytes_min(bytes_min(found[0], found[1]), bytes_min(found[2], found[3])));
}

/* Probes one vector of places, reading nothing past length. */
INLINE uint64_t probe_vector(const struct probe *probes, size_t count, const uint8_t *text,
                             size_t length)
{
    bytes found = no_probes(PROBE_WHOLE);
    for (size_t p = 0; p < count; p++) {
        const size_t offset = smaller(probes[p].offset, length);
        found &= bytes_probe(bytes_load_part(text + offset, length - offset), &probes[p]);
    }
    return mask_nonzero(found) & bits_below(smaller(length, VECTOR_BYTES));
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
            if (__builtin_expect(!passes_any_of(kind, found), true))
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

/* As confirm_needle, for all the candidates at once and a few offsets at a time. */
static void confirm_all(const struct needle_filter *filter, size_t probed, const uint8_t *text,
                        struct sightings *sightings)
{
    memset(sightings->buckets, UINT8_MAX, sightings->count);
    for (size_t done = 0; done < filter->depth && sightings->count > 0; done += CONFIRMED_AT_ONCE) {
        const uint8_t *texts[CONFIRMED_AT_ONCE];
        const uint8_t *tables[CONFIRMED_AT_ONCE];
#pragma GCC unroll 4
        for (size_t i = 0; i < CONFIRMED_AT_ONCE; i++) {
            const size_t offset =
                nth_to_confirm(filter, probed, smaller(done + i, filter->depth - 1));
            texts[i] = text + offset;
            tables[i] = filter->buckets[offset];
        }
        size_t kept = 0;
        for (size_t c = 0, count = sightings->count; c < count; c++) {
            const uint16_t offset = sightings->offsets[c];
            uint8_t buckets = sightings->buckets[c];
#pragma GCC unroll 4
            for (size_t i = 0; i < CONFIRMED_AT_ONCE; i++)
                buckets &= tables[i][texts[i][offset]];
            sightings->offsets[kept] = offset;
            sightings->buckets[kept] = buckets;
            kept += buckets != 0;
        }
        sightings->misses += sightings->count - kept;
        sightings->count = kept;
    }
}

static void list_needles(const struct needle_filter *filter, size_t probe_count,
                         const uint8_t *text, size_t length, size_t at, struct sightings *sightings)
{
    /* Beginning a little early aligns the first probe's loads. */
    const size_t early =
        smaller(at, (uintptr_t)(text + at + filter->probes.items->offset) % VECTOR_BYTES);
    struct notes notes;
    sightings->base = at - early;
    text += sightings->base;
    length -= sightings->base;
    sightings->count = sightings->misses = 0;
    const size_t to = smaller(end_of_strides(length), BATCH_BYTES);
    for (at = 0; at < to && sightings->count < BATCH_CANDIDATES;) {
        at = note_strides(&filter->probes, probe_count, text, at, to, PROBED_AT_ONCE, &notes);
        notes.places[0] &= ~bits_below(notes.base == 0 ? early : 0);
        sightings->count += list_noted(sightings->offsets + sightings->count, &notes);
    }
    sightings->sampled = text;
    sightings->sample_count = smaller(sightings->count, MAX_SAMPLES);
    memcpy(sightings->samples, sightings->offsets, sizeof sightings->samples);
    confirm_all(filter, probe_count, text, sightings);

    const bool is_last = at >= end_of_strides(length);
    for (at = larger(at, early); is_last && at < length; at += VECTOR_BYTES) {
        for (uint64_t places =
                 probe_vector(filter->probes.items, probe_count, text + at, length - at);
             places; places &= places - 1) {
            const size_t place = at + lowest_bit(places);
            const unsigned buckets =
                confirm_needle(filter, probe_count, text + place, length - place);
            sightings->offsets[sightings->count] = (uint16_t)place;
            sightings->buckets[sightings->count] = (uint8_t)buckets;
            sightings->count += buckets != 0;
            sightings->misses += buckets == 0;
        }
    }
    sightings->end = sightings->base + smaller(at, length);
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

static __attribute__((noinline)) struct sighting find_from(const struct needle_filter *filter,
                                                           size_t count, const uint8_t *text,
                                                           size_t length, size_t at)
{
    struct sighting sighting = {0};
    while (at < end_of_strides(length)) {
        struct notes notes;
        at = note_strides(&filter->probes, count, text, at, end_of_strides(length), STRIDE, &notes);
        for (uint64_t rest = notes.occupied; rest; rest &= rest - 1)
            if (confirm_any(filter, count, text, length, notes.base + 64 * lowest_bit(rest),
                            notes.places[lowest_bit(rest)], &sighting))
                return sighting;
        if (sighting.misses >= MAX_MISSES)
            return (struct sighting){at, 0, sighting.misses};
    }
    for (; at < length; at += VECTOR_BYTES)
        if (confirm_any(filter, count, text, length, at,
                        probe_vector(filter->probes.items, count, text + at, length - at),
                        &sighting))
            return sighting;
    return (struct sighting){length, 0, sighting.misses};
}

/* Whether the probes let through any of so many places, from 1 to SHORT_TEXT. Vectors overlap, or
 * are loaded under a mask, so that the length decides few branches. */
INLINE bool passes_any(enum probe_kind kind, const struct probe *probes, size_t count,
                       const uint8_t *text, size_t places)
{
    const bool masked = VECTOR_BYTES == LARGEST_VECTOR;
    bytes found[SHORT_TEXT / VECTOR_BYTES];
    size_t starts[COUNT_OF(found)];
    uint64_t passing = 0;
    if (!masked && places < VECTOR_BYTES) {
        bytes part = no_probes(kind);
        for (size_t p = 0; p < count; p++)
            part = with_probe(kind, part, &probes[p],
                              bytes_load_part(text + probes[p].offset, places));
        return places_passing(kind, part) & bits_below(places);
    }
#pragma GCC unroll 4
    for (size_t v = 0; v < COUNT_OF(found); v++) {
        found[v] = no_probes(kind);
        starts[v] = smaller(v * VECTOR_BYTES, masked ? places : places - VECTOR_BYTES);
    }
    for (size_t p = 0; p < count; p++) {
#pragma GCC unroll 4
        for (size_t v = 0; v < COUNT_OF(found); v++) {
            const uint8_t *from = text + probes[p].offset + starts[v];
            found[v] =
                with_probe(kind, found[v], &probes[p],
                           masked ? bytes_load_part(from, places - starts[v]) : bytes_load(from));
        }
    }
#pragma GCC unroll 4
    for (size_t v = 0; v < COUNT_OF(found); v++)
        passing |= places_passing(kind, found[v]) & bits_below(masked ? places - starts[v] : 64);
    return passing != 0;
}

static struct sighting find_needle(const struct needle_filter *filter, size_t probe_count,
                                   const uint8_t *text, size_t length, size_t at)
{
    const struct probe *probes = filter->probes.items;
    const size_t count = smaller(probe_count, filter->inner_probes);
    const enum probe_kind kind = kind_of_first(&filter->probes, count);
    if (length - at < filter->shortest)
        return (struct sighting){length, 0, 0};
    const size_t end = length - filter->shortest + 1;
    while (end - at <= (size_t)4 * SHORT_TEXT) {
        const size_t places = smaller(end - at, SHORT_TEXT);
        if (kind == PROBE_EXACT ? passes_any(PROBE_EXACT, probes, count, text + at, places)
            : kind == PROBE_LOW ? passes_any(PROBE_LOW, probes, count, text + at, places)
                                : passes_any(PROBE_WHOLE, probes, count, text + at, places))
            break;
        at += places;
        if (at == end)
            return (struct sighting){length, 0, 0};
    }
    return find_from(filter, probe_count, text, length, at);
}

INLINE uint64_t places_of_byte(const uint8_t *text, uint8_t byte)
{
    uint64_t places = 0;
#pragma GCC unroll 4
    for (size_t at = 0; at < 64; at += VECTOR_BYTES)
        places |= mask_equal(bytes_load(text + at), bytes_all(byte)) << at;
    return places;
}

/* Most lines take one step each way, where memchr would mispredict their length. */
static emtb_span line_around(const struct scan *scan, size_t floor, size_t at)
{
    const uint64_t before =
        at >= 64 && floor < at ? places_of_byte(scan->text + at - 64, scan->terminator) : 0;
    const uint64_t after =
        scan->length - at >= 64 ? places_of_byte(scan->text + at, scan->terminator) : 0;
    if (scan->is_subject)
        return (emtb_span){floor, scan->length};
    return (emtb_span){before       ? larger(floor, at - 63 + highest_bit(before))
                       : floor < at ? line_start(scan, floor, at)
                                    : at,
                       after ? at + lowest_bit(after) : line_end(scan, at)};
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
#pragma GCC unroll 4
        for (size_t v = 0; v < COUNT_OF(found); v++)
            found[v] = with_probe(kind, found[v], probe,
                                  VECTOR_BYTES == LARGEST_VECTOR
                                      ? bytes_load_part(text + probe->offset, length)
                                      : bytes_load(text + probe->offset + v * VECTOR_BYTES));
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

/* For the count places from at, where the strides end. */
INLINE size_t add_last_candidates(const struct prefix_filter *filter, const uint8_t *text,
                                  size_t length, size_t at, size_t count, uint16_t *candidates,
                                  size_t first)
{
    const struct probes *probes = &filter->probes;
    _Alignas(VECTOR_BYTES) uint8_t padded[STRIDE + MAX_NEEDLE_LENGTH + 128];
    for (size_t i = 0; i < 64 * words_for(count) + VECTOR_BYTES; i += VECTOR_BYTES) {
        const size_t from = smaller(at + i, length);
        bytes_store(padded + i, bytes_load_part(text + from, length - from));
    }
    size_t listed = first;
    const size_t fitting = length - at + 1 - smaller(filter->shortest, length - at + 1);
    count = smaller(count, fitting);
    for (size_t i = 0; i < count; i += 64) {
        const uint8_t *from = VECTOR_BYTES == LARGEST_VECTOR ? text + at + i : padded + i;
        uint64_t places = probes->kind == PROBE_LOW
                              ? probe_word(PROBE_LOW, probes, from, count - i)
                              : probe_word(PROBE_WHOLE, probes, from, count - i);
        if (filter->not_after)
            places &= not_after(filter->not_after, padded, i);
        listed += list_places(candidates + listed, places & bits_below(count - i), i);
    }
    return keep_known(filter, padded, at, candidates, first, listed);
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

    size_t listed = at = 0;
    if (end_of_strides(length) > 0) {
        struct notes notes;
        at = note_strides(&filter->probes, filter->probes.enough, text, 0,
                          smaller(count, end_of_strides(length)), CANDIDATE_BATCH, &notes);
        for (uint64_t rest = filter->not_after ? notes.occupied : 0; rest; rest &= rest - 1)
            notes.places[lowest_bit(rest)] &=
                not_after(filter->not_after, text, notes.base + 64 * lowest_bit(rest));
        listed = keep_known(filter, text, 0, candidates, 0, list_noted(candidates, &notes));
    }
    return at < count
               ? add_last_candidates(filter, text, length, at, count - at, candidates, listed)
               : listed;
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
