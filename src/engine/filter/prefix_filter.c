#include "engine/filter/prefix_filter.h"

#include <stdio.h>
#include <string.h>

#include "engine/filter/buckets.h"

enum {
    HASH_BITS_PER_STRING = 256,
    HASH_COST = 8,
    MIN_HASH_ORDER = 15,
    MAX_HASH_ORDER = 24,
    MAX_STRINGS_FOR_GRAMS = 2500 /* more fill their table */
};

/* The share of places that the probes are expected to let through. */
static const double rate_worth_grams = 0.025;

/* How the text's bytes can differ from the strings' in a caseless match. */
struct cases {
    struct byte_set others[256]; /* by the byte in the string */
    struct byte_set shifting[2];
    uint8_t differing_bits;
};

static const struct byte_class *ascii_words(struct arena *arena)
{
    struct byte_set members = {0};
    for (uint32_t byte = 0; byte <= MAX_ASCII; byte++)
        if (emtb_charset_has(emtb_word_characters(false), byte))
            bit_set(members.bits, byte);
    return emtb_byte_class(arena, members);
}

/* The characters that begin within the strings' keys, in all their cases. */
static struct charset first_characters(struct arena *work, const struct strings *list, bool utf8)
{
    struct charset_builder characters = {.arena = work};
    uint64_t *seen = NEW(work, uint64_t, words_for(INVALID_BYTE + 1));
    for (const struct string *string = list->strings; string < list->strings + list->count;
         string++) {
        for (size_t at = 0; at < smaller(string->length, MAX_KEY_LENGTH);) {
            const struct character character =
                utf8_decode(string->bytes + at, utf8 ? string->length - at : 1);
            if (!bit_test(seen, character.code) && character.code != INVALID_BYTE)
                emtb_charset_add_interval(&characters, character.code, character.code);
            bit_set(seen, character.code);
            at += character.length;
        }
    }
    emtb_charset_close_case(&characters, utf8);
    return emtb_charset_built(&characters);
}

static void add_case(struct cases *cases, uint32_t code)
{
    uint8_t written[MAX_UTF8_LENGTH] = {0};
    uint8_t folded[MAX_UTF8_LENGTH] = {0};
    const size_t length = utf8_encode(code, written);
    if (length != utf8_encode(emtb_fold(code), folded)) {
        bit_set(cases->shifting[0].bits, written[0]);
        bit_set(cases->shifting[1].bits, written[1]);
        return;
    }
    for (size_t i = 0; i < length; i++) {
        bit_set(cases->others[folded[i]].bits, written[i]);
        cases->differing_bits |= written[i] ^ folded[i];
    }
}

static void allow_cases(struct arena *arena, struct arena *work, const struct strings *list,
                        bool utf8, struct layout *layout, struct prefix_filter *filter)
{
    struct cases *cases = NEW(work, struct cases, 1);
    const struct charset characters = first_characters(work, list, utf8);
    for (size_t i = 0; i < characters.count; i++)
        for (uint32_t code = characters.intervals[i].first; code <= characters.intervals[i].last;
             code++)
            add_case(cases, code);

    for (size_t offset = 0; offset < layout->depth; offset++) {
        for (size_t bucket = 0; bucket < layout->bucket_count; bucket++) {
            const struct byte_set folded = layout->allowed[offset][bucket];
            for (size_t byte = 0; byte < 256; byte++)
                if (bit_test(folded.bits, byte))
                    add_bytes(&layout->allowed[offset][bucket], cases->others[byte]);
        }
    }
    filter->key_masks[0] &= ~(cases->differing_bits * (uint64_t)0x0101010101010101);
    for (size_t i = 0; i < 2 && has_bytes(cases->shifting[0]); i++)
        filter->shifting[i] = emtb_byte_class(arena, cases->shifting[i]);
}

static void hash_strings(struct arena *arena, struct prefix_filter *filter,
                         const struct strings *list, size_t key_length)
{
    const size_t order = smaller(
        larger(highest_bit(list->count * HASH_BITS_PER_STRING), MIN_HASH_ORDER), MAX_HASH_ORDER);
    filter->hash_shift = (unsigned)(64 - order);
    filter->hashes = NEW(arena, uint64_t, bit_at(order) / 64);
    const size_t lengths[KEY_LEVELS] = {
        key_length, key_length, key_length + (MAX_KEY_LENGTH - key_length) / 2, MAX_KEY_LENGTH};
    for (size_t level = KEY_LEVELS; level-- > 0;)
        filter->key_masks[level] = filter->key_masks[0] & bits_below(8 * lengths[level]);
    for (size_t s = 0; s < list->count; s++) {
        uint64_t first_bytes = 0;
        size_t level = KEY_LEVELS - 1;
        while (lengths[level] > list->strings[s].length)
            level--;
        memcpy(&first_bytes, list->strings[s].bytes, lengths[level]);
        bit_set(filter->hashes, hash_key(filter, first_bytes, 0));
        bit_set(filter->hashes, hash_key(filter, first_bytes, level));
    }
}

const struct prefix_filter *emtb_prefix_filter(struct arena *arena, struct arena *work,
                                               const struct strings *list, bool utf8)
{
    struct layout *layout = NEW(work, struct layout, 1);
    layout->low_is_quicker = true;
    const uint8_t *buckets = emtb_fill_buckets(work, list, layout);

    struct prefix_filter *filter = NEW(arena, struct prefix_filter, 1);
    filter->shortest = MAX_KEY_LENGTH;
    for (size_t s = 0; s < list->count; s++)
        filter->shortest = smaller(filter->shortest, list->strings[s].length);
    filter->key_masks[0] = UINT64_MAX;
    if (list->caseless)
        allow_cases(arena, work, list, utf8, layout, filter);
    filter->probes = emtb_choose_probes(arena, layout, HASH_COST);
    if (filter->shortest == 1 && filter->probes.rate > 0.5 && (list->before & AFTER_WORD))
        return NULL;
    if (filter->probes.rate > rate_worth_grams && filter->shortest >= 2 &&
        list->count <= MAX_STRINGS_FOR_GRAMS)
        filter->grams = emtb_grams(arena, list, buckets, (uint8_t)filter->key_masks[0]);
    filter->not_after = list->before & AFTER_WORD ? NULL : ascii_words(arena);
    hash_strings(arena, filter, list, filter->shortest);

    char *description = NEW(arena, char, DESCRIPTION_SIZE);
    (void)snprintf(description, DESCRIPTION_SIZE, "a hash of the first %zu bytes of %zu strings%s",
                   filter->shortest, list->count, filter->grams.table ? ", after their grams" : "");
    filter->description = description;
    return filter;
}
