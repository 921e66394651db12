#include "engine/trie/trie.h"

/* Yields the text's bytes as the trie holds them: folded, if it is caseless. */
struct reader {
    size_t at;
    uint32_t held; /* the rest of a folded character, next byte lowest */
};

enum {
    NO_BYTE = 256
};

static __attribute__((noinline)) struct reader fold_character(const struct trie_search *search,
                                                              size_t at)
{
    const struct character character = utf8_decode(search->text + at, search->length - at);
    /* No string holds the byte FF. */
    uint8_t bytes[MAX_UTF8_LENGTH] = {UINT8_MAX};
    if (character.code != INVALID_BYTE)
        utf8_encode(emtb_fold(character.code), bytes);
    struct reader reader = {at + character.length, 0};
    memcpy(&reader.held, bytes, sizeof bytes);
    return reader;
}

static inline unsigned next_byte(const struct trie_search *search, struct reader *reader,
                                 bool folds_utf8)
{
    if (!folds_utf8 || reader->held == 0) {
        if (reader->at == search->length)
            return NO_BYTE;
        if (!folds_utf8 || search->text[reader->at] <= MAX_ASCII)
            return search->trie->folded[search->text[reader->at++]];
        *reader = fold_character(search, reader->at);
    }
    const unsigned byte = reader->held & UINT8_MAX;
    reader->held >>= 8;
    return byte;
}

static inline bool holds_at(const struct trie_search *search, condition when, size_t at)
{
    const struct symbols *symbols = search->trie->symbols;
    return when == ALWAYS ||
           holds(when, context_of(side_before(symbols, search->text, at),
                                  side_after(symbols, search->text, search->length, at)));
}

/* Compiled with and without the folding of UTF-8, which slows every step. */
static inline __attribute__((always_inline)) size_t walk(const struct trie_search *search,
                                                         size_t start, bool folds_utf8)
{
    const struct trie *trie = search->trie;
    struct reader reader = {start, 0};
    size_t end = NO_END;
    for (const struct trie_node *node = trie->nodes;;) {
        size_t read = 0;
        while (read < node->label_length &&
               next_byte(search, &reader, folds_utf8) == trie->bytes[node->label + read])
            read++;
        if (read < node->label_length)
            break;
        if (node->ends_string && holds_at(search, trie->after, reader.at)) {
            end = reader.at;
            if (!search->longest)
                break;
        }
        const unsigned byte = next_byte(search, &reader, folds_utf8);
        const size_t rank = (size_t)trie->ranks[byte % 256] - node->lowest_rank;
        if (byte == NO_BYTE || rank >= node->rank_count || !trie->children[node->children + rank])
            break;
        node = &trie->nodes[trie->children[node->children + rank]];
    }
    *search->work += reader.at - start + 1;
    return end;
}

size_t emtb_trie_match(const struct trie_search *search, size_t start)
{
    if (!holds_at(search, search->trie->before, start))
        return NO_END;
    return search->trie->folds_utf8 ? walk(search, start, true) : walk(search, start, false);
}

static bool try_start(const struct trie_search *search, size_t start, emtb_span *span)
{
    const size_t end = emtb_trie_match(search, start);
    if (end != NO_END)
        *span = (emtb_span){start, end};
    return end != NO_END;
}

static bool try_every_place(const struct trie_search *search, size_t from, emtb_span *span)
{
    const struct trie *trie = search->trie;
    const size_t last = trie->before & ~AT_LINE_START ? search->length : 0;
    for (size_t at = from; at <= last;) {
        if (try_start(search, at, span))
            return true;
        at += at == last ? 1 : first_symbol(trie->symbols, search->text + at, last - at).length;
    }
    return false;
}

bool emtb_trie_find(const struct trie_search *search, struct trie_cursor *cursor, size_t from,
                    emtb_span *span)
{
    if (!search->trie->filter)
        return try_every_place(search, from, span);
    if (cursor->end == 0)
        cursor->next = cursor->count = 0;
    for (;;) {
        while (cursor->next < cursor->count) {
            const size_t start = cursor->base + cursor->candidates[cursor->next++];
            if (start >= from && try_start(search, start, span))
                return true;
        }
        cursor->base = larger(cursor->end, from);
        if (cursor->base >= search->length)
            return false;
        cursor->end = smaller(cursor->base + CANDIDATE_BATCH, search->length);
        cursor->next = 0;
        cursor->count = search->kernels->list_candidates(
            search->trie->filter, search->text, search->length, cursor->base, cursor->candidates);
        *search->work += (cursor->end - cursor->base) / 4;
    }
}
