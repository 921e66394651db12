/* The position automaton as the stream kernel runs it: a list of operations on bit streams, in
 * which bit i stands for the place before character i of a block of text. */
#ifndef EMTB_ENGINE_STREAM_PROGRAM_H
#define EMTB_ENGINE_STREAM_PROGRAM_H

#include "automata/glushkov.h"
#include "engine/text/scan.h"
#include "engine/text/symbols.h"
#include "engine/vector/byte_tables.h"

enum {
    BLOCK_WORDS = BLOCK / 64,
    MAX_SHIFT = 63
};

/* Work is counted in about the cycles that a block takes. */
enum {
    CLASS_COST = 330,
    GROUP_COST = 500,
    PASS_COST = 60, /* one pass over a stream */
    OP_COST = 130
};

/* A stream that depends on the text alone. It is computed in the blocks that need it. */
enum source_kind {
    SOURCE_EDGE,     /* the next character ends the line */
    SOURCE_CLASS,    /* the next character is in a class */
    SOURCE_RUN,      /* the last length characters are in the class of source inner */
    SOURCE_PATHS,    /* the last length characters, all in the block, follow one of some paths */
    SOURCE_CONDITION /* a condition holds; inner is the class of word characters */
};

enum {
    EDGE_SOURCE = 0,
    GROUP_SIZE = 8,
    MAX_STEPS = 4,
    MAX_PATH = 16
};

struct source {
    enum source_kind kind;
    const struct byte_class *class; /* without the line terminator, except in the edges' own */
    bool has_terminator;
    uint32_t group;
    uint32_t inner;
    uint32_t length;
    condition when;
    uint32_t path_count;
    const uint32_t *classes; /* length sources for each path */
};

/* Classes in the order of their first use, for an instruction set that finds eight at once. */
struct class_group {
    uint8_t table[256]; /* bit c is for sources[c] */
    uint32_t
        sources[GROUP_SIZE]; /* the unused ones are source_count, a stream that nothing reads */
    size_t count;
    bool has_high; /* a member from 127 up */
};

enum op_kind {
    OP_CONSTANT,
    OP_STEPS,  /* from a or b, read a character of each of the first amount sources */
    OP_LEAP,   /* from a, read the amount characters of a run */
    OP_STAR,   /* from a or b, read any number of characters of the source */
    OP_WITHIN, /* the places of b at most amount after a place of a */
    OP_STRIDE, /* from a, follow paths of the first amount sources, as often as the block allows */
    OP_WHERE,  /* a and the source */
    OP_BOTH,   /* a and b or, if amount is 1, a and not b */
    OP_EITHER  /* a or b */
};

/* The two operations that every program begins with. */
enum {
    NOWHERE,
    EVERYWHERE
};

struct op {
    enum op_kind kind;
    uint32_t a;
    uint32_t b; /* one that comes later closes a loop */
    uint32_t amount;
    uint32_t sources[MAX_STEPS];
    uint32_t slot; /* where its result goes; slots are reused, to stay in the cache */
    uint32_t a_slot;
    uint32_t b_slot;
    uint32_t first_far_reader; /* in far_readers, up to the next operation's first */
    uint64_t near_readers;     /* those among the same 64 operations, as a bit set */
    uint64_t cost;
};

struct stream_program {
    const struct symbols *symbols;
    struct op *ops; /* and one more, for its first_far_reader */
    size_t op_count;
    uint32_t *far_readers;
    /* The operations that are read after a block. The first gives where matches end. */
    uint32_t *results;
    size_t result_count;
    size_t slot_count;
    struct source *sources;
    size_t source_count;
    struct class_group *groups;
    uint32_t trouble; /* the class of the bytes that call for decoding, if any may */
    uint8_t terminator;
    bool is_backward; /* it reads reversed text, so its matches end where the pattern's start */
    bool decodes;     /* characters outside ASCII matter, so each must become one symbol */
    bool drops_cr;    /* the CR of a CRLF matters, so it must go */
    uint64_t budget;  /* what a block may cost before the word kernel is the cheaper one */
};

/* For selecting lines; the graph may be trimmed. */
const struct stream_program *emtb_stream_program(struct arena *arena, struct arena *work,
                                                 const struct graph *graph, size_t set_count,
                                                 const struct symbols *symbols, uint8_t terminator,
                                                 bool crlf);

/* For finding where matches start. */
const struct stream_program *emtb_starts_program(struct arena *arena, struct arena *work,
                                                 const struct graph *graph, size_t set_count,
                                                 const struct symbols *symbols, uint8_t terminator,
                                                 bool crlf);

#endif
