/* The kernel for lists of plain strings: their position automaton with common beginnings merged,
 * walked from each place that a filter lets through. A walk is no longer than the longest string.
 */
#ifndef EMTB_ENGINE_TRIE_TRIE_H
#define EMTB_ENGINE_TRIE_TRIE_H

#include "engine/isa/kernels.h"

/* Reads its label, may end a string, and then branches on the rank of the next byte. */
struct trie_node {
    uint32_t label; /* in the trie's bytes */
    uint32_t label_length;
    uint32_t children; /* in the trie's children: the one for the lowest rank */
    uint16_t rank_count;
    uint8_t lowest_rank;
    bool ends_string;
};

struct trie {
    const struct trie_node *nodes; /* the root is the first */
    const uint32_t *children;      /* 0 for none */
    const uint8_t *bytes;
    /* A string's number is its place in the list as given, which is Perl's order. */
    const uint32_t *first_ended; /* by node, the lowest number that it ends */
    const uint32_t *next_equal;  /* by number, the next of an equal string, or 0 */
    const uint32_t *rules;       /* by number; NULL if each string is its own */
    uint8_t folded[256];
    uint8_t ranks[256]; /* common bytes first, which keeps each node's children close together */
    bool folds_utf8;
    const struct symbols *symbols;
    condition before;
    condition after;
    /* NULL unless matches can be found without knowing where lines begin and end. */
    const struct prefix_filter *filter;
};

/* Sorts the list's strings. */
const struct trie *emtb_trie(struct arena *arena, struct arena *work, struct strings *list,
                             const emtb_options *options, uint8_t terminator);

/* The candidates of one text that have been found and not yet tried. */
struct trie_cursor {
    size_t base;
    size_t end; /* 0 for a new text */
    size_t next;
    size_t count;
    uint16_t candidates[CANDIDATE_BATCH + LARGEST_VECTOR];
};

/* Which of the strings that start at one place is the match. */
enum trie_pick {
    PICK_ANY,
    PICK_LONGEST,
    PICK_FIRST
};

struct trie_search {
    const struct trie *trie;
    const struct kernels *kernels;
    const uint8_t *text;
    size_t length;
    enum trie_pick pick;
    uint64_t *work;
};

#define NO_END SIZE_MAX
#define NO_RULE UINT32_MAX

struct trie_match {
    emtb_span span;
    uint32_t rule; /* NO_RULE under PICK_ANY */
};

/* Whether a match starts at start. */
bool emtb_trie_match(const struct trie_search *search, size_t start, struct trie_match *match);
/* The leftmost match from from on. Calls that share a cursor must not go back in the text. */
bool emtb_trie_find(const struct trie_search *search, struct trie_cursor *cursor, size_t from,
                    struct trie_match *match);

/* Lists the candidates from there on, as many as a cursor takes. The trie has a filter. */
static inline void fill_cursor(const struct trie_search *search, struct trie_cursor *cursor,
                               size_t from)
{
    cursor->base = from;
    cursor->end = smaller(from + CANDIDATE_BATCH, search->length);
    cursor->next = 0;
    cursor->count = search->kernels->list_candidates(search->trie->filter, search->text,
                                                     search->length, from, cursor->candidates);
    *search->work += (cursor->end - from) / 4;
}

/* Begins a new cursor. The filter alone settles most short texts. */
static inline bool may_hold_string(const struct trie_search *search, struct trie_cursor *cursor)
{
    cursor->end = 0;
    if (!search->trie->filter)
        return true;
    fill_cursor(search, cursor, 0);
    return cursor->count > 0 || cursor->end < search->length;
}

/* Returns false to stop. */
typedef bool rule_visitor(void *context, uint32_t rule);
/* Visits the rule of every string that starts where a match does. */
void emtb_trie_visit(const struct trie_search *search, size_t start, rule_visitor *visitor,
                     void *context);

#endif
