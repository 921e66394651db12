#include "engine/filter.h"

#include <stdio.h>
#include <string.h>

enum {
    DESCRIPTION_SIZE = 160,
    HASH_BITS_PER_STRING = 128
};

static const double rare_enough = 0.0005;

static void add_to_bucket(uint8_t buckets[static 256], struct byte_set set, size_t bucket)
{
    for (size_t w = 0; w < COUNT_OF(set.bits); w++)
        for (uint64_t rest = set.bits[w]; rest; rest &= rest - 1)
            buckets[64 * w + lowest_bit(rest)] |= (uint8_t)bit_at(bucket);
}

/* What each bucket allows at each offset. */
struct layout {
    struct byte_set allowed[MAX_NEEDLE_LENGTH][BUCKET_COUNT];
    size_t depth;
    size_t bucket_count;
};

static void allow(struct layout *layout, size_t offset, size_t bucket, struct byte_set set)
{
    for (size_t w = 0; w < COUNT_OF(set.bits); w++)
        layout->allowed[offset][bucket].bits[w] |= set.bits[w];
}

static void tabulate(const struct layout *layout, size_t offset, uint8_t buckets[static 256])
{
    for (size_t bucket = 0; bucket < layout->bucket_count; bucket++)
        add_to_bucket(buckets, layout->allowed[offset][bucket], bucket);
}

static void add_probe(struct probes *probes, const struct layout *layout, size_t offset)
{
    uint8_t buckets[256] = {0};
    struct probe *probe = &probes->items[probes->count++];
    tabulate(layout, offset, buckets);
    emtb_make_probe(probe, buckets, offset);
    for (size_t bucket = 1; bucket < layout->bucket_count; bucket++)
        probe->is_exact &= memcmp(&layout->allowed[offset][0], &layout->allowed[offset][bucket],
                                  sizeof(struct byte_set)) == 0;
    probes->exact += probe->is_exact && probes->exact + 1 == probes->count;
}

/* Takes the offset that lets least through, again and again. Neighbouring bytes go together in real
 * text, so an offset next to a chosen one tells less than it seems to. */
static struct probes choose_probes(struct arena *arena, const struct layout *layout)
{
    double frequencies[MAX_NEEDLE_LENGTH][BUCKET_COUNT];
    double rates[BUCKET_COUNT];
    for (size_t bucket = 0; bucket < layout->bucket_count; bucket++) {
        rates[bucket] = 1;
        for (size_t offset = 0; offset < layout->depth; offset++)
            frequencies[offset][bucket] = emtb_frequency(&layout->allowed[offset][bucket]);
    }
    const size_t count = smaller(layout->depth, MAX_PROBES);
    struct probes probes = {.items = NEW(arena, struct probe, count), .rate = 1};
    for (uint64_t chosen = 0; probes.count < count;) {
        size_t best = 0;
        double best_rate = 2 * BUCKET_COUNT;
        for (size_t offset = 0; offset < layout->depth; offset++) {
            double rate = 0;
            for (size_t bucket = 0; bucket < layout->bucket_count; bucket++)
                rate += rates[bucket] * frequencies[offset][bucket];
            rate *= (chosen << 1 | chosen >> 1) & bit_at(offset) ? 1.5 : 1;
            if (!(chosen & bit_at(offset)) && rate < best_rate) {
                best = offset;
                best_rate = rate;
            }
        }
        chosen |= bit_at(best);
        for (size_t bucket = 0; bucket < layout->bucket_count; bucket++)
            rates[bucket] *= frequencies[best][bucket];
        add_probe(&probes, layout, best);
        if (probes.rate > rare_enough) {
            probes.enough = probes.count;
            probes.rate = best_rate;
        }
    }
    return probes;
}

/* A question mark stands for a choice of bytes, or for one that would not print. */
static const char *describe_needles(struct arena *arena, const struct needle_list *list)
{
    const struct needle *needle = &list->items[0];
    uint8_t shown[MAX_NEEDLE_LENGTH + 1] = {0};
    for (size_t i = 0; i < needle->length; i++)
        shown[i] = (uint8_t)(needle->sets[i] < 256 ? needle->sets[i] : '?');
    for (size_t i = 0; i < needle->length;) {
        const struct character character = utf8_decode(shown + i, needle->length - i);
        if (character.code < ' ' || character.code == MAX_ASCII || character.code == INVALID_BYTE)
            shown[i] = '?';
        i += character.length;
    }
    char *description = NEW(arena, char, DESCRIPTION_SIZE);
    if (list->count == 1)
        (void)snprintf(description, DESCRIPTION_SIZE, "the needle \"%s\"", (const char *)shown);
    else
        (void)snprintf(description, DESCRIPTION_SIZE, "%zu needles, such as \"%s\"", list->count,
                       (const char *)shown);
    return description;
}

