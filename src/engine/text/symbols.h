/* Reading text as the symbols of a pattern's alphabet. */
#ifndef EMTB_ENGINE_TEXT_SYMBOLS_H
#define EMTB_ENGINE_TEXT_SYMBOLS_H

#include "automata/alphabet.h"
#include "engine/vector/byte_tables.h"
#include "engine/vector/inline.h"

enum {
    PAGE_CHARACTERS = 64,
    PAGED_CHARACTERS = 0x10000,
    UNIFORM_PAGE = 1 << 30
};

/* Of the three-byte characters with one first byte, nearly all have the same symbol. */
struct vector_tables {
    /* Two-byte characters, by the low five bits of their first byte and six of their second. */
    _Alignas(64) uint8_t pairs[32][64];
    /* The buckets in which a second byte, and a third, may be those of an unusual character. */
    struct probe unusual[2];
    uint8_t usual[16];   /* by the low four bits of the first byte */
    uint8_t buckets[16]; /* likewise */
};

struct symbols {
    struct alphabet alphabet;
    bool tells_words;
    uint32_t invalid; /* the symbol of a byte that is not UTF-8 */
    /* For each page, UNIFORM_PAGE | its one symbol, or where its symbols are in leaves. NULL if
     * all characters outside ASCII are one symbol. */
    const uint32_t *pages;
    const uint32_t *leaves;
    const struct vector_tables *for_vectors; /* NULL if a symbol may not fit a byte */
};

struct symbol {
    uint32_t value;
    uint32_t length; /* in bytes */
};

const struct symbols *emtb_symbols(struct arena *arena, const struct tree *tree, bool tell_words);

static inline uint32_t symbol_of_code(const struct symbols *symbols, uint32_t code)
{
    if (!symbols->pages || code == INVALID_BYTE)
        return symbols->invalid;
    if (code >= PAGED_CHARACTERS)
        return symbols->alphabet.segments[emtb_alphabet_segment(&symbols->alphabet, code)].symbol;
    const uint32_t page = symbols->pages[code / PAGE_CHARACTERS];
    return page & UNIFORM_PAGE ? page - UNIFORM_PAGE
                               : symbols->leaves[page + code % PAGE_CHARACTERS];
}

/* The first and the last symbol of a text that is not empty. */
INLINE struct symbol first_symbol(const struct symbols *symbols, const uint8_t *text, size_t length)
{
    if (__builtin_expect(text[0] <= MAX_ASCII, true) || !symbols->alphabet.utf8)
        return (struct symbol){text[0], 1};
    const struct character character = utf8_decode(text, length);
    return (struct symbol){symbol_of_code(symbols, character.code), character.length};
}

INLINE struct symbol last_symbol(const struct symbols *symbols, const uint8_t *text, size_t length)
{
    if (__builtin_expect(text[length - 1] <= MAX_ASCII, true) || !symbols->alphabet.utf8)
        return (struct symbol){text[length - 1], 1};
    const struct character character = utf8_decode_last(text, length);
    return (struct symbol){symbol_of_code(symbols, character.code), character.length};
}

static inline enum side side_of(const struct symbols *symbols, struct symbol symbol)
{
    return (enum side)symbols->alphabet.sides[symbol.value];
}

static inline enum side side_before(const struct symbols *symbols, const uint8_t *text, size_t at)
{
    return at == 0 ? SIDE_EDGE : side_of(symbols, last_symbol(symbols, text, at));
}

static inline enum side side_after(const struct symbols *symbols, const uint8_t *text,
                                   size_t length, size_t at)
{
    return at == length ? SIDE_EDGE
                        : side_of(symbols, first_symbol(symbols, text + at, length - at));
}

INLINE bool holds_at(const struct symbols *symbols, const uint8_t *text, size_t length, size_t at,
                     condition when)
{
    return holds(when,
                 context_of(side_before(symbols, text, at), side_after(symbols, text, length, at)));
}

#endif
