/* The characters, divided into the symbols that a pattern can tell apart. An ASCII character is
 * its own symbol, and so is every byte in byte mode. */
#ifndef EMTB_AUTOMATA_ALPHABET_H
#define EMTB_AUTOMATA_ALPHABET_H

#include "base/bits.h"
#include "syntax/tree.h"

enum {
    ASCII_COUNT = 128,
    BYTE_COUNT = 256
};

/* The characters from first up to the next segment's first share a symbol. */
struct segment {
    uint32_t first;
    uint32_t symbol;
};

struct alphabet {
    bool utf8;
    size_t symbol_count;
    struct segment *segments; /* from ASCII_COUNT up, with one more to end the last; UTF-8 only */
    size_t segment_count;
    uint32_t *examples; /* each symbol's lowest character */
    uint8_t *sides;     /* each symbol's enum side */
    uint64_t *members;  /* for each set of the tree, its symbols as a bit set of set_words */
    size_t set_words;
};

/* Unless tell_words is set, every symbol is SIDE_OTHER. */
struct alphabet emtb_alphabet(struct arena *arena, const struct tree *tree, bool tell_words);

/* The segment of a character outside ASCII. */
size_t emtb_alphabet_segment(const struct alphabet *alphabet, uint32_t code);

static inline const uint64_t *symbols_of_set(const struct alphabet *alphabet, size_t set)
{
    return alphabet->members + set * alphabet->set_words;
}

#endif
