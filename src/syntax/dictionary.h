/* A hash table from strings of bytes to numbers. */
#ifndef EMTB_SYNTAX_DICTIONARY_H
#define EMTB_SYNTAX_DICTIONARY_H

#include "base/arena.h"

/* Empty when zeroed. */
struct dictionary {
    struct dictionary_entry *entries;
    size_t capacity;
    size_t count;
};

/* Whether the key is there; if so, *value is its number. */
bool emtb_dictionary_find(const struct dictionary *dictionary, const void *key, size_t length,
                          uint32_t *value);

/* The key is new and not NULL. It is not copied. */
void emtb_dictionary_add(struct arena *arena, struct dictionary *dictionary, const void *key,
                         size_t length, uint32_t value);

#endif
