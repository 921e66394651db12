/* A set of characters, as the backtracker reads runs of it. */
#ifndef EMTB_ENGINE_BACKTRACK_READER_H
#define EMTB_ENGINE_BACKTRACK_READER_H

#include "engine/order/place.h"

struct run_reader {
    struct byte_class single; /* its members of one byte */
    /* With all bytes outside ASCII too if it has all such characters; else the same. */
    struct byte_class uncounted;
    /* Or with the bytes of the pairs whose first byte alone makes them members, as in \w. */
    struct byte_class paired;
    bool may_begin[BYTE_COUNT]; /* a longer member */
    /* Its members of two bytes, by five bits of the first and six of the second. */
    uint64_t pairs[32];
    bool has_longer;
    bool is_range;
    struct byte_range range;
    const struct symbols *symbols;
    const uint64_t *members;
};

/* The length of the character there if it is a member, or else 0. */
INLINE size_t member_length(const struct run_reader *reader, struct subject subject, size_t at)
{
    if (reader->single.table[subject.text[at]])
        return 1;
    if (__builtin_expect(!reader->may_begin[subject.text[at]], true))
        return 0;
    const struct symbol symbol =
        first_symbol(reader->symbols, subject.text + at, subject.length - at);
    return bit_test(reader->members, symbol.value) ? symbol.length : 0;
}

#endif
