#include "syntax/dictionary.h"

#include <string.h>

#include "base/bits.h"

struct dictionary_entry {
    const void *key; /* NULL in a free entry */
    size_t length;
    uint32_t hash;
    uint32_t value;
};

static uint32_t hash_of(const void *key, size_t length)
{
    uint64_t hash = length;
    for (size_t at = 0; at < length; at += sizeof hash) {
        uint64_t word = 0;
        memcpy(&word, (const char *)key + at, smaller(sizeof word, length - at));
        hash = (hash ^ word) * HASH_MULTIPLIER;
        hash ^= hash >> 32;
    }
    return (uint32_t)(hash * HASH_MULTIPLIER >> 32);
}

/* The entry with that key, or the free one where it belongs. */
static struct dictionary_entry *entry_for(const struct dictionary *dictionary,
                                          struct dictionary_entry wanted)
{
    for (size_t i = wanted.hash;; i++) {
        struct dictionary_entry *entry = &dictionary->entries[i & (dictionary->capacity - 1)];
        if (!entry->key || (entry->hash == wanted.hash && entry->length == wanted.length &&
                            (!wanted.length || memcmp(entry->key, wanted.key, wanted.length) == 0)))
            return entry;
    }
}

bool emtb_dictionary_find(const struct dictionary *dictionary, const void *key, size_t length,
                          uint32_t *value)
{
    if (dictionary->count == 0)
        return false;
    const struct dictionary_entry *entry =
        entry_for(dictionary, (struct dictionary_entry){key, length, hash_of(key, length), 0});
    *value = entry->value;
    return entry->key != NULL;
}

static void grow(struct arena *arena, struct dictionary *dictionary)
{
    const struct dictionary old = *dictionary;
    const size_t capacity = larger(16, 2 * old.capacity);
    dictionary->entries = NEW(arena, struct dictionary_entry, capacity);
    dictionary->capacity = capacity;
    for (size_t i = 0; i < old.capacity; i++)
        if (old.entries[i].key)
            *entry_for(dictionary, old.entries[i]) = old.entries[i];
}

void emtb_dictionary_add(struct arena *arena, struct dictionary *dictionary, const void *key,
                         size_t length, uint32_t value)
{
    if (2 * dictionary->count >= dictionary->capacity)
        grow(arena, dictionary);
    const struct dictionary_entry entry = {key, length, hash_of(key, length), value};
    *entry_for(dictionary, entry) = entry;
    dictionary->count++;
}
