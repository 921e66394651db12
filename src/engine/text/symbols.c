#include "engine/text/symbols.h"

#include <string.h>

enum {
    PAGE_COUNT = PAGED_CHARACTERS / PAGE_CHARACTERS,
    FIRST_TWO_BYTE_LEAD = 0xC2 & 63,
    FIRST_FOUR_BYTE_LEAD = 0xF0 & 63
};

static void fill_pages(struct arena *arena, struct symbols *symbols)
{
    const struct segment *segments = symbols->alphabet.segments;
    uint32_t *pages = NEW(arena, uint32_t, PAGE_COUNT);
    uint32_t leaf_count = 0;
    for (size_t page = ASCII_COUNT / PAGE_CHARACTERS, s = 0; page < PAGE_COUNT; page++) {
        while (segments[s + 1].first <= page * PAGE_CHARACTERS)
            s++;
        const bool uniform = segments[s + 1].first >= (page + 1) * PAGE_CHARACTERS;
        pages[page] = uniform ? UNIFORM_PAGE | segments[s].symbol : leaf_count++ * PAGE_CHARACTERS;
    }

    uint32_t *leaves = NEW(arena, uint32_t, (size_t)leaf_count * PAGE_CHARACTERS);
    for (size_t page = ASCII_COUNT / PAGE_CHARACTERS, s = 0; page < PAGE_COUNT; page++) {
        for (size_t i = 0; i < PAGE_CHARACTERS && !(pages[page] & UNIFORM_PAGE); i++) {
            while (segments[s + 1].first <= page * PAGE_CHARACTERS + i)
                s++;
            leaves[pages[page] + i] = segments[s].symbol;
        }
    }
    symbols->pages = pages;
    symbols->leaves = leaves;
}

/* The one symbol of all the characters that begin with these two bytes, or MIXED. Bytes that begin
 * no character are MIXED too, which leaves them to the scalar decoder. */
static uint8_t symbol_of_prefix(const struct symbols *symbols, size_t lead, size_t second)
{
    const uint8_t text[] = {(uint8_t)(0xC0 | lead), (uint8_t)(0x80 | second), 0x80};
    const struct character first = utf8_decode(text, sizeof text);
    if (first.code == INVALID_BYTE)
        return MIXED;
    if (first.length == 3 && symbols->pages &&
        !(symbols->pages[first.code / PAGE_CHARACTERS] & UNIFORM_PAGE))
        return MIXED;
    return (uint8_t)symbol_of_code(symbols, first.code);
}

static void fill_vector_tables(struct arena *arena, struct symbols *symbols)
{
    symbols->by_second = emtb_arena_allocate(arena, 64, 64, 64);
    for (size_t lead = FIRST_TWO_BYTE_LEAD; lead < FIRST_FOUR_BYTE_LEAD; lead++) {
        uint8_t *row = symbols->by_second[lead];
        for (size_t second = 0; second < 64; second++)
            row[second] = symbol_of_prefix(symbols, lead, second);
        symbols->by_lead[lead] = memcmp(row, row + 1, 63) == 0 ? row[0] : MIXED;
    }
}

const struct symbols *emtb_symbols(struct arena *arena, const struct tree *tree, bool tell_words)
{
    struct symbols *symbols = NEW(arena, struct symbols, 1);
    const struct alphabet *alphabet = &symbols->alphabet;
    symbols->alphabet = emtb_alphabet(arena, tree, tell_words);
    symbols->tells_words = tell_words;
    if (!tree->utf8)
        return symbols;
    symbols->invalid = alphabet->segments[alphabet->segment_count - 1].symbol;
    if (alphabet->symbol_count > ASCII_COUNT + 1)
        fill_pages(arena, symbols);
    if (alphabet->symbol_count <= BYTE_COUNT)
        fill_vector_tables(arena, symbols);
    return symbols;
}
