/* Sets of characters. In UTF-8 mode they are drawn from the code points and INVALID_BYTE, in byte
 * mode from 0 to 255. */
#ifndef EMTB_UNICODE_CHARSET_H
#define EMTB_UNICODE_CHARSET_H

#include "base/arena.h"
#include "unicode/utf8.h"

struct interval {
    uint32_t first;
    uint32_t last;
};

/* The intervals are sorted, and neither overlap nor touch. */
struct charset {
    const struct interval *intervals;
    size_t count;
};

bool emtb_charset_has(struct charset set, uint32_t code);

/* What \w matches; in byte mode, only ASCII. */
struct charset emtb_word_characters(bool utf8);

/* Unicode simple case folding. */
uint32_t emtb_fold(uint32_t code);

#endif