const struct filter *emtb_filter(struct arena *arena, struct arena *work, const struct tree *tree,
                                 const emtb_options *options, uint8_t terminator, bool crlf)
{
    const struct needles *needles = emtb_needles(work, tree, options);
    if (!needles)
        return NULL;
    const struct needle_list *list = &needles->list;
    struct filter *filter = NEW(arena, struct filter, 1);
    struct layout *layout = NEW(work, struct layout, 1);
    layout->bucket_count = smaller(list->count, BUCKET_COUNT);
    for (size_t n = 0; n < list->count; n++)
        layout->depth = larger(layout->depth, list->items[n].length);

    filter->exact = needles->exact;
    for (size_t n = 0; n < list->count; n++) {
        const struct needle *needle = &list->items[n];
        const size_t bucket = n * layout->bucket_count / list->count;
        for (size_t offset = 0; offset < layout->depth; offset++) {
            struct byte_set set = {{UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX}};
            if (offset < needle->length) {
                set = emtb_needle_set(needles, needle->sets[offset]);
                filter->exact &=
                    !bit_test(set.bits, terminator) && !(crlf && bit_test(set.bits, '\r'));
            }
            allow(layout, offset, bucket, set);
        }
        for (size_t length = needle->length; length <= layout->depth; length++)
            filter->ended[length] |= (uint8_t)bit_at(bucket);
    }
    filter->depth = layout->depth;
    filter->buckets = emtb_arena_allocate(arena, layout->depth, 256, 1);
    for (size_t offset = 0; offset < layout->depth; offset++)
        tabulate(layout, offset, filter->buckets[offset]);
    filter->probes = choose_probes(arena, layout);
    filter->description = describe_needles(arena, list);
    return filter;
}

static const struct byte_class *class_of(struct arena *arena, struct byte_set members)
{
    struct byte_class *class = NEW(arena, struct byte_class, 1);
    emtb_make_byte_class(class, &members);
    return class;
}

static const struct byte_class *ascii_words(struct arena *arena)
{
    struct byte_set members = {0};
    for (uint32_t byte = 0; byte <= MAX_ASCII; byte++)
        if (emtb_charset_has(emtb_word_characters(false), byte))
            bit_set(members.bits, byte);
    return class_of(arena, members);
}

/* The first bytes of the characters outside ASCII that fold to one in the strings' first bytes.
 * Where a string has such a character itself, that is taken to be all of them. */
static const struct byte_class *unforeseen_leads(struct arena *arena, const struct layout *layout)
{
    struct charset_builder cases = {.arena = arena};
    struct byte_set used = {0};
    struct byte_set leads = {0};
    for (size_t offset = 0; offset < layout->depth; offset++)
        for (size_t bucket = 0; bucket < layout->bucket_count; bucket++)
            for (size_t w = 0; w < COUNT_OF(used.bits); w++)
                used.bits[w] |= layout->allowed[offset][bucket].bits[w];
    for (uint32_t byte = 0; byte <= MAX_ASCII; byte++)
        if (bit_test(used.bits, byte))
            emtb_charset_add_interval(&cases, byte, byte);
    emtb_charset_close_case(&cases, true);

    const struct charset closed = emtb_charset_built(&cases);
    for (size_t i = 0; i < closed.count; i++) {
        for (uint32_t code = closed.intervals[i].first; code <= closed.intervals[i].last; code++) {
            uint8_t bytes[MAX_UTF8_LENGTH];
            if (utf8_encode(code, bytes) > 1)
                bit_set(leads.bits, bytes[0]);
        }
    }
    if (used.bits[3])
        leads.bits[3] = UINT64_MAX;
    return leads.bits[3] ? class_of(arena, leads) : NULL;
}

static void hash_strings(struct arena *arena, struct list_filter *filter,
                         const struct string *strings, size_t count, size_t key_length)
{
    const size_t bits = smaller(larger(highest_bit(count * HASH_BITS_PER_STRING), 15), 24);
    filter->key_mask = bits_below(8 * key_length);
    filter->hash_shift = (unsigned)(64 - bits);
    filter->hashes = NEW(arena, uint64_t, bit_at(bits) / 64);
    for (size_t s = 0; s < count; s++) {
        uint64_t first_bytes = 0;
        memcpy(&first_bytes, strings[s].bytes, key_length);
        bit_set(filter->hashes, hash_key(filter, first_bytes));
    }
}

const struct list_filter *emtb_list_filter(struct arena *arena, const struct string *strings,
                                           size_t count, struct list_rules rules)
{
    struct layout layout = {.depth = MAX_KEY_LENGTH, .bucket_count = smaller(count, BUCKET_COUNT)};
    for (size_t s = 0; s < count; s++)
        layout.depth = smaller(layout.depth, strings[s].length);
    for (size_t s = 0; s < count; s++) {
        for (size_t offset = 0; offset < layout.depth; offset++) {
            uint64_t *allowed = layout.allowed[offset][s * layout.bucket_count / count].bits;
            const uint8_t byte = strings[s].bytes[offset];
            bit_set(allowed, byte);
            if (rules.caseless && byte >= 'a' && byte <= 'z')
                bit_set(allowed, byte ^ 0x20U);
        }
    }
    struct list_filter *filter = NEW(arena, struct list_filter, 1);
    filter->probes = choose_probes(arena, &layout);
    if (layout.depth == 1 && filter->probes.rate > 0.5 && rules.after_word)
        return NULL;
    filter->not_after = rules.after_word ? NULL : ascii_words(arena);
    filter->unforeseen = rules.caseless && rules.utf8 ? unforeseen_leads(arena, &layout) : NULL;
    filter->key_ignored = rules.caseless ? 0x2020202020202020 : 0;
    hash_strings(arena, filter, strings, count, layout.depth);

    char *description = NEW(arena, char, DESCRIPTION_SIZE);
    (void)snprintf(description, DESCRIPTION_SIZE, "a hash of the first %zu bytes of %zu strings",
                   layout.depth, count);
    filter->description = description;
    return filter;
}
