/* A chain is a pattern made of repeats of one set each, its links, with parts of fixed length
 * around them: \b[a-z]+ing\b, "[^"]*" or (\d{1,3}\.){3}\d{1,3}. A backward program says after each
 * link where the rest of the pattern matches, so a match is followed with a few bit scans: a greedy
 * link ends at the last such place in its run, a lazy one at the first.
 *
 * That is Perl's match. With every link greedy it is also the longest, because two ways to match
 * from one start can be merged by taking the later end for each link.
 *
 * A chain may also have lookahead and \K between its parts, and a lookbehind of fixed length in
 * front. */
#ifndef EMTB_ENGINE_STREAM_CHAIN_CHAIN_H
#define EMTB_ENGINE_STREAM_CHAIN_CHAIN_H

#include "emtb.h"
#include "engine/stream/scratch.h"

enum {
    MAX_LINKS = 16,
    SPAN_BATCH = 256
};

struct link {
    size_t gap; /* the characters between the link before, or the start, and this one */
    size_t min;
    size_t max;
    uint32_t class; /* a source */
    bool lazy;
    bool has_rest; /* what follows can fail; result 1 + the link's index is where it does not */
};

/* Up to max characters of a class, or of any kind if that is EDGE_SOURCE. */
struct extension {
    uint32_t class;
    uint32_t max;
    /* For a lazy link, which stops at the first place after min where the rest matches: the result
     * that has those places. Otherwise 0. */
    uint32_t stops;
    uint32_t min;
};

struct chain {
    const struct stream_program *program;
    struct link links[MAX_LINKS];
    size_t link_count;
    size_t tail; /* the characters after the last link */
    /* All that a match or its lookahead can read, from the end backwards. */
    const struct extension *extensions;
    size_t extension_count;
    /* The characters of the lookbehind, or 0. The last result is where they begin. */
    size_t behind;
    bool behind_is_negated;
    /* A match is shown from after so many links, and so many characters more. */
    size_t hidden_links;
    size_t hidden_gap;
    /* One character, then one greedy link without bound: matches that overlap end together. */
    bool is_run;
};

/* The tree may be a full one. NULL if it is no chain, or can show an empty match. Unless
 * in_perls_order, matches are the longest. Lookahead sees nothing after a piece. */
const struct chain *emtb_chain(struct arena *arena, struct arena *work, const struct tree *tree,
                               bool in_perls_order, const struct symbols *symbols,
                               uint8_t terminator, bool crlf);

struct link_streams {
    struct turned_stream members;
    struct turned_stream rest;
};

/* The block whose matches are being handed out. */
struct chain_scratch {
    struct turned_stream starts;
    struct turned_stream ends; /* if is_paired */
    struct link_streams *links;
    struct stream_scratch *stream;
    struct block block;
    struct locator locator;
    size_t offset; /* of the block in the text */
    size_t limit;  /* the first place from which a match could leave the block */
    size_t place;  /* where to go on; if is_paired, a word */
    /* The starts and ends are just those of the matches, and have a bit for each byte. */
    bool is_paired;
    bool is_open; /* a match has started before that word, at open_start, and not ended */
    size_t open_start;
};

struct chain_scratch *emtb_chain_scratch(struct arena *arena, const struct chain *chain);

/* For a new piece, set at to its beginning and the rest to false. */
struct chain_cursor {
    size_t at; /* when no spans are left, where the search for the next match would begin */
    bool in_block;
    bool gave_up;
};

#endif
