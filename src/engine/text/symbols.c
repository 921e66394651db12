#include "engine/text/symbols.h"

enum {
    PAGE_COUNT = PAGED_CHARACTERS / PAGE_CHARACTERS,
    FIRST_THREE_BYTE_CODE = 0x800,
    LEAD_CHARACTERS = 0x1000 /* those of three bytes that share the first */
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

/* The symbol of the longest segment among the characters from first up to end. */
static uint32_t usual_symbol(const struct alphabet *alphabet, uint32_t first, uint32_t end)
{
    uint32_t usual = 0;
    size_t longest = 0;
    for (const struct segment *s = alphabet->segments + emtb_alphabet_segment(alphabet, first);
         s->first < end; s++) {
        const size_t length = smaller(s[1].first, end) - larger(s->first, first);
        usual = length > longest ? s->symbol : usual;
        longest = larger(longest, length);
    }
    return usual;
}

static void tabulate_triples(struct vector_tables *tables, const struct alphabet *alphabet)
{
    size_t buckets_used = 0;
    uint8_t seconds[BYTE_COUNT] = {0};
    uint8_t thirds[BYTE_COUNT] = {0};
    for (uint32_t lead = 0; lead < COUNT_OF(tables->usual); lead++) {
        const uint32_t first = lead ? lead * LEAD_CHARACTERS : FIRST_THREE_BYTE_CODE;
        const uint32_t end = (lead + 1) * LEAD_CHARACTERS;
        tables->usual[lead] = (uint8_t)usual_symbol(alphabet, first, end);
        for (const struct segment *s = alphabet->segments + emtb_alphabet_segment(alphabet, first);
             s->first < end; s++) {
            if (s->symbol == tables->usual[lead])
                continue;
            const size_t from = larger(s->first, first);
            const size_t to = smaller(s[1].first, end);
            if (!tables->buckets[lead])
                tables->buckets[lead] = (uint8_t)bit_at(buckets_used++ % 8);
            for (size_t page = from / 64; page <= (to - 1) / 64; page++)
                seconds[0x80 + page % 64] |= tables->buckets[lead];
            for (size_t code = from; code < smaller(to, from + 64); code++)
                thirds[0x80 + code % 64] |= tables->buckets[lead];
        }
    }
    emtb_make_probe(&tables->unusual[0], seconds, 1);
    emtb_make_probe(&tables->unusual[1], thirds, 2);
}

static const struct vector_tables *vector_tables_of(struct arena *arena,
                                                    const struct symbols *symbols)
{
    struct vector_tables *tables = NEW(arena, struct vector_tables, 1);
    for (uint32_t code = ASCII_COUNT; code < FIRST_THREE_BYTE_CODE; code++)
        tables->pairs[code / 64][code % 64] = (uint8_t)symbol_of_code(symbols, code);
    tabulate_triples(tables, &symbols->alphabet);
    return tables;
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
        symbols->for_vectors = vector_tables_of(arena, symbols);
    return symbols;
}
