/* Sets of characters. In UTF-8 mode they are drawn from the code points and INVALID_BYTE, in byte
 * mode from 0 to 255. */
#ifndef EMTB_UNICODE_CHARSET_H
#define EMTB_UNICODE_CHARSET_H

#include "base/arena.h"
#include "unicode/utf8.h"

enum {
    MAX_ASCII = 0x7F
};

struct interval {
    uint32_t first;
    uint32_t last;
};

/* The intervals are sorted, and neither overlap nor touch. There may be none. */
struct charset {
    const struct interval *intervals;
    size_t count;
};

static inline uint32_t last_character(bool utf8)
{
    return utf8 ? INVALID_BYTE : UINT8_MAX;
}

bool emtb_charset_has(struct charset set, uint32_t code);
/* Whether the set has any character from first to last. */
bool emtb_charset_meets(struct charset set, uint32_t first, uint32_t last);

/* Whether no character is in both. */
bool emtb_charsets_apart(struct charset one, struct charset other);

bool emtb_charset_includes(struct charset whole, struct charset part);

bool emtb_charsets_equal(struct charset one, struct charset other);

/* What \w matches in GNU grep; in byte mode, only ASCII. */
struct charset emtb_word_characters(bool utf8);
/* Those, with marks, connector punctuation and the joiners, as in UTS #18. */
struct charset emtb_unicode_word_characters(void);

/* Unicode simple case folding. */
uint32_t emtb_fold(uint32_t code);

typedef LIST(struct interval) interval_list;

/* A set that changes in place and reuses its memory. Set the arena and zero the rest. */
struct charset_builder {
    struct arena *arena;
    interval_list members;
    interval_list spare;
    bool disordered; /* members may be out of order and overlap, until the set is next read */
};

/* The set so far, valid until the builder next changes. It is no argument for the same builder. */
struct charset emtb_charset_built(struct charset_builder *builder);

void emtb_charset_clear(struct charset_builder *builder);
void emtb_charset_add_interval(struct charset_builder *builder, uint32_t first, uint32_t last);
void emtb_charset_add(struct charset_builder *builder, struct charset set);
void emtb_charset_drop_above(struct charset_builder *builder, uint32_t last);
void emtb_charset_complement(struct charset_builder *builder, bool utf8);
/* Adds each character that folds as a member does; in byte mode, only among ASCII. */
void emtb_charset_close_case(struct charset_builder *builder, bool utf8);

#endif
