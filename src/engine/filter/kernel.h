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
    SOUGHT_AT_ONCE = 512, /* places, when only the first needle is wanted */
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

/* Probes a stride of places, all of whose needles would lie within the text. */
INLINE void probe_stride(enum probe_kind kind, const struct probe *probes, size_t count,
                         const uint8_t *text, uint64_t places[static STRIDE_WORDS])
{
    bytes found[STRIDE_VECTORS];
#pragma GCC unroll 4
    for (size_t v = 0; v < STRIDE_VECTORS; v++)
        found[v] = with_probe(kind, no_probes(kind), probes,
                              bytes_load(text + probes->offset + v * VECTOR_BYTES));
#pragma GCC unroll 4
    for (size_t p = 1; p < count; p++) {
#pragma GCC unroll 4
        for (size_t v = 0; v < STRIDE_VECTORS; v++)
            found[v] = with_probe(kind, found[v], &probes[p],
                                  bytes_load(text + probes[p].offset + v * VECTOR_BYTES));
    }
    memset(places, 0, STRIDE / 8);
#pragma GCC unroll 4
    for (size_t v = 0; v < STRIDE_VECTORS; v++)
        places[v * VECTOR_BYTES / 64] |= places_passing(kind, found[v]) << v * VECTOR_BYTES % 64;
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

/* Within a group no branch depends on the text, so a candidate costs no misprediction. */
INLINE size_t note_with(enum probe_kind kind, const struct probe *probes, size_t count,
                        const uint8_t *text, size_t at, size_t to, size_t group,
                        struct notes *restrict notes)
{
    uint64_t occupied = 0;
    while (at < to && !occupied) {
        const size_t end = smaller(to, at + group);
        notes->base = at;
        for (size_t w = 0; at < end; at += STRIDE) {
            uint64_t places[STRIDE_WORDS];
            probe_stride(kind, probes, count, text + at, places);
#pragma GCC unroll 4
            for (size_t i = 0; i < STRIDE_WORDS; i++, w++) {
                prefetch(text + at + 64 * i, PREFETCH_DISTANCE);
                notes->places[w] = places[i];
                occupied |= (uint64_t)(places[i] != 0) << w;
            }
        }
    }
    notes->occupied = occupied;
    return at;
}

/* Probes the strides that begin before to, in groups of so many bytes, until a group has a
 * candidate. Returns where it got. */
static size_t note_strides(const struct probes *probes, size_t count, const uint8_t *text,
                           size_t at, size_t to, size_t group, struct notes *notes)
{
    const enum probe_kind kind = kind_of_first(probes, count);
    /* With their number known, the probes stay in registers. */
    if (kind == PROBE_EXACT && count == 1)
        return note_with(PROBE_EXACT, probes->items, 1, text, at, to, group, notes);
    if (kind == PROBE_EXACT && count == 2)
        return note_with(PROBE_EXACT, probes->items, 2, text, at, to, group, notes);
    if (kind == PROBE_EXACT && count == 3)
        return note_with(PROBE_EXACT, probes->items, 3, text, at, to, group, notes);
    if (kind == PROBE_EXACT)
        return note_with(PROBE_EXACT, probes->items, count, text, at, to, group, notes);
    if (kind == PROBE_LOW && count == 3)
        return note_with(PROBE_LOW, probes->items, 3, text, at, to, group, notes);
    if (kind == PROBE_LOW && count == 4)
        return note_with(PROBE_LOW, probes->items, 4, text, at, to, group, notes);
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
        at = note_strides(&filter->probes, count, text, at, end_of_strides(length), SOUGHT_AT_ONCE,
                          &notes);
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

/* Whether the probes turn down every place of a text that has at most a stride of them. Vectors
 * overlap as far as they must, so that the length decides few branches. */
INLINE bool rules_out(enum probe_kind kind, const struct needle_filter *filter, size_t count,
                      const uint8_t *text, size_t places)
{
    const struct probe *probes = filter->probes.items;
    bytes found[STRIDE_VECTORS];
    if (places < VECTOR_BYTES) {
        bytes part = no_probes(kind);
        for (size_t p = 0; p < count; p++)
            if (probes[p].offset < filter->shortest)
                part = with_probe(kind, part, &probes[p],
                                  bytes_load_part(text + probes[p].offset, places));
        return !(places_passing(kind, part) & bits_below(places));
    }
#pragma GCC unroll 4
    for (size_t v = 0; v < STRIDE_VECTORS; v++)
        found[v] = no_probes(kind);
    for (size_t p = 0; p < count; p++) {
        if (probes[p].offset >= filter->shortest)
            continue;
#pragma GCC unroll 4
        for (size_t v = 0; v < STRIDE_VECTORS; v++)
            found[v] = with_probe(kind, found[v], &probes[p],
                                  bytes_load(text + probes[p].offset +
                                             smaller(v * VECTOR_BYTES, places - VECTOR_BYTES)));
    }
    if (kind != PROBE_EXACT)
        return !vec_any((vec)(found[0] | found[1] | found[2] | found[3]));
    return !places_passing(kind,
                           bytes_min(bytes_min(found[0], found[1]), bytes_min(found[2], found[3])));
}

static struct sighting find_needle(const struct needle_filter *filter, size_t probe_count,
                                   const uint8_t *text, size_t length, size_t at)
{
    const size_t places = length - at + 1 - smaller(filter->shortest, length - at + 1);
    if (places == 0 || (places <= STRIDE &&
                        (probe_count <= filter->probes.exact
                             ? rules_out(PROBE_EXACT, filter, probe_count, text + at, places)
                             : rules_out(PROBE_WHOLE, filter, probe_count, text + at, places))))
        return (struct sighting){length, 0, 0};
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

/* The places of a word or less that do not come after a member of the class. */
INLINE uint64_t not_after(const struct byte_class *class, const uint8_t *text, size_t at,
                          size_t count)
{
    uint64_t members = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < smaller(count, 64); i += VECTOR_BYTES)
        members |= mask_in_ascii_class(bytes_load_part(text + at + i, count - i), class) << i;
    return ~(members << 1 | (at > 0 && class->table[text[at - 1]]));
}

INLINE size_t probe_batch(const struct prefix_filter *filter, const uint8_t *text, size_t length,
                          uint16_t *candidates)
{
    const struct probes *probes = &filter->probes;
    const size_t count = smaller(length, CANDIDATE_BATCH);
    size_t listed = 0;
    size_t at = 0;
    if (end_of_strides(length) > 0) {
        struct notes notes;
        at = note_strides(probes, probes->enough, text, 0, smaller(count, end_of_strides(length)),
                          CANDIDATE_BATCH, &notes);
        for (uint64_t rest = filter->not_after ? notes.occupied : 0; rest; rest &= rest - 1)
            notes.places[lowest_bit(rest)] &=
                not_after(filter->not_after, text, 64 * lowest_bit(rest), 64);
        listed = list_noted(candidates, &notes);
    }
    for (; at < count; at += VECTOR_BYTES) {
        uint64_t places = probe_vector(probes->items, probes->enough, text + at, length - at);
        if (filter->not_after)
            places &= not_after(filter->not_after, text, at, smaller(length - at, VECTOR_BYTES));
        listed += list_places(candidates + listed, places, at);
    }
    return listed;
}

static size_t list_candidates(const struct prefix_filter *filter, const uint8_t *text,
                              size_t length, size_t at, uint16_t *restrict candidates)
{
    text += at;
    length -= at;
    if (filter->shifting[0] &&
        holds_pair(filter->shifting, text, smaller(length, CANDIDATE_BATCH + MAX_KEY_LENGTH)))
        return list_characters(text, smaller(length, CANDIDATE_BATCH), candidates);

    const size_t listed = probe_batch(filter, text, length, candidates);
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
        kept += bit_test(filter->hashes, hash_key(filter, first_bytes));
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
