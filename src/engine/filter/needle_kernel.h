/* Finds the needles in a text. Include after a vector layer. */
#ifndef EMTB_ENGINE_FILTER_NEEDLE_KERNEL_H
#define EMTB_ENGINE_FILTER_NEEDLE_KERNEL_H

#include "engine/filter/needle_filter.h"
#include "engine/filter/probing.h"

enum {
    SHORT_TEXT = STRIDE < 128 ? STRIDE : 128,
    SHORT_VECTORS = SHORT_TEXT / VECTOR_BYTES,
    WORD_VECTORS = 64 / VECTOR_BYTES,
    MAX_SHORT_TEXT = 1024,
    MAX_MISSES = 8,
    CONFIRMED_AT_ONCE = 4 /* offsets */
};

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

/* For fewer places than a vector has. */
INLINE struct sighting find_in_part(enum probe_kind kind, size_t count,
                                    const struct needle_filter *filter, const uint8_t *text,
                                    size_t length, size_t at)
{
    const struct probe *probes = filter->probes.items;
    const size_t places = length - filter->shortest + 1 - at;
    bytes found = no_probes(kind);
#pragma GCC unroll 3
    for (size_t p = 0; p < count; p++)
        found = with_probe(kind, found, &probes[p],
                           bytes_load_part(text + at + probes[p].offset, places));
    struct sighting sighting = {0};
    return confirm_any(filter, count, text, length, at,
                       places_passing(kind, found) & (bit_at(places) - 1), &sighting)
               ? sighting
               : (struct sighting){length, 0, sighting.misses};
}

/* Takes up to SHORT_TEXT places at a time. Vectors overlap, or are loaded under a mask, so that the
 * length decides few branches. */
INLINE struct sighting find_in_short(enum probe_kind kind, size_t count,
                                     const struct needle_filter *filter, const uint8_t *text,
                                     size_t length, size_t at)
{
    const bool masked = VECTOR_BYTES == LARGEST_VECTOR;
    const struct probe *probes = filter->probes.items;
    const size_t end = length - filter->shortest + 1;
    const size_t places = smaller(end - at, SHORT_TEXT);
    if (!masked && places < VECTOR_BYTES)
        return find_in_part(kind, count, filter, text, length, at);
    size_t starts[SHORT_VECTORS];
#pragma GCC unroll 4
    for (size_t v = 0; v < SHORT_VECTORS; v++)
        starts[v] = smaller(v * VECTOR_BYTES, masked ? places : places - VECTOR_BYTES);

    struct sighting sighting = {0};
    for (;; at = smaller(at + places, end - places)) {
        bytes found[SHORT_VECTORS];
#pragma GCC unroll 4
        for (size_t v = 0; v < SHORT_VECTORS; v++)
            found[v] = no_probes(kind);
#pragma GCC unroll 3
        for (size_t p = 0; p < count; p++) {
            const uint8_t *from = text + at + probes[p].offset;
#pragma GCC unroll 4
            for (size_t v = 0; v < SHORT_VECTORS; v++)
                found[v] = with_probe(kind, found[v], &probes[p],
                                      masked ? bytes_load_part(from + starts[v], places - starts[v])
                                             : bytes_load(from + starts[v]));
        }
        if (any_passes(kind, found, SHORT_VECTORS)) {
            uint64_t words[SHORT_TEXT / 64] = {0};
#pragma GCC unroll 4
            for (size_t v = 0; v < SHORT_VECTORS; v++)
                words[v / WORD_VECTORS] |=
                    (places_passing(kind, found[v]) & bits_below(masked ? places - starts[v] : 64))
                    << (starts[v] - starts[v - v % WORD_VECTORS]);
#pragma GCC unroll 2
            for (size_t w = 0; w < COUNT_OF(words); w++)
                if (confirm_any(filter, count, text, length, at + starts[w * WORD_VECTORS],
                                words[w], &sighting))
                    return sighting;
        }
        if (at + places == end)
            return (struct sighting){length, 0, sighting.misses};
    }
}

/* A function for each usual kind and number of probes has few registers to save. */
#define SHORT_FINDER(name, kind, count)                                                            \
    static __attribute__((noinline)) struct sighting name(                                         \
        const struct needle_filter *filter, const uint8_t *text, size_t length, size_t at)         \
    {                                                                                              \
        return find_in_short(kind, count, filter, text, length, at);                               \
    }

SHORT_FINDER(find_by_one, PROBE_EXACT, 1)
SHORT_FINDER(find_by_two, PROBE_EXACT, 2)
SHORT_FINDER(find_by_three, PROBE_EXACT, 3)
SHORT_FINDER(find_by_exact, PROBE_EXACT, filter->short_probes)
SHORT_FINDER(find_by_low, PROBE_LOW, filter->short_probes)
SHORT_FINDER(find_by_whole, PROBE_WHOLE, filter->short_probes)

static struct sighting find_needle(const struct needle_filter *filter, const uint8_t *text,
                                   size_t length, size_t at)
{
    const size_t count = filter->short_probes;
    if (length - at < filter->shortest)
        return (struct sighting){length, 0, 0};
    if (length - at > MAX_SHORT_TEXT || count == 0)
        return find_from(filter, larger(count, filter->probes.enough), text, length, at);
    if (count > filter->probes.exact)
        return filter->probes.kind == PROBE_LOW ? find_by_low(filter, text, length, at)
                                                : find_by_whole(filter, text, length, at);
    if (count == 3)
        return find_by_three(filter, text, length, at);
    if (count == 2)
        return find_by_two(filter, text, length, at);
    return count == 1 ? find_by_one(filter, text, length, at)
                      : find_by_exact(filter, text, length, at);
}

#endif
