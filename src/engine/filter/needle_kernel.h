/* Finds the needles in a text. Include after a vector layer. */
#ifndef EMTB_ENGINE_FILTER_NEEDLE_KERNEL_H
#define EMTB_ENGINE_FILTER_NEEDLE_KERNEL_H

#include "engine/filter/needle_filter.h"
#include "engine/filter/probing.h"

enum {
    SHORT_TEXT = STRIDE < 128 ? STRIDE : 128,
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

/* What the probes let through in a short text: words of places, each counted from its base. */
struct short_notes {
    uint64_t places[SHORT_TEXT / 64];
    size_t bases[SHORT_TEXT / 64];
};

/* Probes from 1 to SHORT_TEXT places. Vectors overlap, or are loaded under a mask, so that the
 * length decides few branches. */
INLINE struct short_notes probe_short_text(enum probe_kind kind, const struct probe *probes,
                                           size_t count, const uint8_t *text, size_t places)
{
    const bool masked = VECTOR_BYTES == LARGEST_VECTOR;
    bytes found[SHORT_TEXT / VECTOR_BYTES];
    size_t starts[COUNT_OF(found)];
    struct short_notes notes = {{0}, {0}};
    if (!masked && places < VECTOR_BYTES) {
        bytes part = no_probes(kind);
        for (size_t p = 0; p < count; p++)
            part = with_probe(kind, part, &probes[p],
                              bytes_load_part(text + probes[p].offset, places));
        notes.places[0] = places_passing(kind, part) & bits_below(places);
        return notes;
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
    for (size_t v = 0; v < COUNT_OF(found); v++) {
        const size_t w = v * VECTOR_BYTES / 64;
        notes.bases[w] = starts[w * 64 / VECTOR_BYTES];
        notes.places[w] |=
            (places_passing(kind, found[v]) & bits_below(masked ? places - starts[v] : 64))
            << (starts[v] - notes.bases[w]);
    }
    return notes;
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
    if (end - at > (size_t)4 * SHORT_TEXT || count == 0)
        return find_from(filter, probe_count, text, length, at);
    struct sighting sighting = {0};
    for (size_t places = 0; at < end; at += places) {
        places = smaller(end - at, SHORT_TEXT);
        const struct short_notes notes =
            kind == PROBE_EXACT ? probe_short_text(PROBE_EXACT, probes, count, text + at, places)
            : kind == PROBE_LOW ? probe_short_text(PROBE_LOW, probes, count, text + at, places)
                                : probe_short_text(PROBE_WHOLE, probes, count, text + at, places);
        if (!(notes.places[0] | notes.places[COUNT_OF(notes.places) - 1]))
            continue;
#pragma GCC unroll 2
        for (size_t w = 0; w < COUNT_OF(notes.places); w++)
            if (confirm_any(filter, count, text, length, at + notes.bases[w], notes.places[w],
                            &sighting))
                return sighting;
    }
    return (struct sighting){length, 0, sighting.misses};
}

#endif
