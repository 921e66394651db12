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

static inline bool is_met(const struct trie_search *search, condition when, size_t at)
{
    return when == ALWAYS ||
           holds_at(search->trie->symbols, search->text, search->length, at, when);
}

static uint32_t rule_of_string(const struct trie *trie, uint32_t number)
{
    return trie->rules ? trie->rules[number] : number;
}

/* The strings that a walk has passed the ends of. */
struct harvest {
    size_t end;
    uint32_t number;
    rule_visitor *visitor; /* or NULL, to keep the one that the search picks */
    void *context;
};

/* Returns whether to walk on. */
INLINE bool reap(const struct trie_search *search, const struct trie_node *node, size_t end,
                 struct harvest *harvest)
{
    const struct trie *trie = search->trie;
    if (!harvest->visitor && search->pick == PICK_ANY) {
        harvest->end = end;
        return false;
    }
    uint32_t number = trie->first_ended[node - trie->nodes];
    if (search->pick == PICK_LONGEST || number < harvest->number) {
        harvest->end = end;
        harvest->number = number;
    }
    while (harvest->visitor && harvest->visitor(harvest->context, rule_of_string(trie, number)))
        if ((number = trie->next_equal[number]) == 0)
            return true;
    return !harvest->visitor;
}

/* Compiled with and without the folding of UTF-8, which slows every step. */
INLINE void walk(const struct trie_search *search, size_t start, bool folds_utf8,
                 struct harvest *harvest)
{
    const struct trie *trie = search->trie;
    struct reader reader = {start, 0};
    for (const struct trie_node *node = trie->nodes;;) {
        size_t read = 0;
        while (read < node->label_length &&
               next_byte(search, &reader, folds_utf8) == trie->bytes[node->label + read])
            read++;
        if (read < node->label_length)
            break;
        if (node->ends_string && is_met(search, trie->after, reader.at) &&
            !reap(search, node, reader.at, harvest))
            break;
        const unsigned byte = next_byte(search, &reader, folds_utf8);
        const size_t rank = (size_t)trie->ranks[byte % 256] - node->lowest_rank;
        if (byte == NO_BYTE || rank >= node->rank_count || !trie->children[node->children + rank])
            break;
        node = &trie->nodes[trie->children[node->children + rank]];
    }
    *search->work += reader.at - start + 1;
}

bool emtb_trie_match(const struct trie_search *search, size_t start, struct trie_match *match)
{
    struct harvest harvest = {NO_END, NO_RULE, NULL, NULL};
    if (!is_met(search, search->trie->before, start))
        return false;
    if (search->trie->folds_utf8)
        walk(search, start, true, &harvest);
    else
        walk(search, start, false, &harvest);
    if (harvest.end == NO_END)
        return false;
    *match = (struct trie_match){
        {start, harvest.end},
        harvest.number == NO_RULE ? NO_RULE : rule_of_string(search->trie, harvest.number)};
    return true;
}

void emtb_trie_visit(const struct trie_search *search, size_t start, rule_visitor *visitor,
                     void *context)
{
    walk(search, start, search->trie->folds_utf8,
         &(struct harvest){NO_END, NO_RULE, visitor, context});
}

static bool try_every_place(const struct trie_search *search, size_t from, struct trie_match *match)
{
    const struct trie *trie = search->trie;
    const size_t last = trie->before & ~AT_LINE_START ? search->length : 0;
    for (size_t at = from; at <= last;) {
        if (emtb_trie_match(search, at, match))
            return true;
        at += at == last ? 1 : first_symbol(trie->symbols, search->text + at, last - at).length;
    }
    return false;
}

bool emtb_trie_find(const struct trie_search *search, struct trie_cursor *cursor, size_t from,
                    struct trie_match *match)
{
    if (!search->trie->filter)
        return try_every_place(search, from, match);
    if (cursor->end == 0)
        cursor->next = cursor->count = 0;
    for (;;) {
        while (cursor->next < cursor->count) {
            const size_t start = cursor->base + cursor->candidates[cursor->next++];
            if (start >= from && emtb_trie_match(search, start, match))
                return true;
        }
        if (larger(cursor->end, from) >= search->length)
            return false;
        fill_cursor(search, cursor, larger(cursor->end, from));
    }
}
