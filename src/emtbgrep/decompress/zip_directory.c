#include "emtbgrep/decompress/zip_directory.h"

#include <string.h>

#define INPUT_SIZE ((size_t)64 << 10)
#define SIGNATURE_SIZE ((size_t)4)

/* A record has a fixed part, in which some numbers side by side give the lengths of the rest. */
struct record {
    const char *signature;
    size_t size;
    size_t lengths_at;
    size_t lengths;
    size_t length_size;
};

static const struct record entry = {"PK\1\2", 46, 28, 3, 2};
static const struct record signature = {"PK\5\5", 6, 4, 1, 2};
static const struct record end_of_zip64 = {"PK\6\6", 12, 4, 1, 8};
static const struct record zip64_locator = {"PK\6\7", 20, 0, 0, 0};
static const struct record end = {"PK\5\6", 22, 20, 1, 2};

static bool hold(struct supply *packed, size_t length)
{
    while (supply_held_length(packed) < length)
        if (!supply_hold_more(packed, INPUT_SIZE))
            return false;
    return true;
}

static bool is_next(struct supply *packed, const struct record *record)
{
    return hold(packed, SIGNATURE_SIZE) &&
           memcmp(supply_held(packed), record->signature, SIGNATURE_SIZE) == 0;
}

/* Returns whether the record came next, and whole. */
static bool skip_record(struct supply *packed, const struct record *record)
{
    if (!is_next(packed, record) || !hold(packed, record->size))
        return false;
    const uint8_t *lengths = (const uint8_t *)supply_held(packed) + record->lengths_at;
    uint64_t left = record->size;
    for (size_t at = 0; at < record->lengths * record->length_size; at++)
        left += (uint64_t)lengths[at] << 8 * (at % record->length_size);
    while (left > 0 && hold(packed, 1)) {
        size_t length = supply_held_length(packed);
        length = length < left ? length : (size_t)left;
        supply_drop(packed, length);
        left -= length;
    }
    return left == 0;
}

bool zip_directory_read(struct supply *packed, uint64_t *entries)
{
    /* Other things may come first, such as the signatures of an Android package. */
    while (!is_next(packed, &entry) && !is_next(packed, &end_of_zip64) && !is_next(packed, &end) &&
           hold(packed, 1))
        supply_drop(packed, 1);
    for (*entries = 0; skip_record(packed, &entry);)
        ++*entries;
    (void)skip_record(packed, &signature);
    (void)skip_record(packed, &end_of_zip64);
    (void)skip_record(packed, &zip64_locator);
    return skip_record(packed, &end);
}
