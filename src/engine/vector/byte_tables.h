/* Sets of bytes, and the forms in which each instruction set looks them up. */
#ifndef EMTB_ENGINE_VECTOR_BYTE_TABLES_H
#define EMTB_ENGINE_VECTOR_BYTE_TABLES_H

#include "base/arena.h"
#include "base/bits.h"

/* Gives the bits from first up to end that value. */
static inline void fill_bits(uint64_t *bits, size_t first, size_t end, bool value)
{
    for (size_t w = first / 64; first < end; first = 64 * ++w) {
        const uint64_t mask = bits_below(end - 64 * w) & ~(bit_at(first) - 1);
        bits[w] = value ? bits[w] | mask : bits[w] & ~mask;
    }
}

struct byte_set {
    uint64_t bits[4];
};

static inline void add_bytes(struct byte_set *set, struct byte_set more)
{
    for (size_t w = 0; w < 4; w++)
        set->bits[w] |= more.bits[w];
}

static inline struct byte_set other_bytes(struct byte_set set)
{
    return (struct byte_set){{~set.bits[0], ~set.bits[1], ~set.bits[2], ~set.bits[3]}};
}

static inline struct byte_set ascii_bytes(struct byte_set set)
{
    return (struct byte_set){{set.bits[0], set.bits[1]}};
}

static inline bool has_bytes(struct byte_set set)
{
    return (set.bits[0] | set.bits[1] | set.bits[2] | set.bits[3]) != 0;
}

/* The bytes from first to first + span, once the ignored bits are set. */
struct byte_range {
    uint8_t ignored;
    uint8_t first;
    uint8_t span;
};

/* Whether the set is a range of fewer than 256, perhaps in both of ASCII's cases. */
bool emtb_is_byte_range(struct byte_set set, struct byte_range *range);

enum class_shape {
    SHAPE_BYTE,    /* a range of one */
    SHAPE_RANGE,   /* one that ignores nothing */
    SHAPE_CASES,   /* one that ignores CASE_BIT */
    SHAPE_NIBBLES, /* the byte is the entry at its low four bits or, if negated, is not */
    SHAPE_ASCII,   /* any set of bytes below 128 */
    SHAPE_ANY
};

/* The cheapest way to tell a class's members. */
struct class_test {
    enum class_shape shape;
    struct byte_range range;
    bool negated;
    uint8_t by_nibble[16];
};

enum {
    CASE_BIT = 'a' ^ 'A'
};

struct byte_class {
    _Alignas(64) uint8_t table[256]; /* 128 for a member, else 0 */
    uint8_t columns[2][16];          /* bit h of [half][l]: is 128 half + 16 h + l a member? */
    struct class_test in_ascii_text;
    struct class_test in_any_text;
    bool has_high;
    bool splits_high; /* it has some of the bytes from 128 up, and not all */
    /* Otherwise the class is the ASCII bytes that differ from those, and whether it has those. */
    uint8_t unlike_high[16]; /* as columns */
    uint64_t all_high;       /* all ones, or 0 */
};

/* Which of a filter's eight buckets let each byte stand at one offset from the candidate. */
struct probe {
    /* For the 127 bytes from window_start, and last for all the others. */
    _Alignas(64) uint8_t window[128];
    uint8_t by_low_six[64];
    uint8_t by_low_nibble[16];
    uint8_t by_high_nibble[16];
    size_t offset;
    uint8_t window_start;
    /* Where is_exact, the bytes let through are just those with (byte | ignored) == value. */
    bool is_exact;
    uint64_t ignored; /* in each byte, since a word is quicker to spread over a vector */
    uint64_t value;
};

const struct byte_class *emtb_byte_class(struct arena *arena, struct byte_set members);
/* Both take zeroed memory. */
void emtb_make_byte_class(struct byte_class *class, const struct byte_set *members);
void emtb_make_probe(struct probe *probe, const uint8_t buckets[static 256], size_t offset);

#endif
