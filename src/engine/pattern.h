/* A compiled pattern: an automaton in the forms that the two kernels run, or a trie, or both. */
#ifndef EMTB_ENGINE_PATTERN_H
#define EMTB_ENGINE_PATTERN_H

#include "engine/traits.h"
#include "engine/trie/trie.h"

struct emtb_pattern {
    struct arena arena; /* holds everything here, the pattern itself included */
    const struct kernels *kernels;
    emtb_isa isa;
    emtb_kernel asked_kernel;
    size_t line_limit;
    size_t position_count;
    uint8_t terminator;
    bool crlf;
    trait_set traits;

    const struct trie *trie; /* where there is one, it finds the spans */

    /* All NULL where the trie selects lines too. */
    const struct word_program *selecting; /* says only whether there is a match */
    const struct word_program *forward;
    const struct word_program *backward;
    const struct stream_program *stream; /* NULL if the word kernel was asked for */
    /* At most one of these two filters the text for the automaton. */
    const struct needle_filter *filter;
    const struct trie *screen; /* has a filter of its own */
    /* How far a match can reach from a needle: over so many bytes, and over none of these. */
    size_t longest_match;
    struct byte_set unread;
};

/* The trie that takes part in selecting lines, or NULL. */
static inline const struct trie *selecting_trie(const emtb_pattern *pattern)
{
    return pattern->selecting ? pattern->screen : pattern->trie;
}

#endif
