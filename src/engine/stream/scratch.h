/* What the stream kernel works in. */
#ifndef EMTB_ENGINE_STREAM_SCRATCH_H
#define EMTB_ENGINE_STREAM_SCRATCH_H

#include "engine/stream/program.h"
#include "engine/vector/widths.h"

struct bit_stream {
    _Alignas(64) uint64_t words[BLOCK_WORDS];
};

/* Has room for the place after a block, and for reading a little beyond. */
struct turned_stream {
    _Alignas(64) uint64_t words[BLOCK_WORDS + LARGEST_VECTOR / 8];
};

/* Part of a text, with one byte for each character. */
struct block {
    const uint8_t *symbols; /* padded to a whole number of vectors of bits; NULL if undecodable */
    size_t count;
    size_t bytes;
    bool decoded;
    bool has_high; /* it may hold bytes from 128 up */
};

/* Turns a block's places, asked for in order, back into offsets in its text. */
struct locator {
    size_t word; /* of kept */
    size_t passed;
};

/* For 64 operations, a bit each. */
struct op_flags {
    uint64_t due;        /* still to run in this block */
    uint64_t carried_in; /* has a carry from the block before */
    uint64_t carried_out;
};

struct stream_scratch {
    /* A block that is not the text itself: decoded, or cut short and padded with terminators. */
    _Alignas(64) uint8_t symbols[BLOCK + 2 * LARGEST_VECTOR];
    uint8_t previous[64]; /* the symbols before the block */
    /* For decoded text, a bit for each byte: those that became symbols, and the one after all. */
    uint64_t kept[MAX_UTF8_LENGTH * BLOCK_WORDS + 2];
    /* What the decoder expects, from the blocks before. */
    uint8_t leads[2];
    size_t mixed_blocks;
    uint8_t *unreversed; /* for a backward program, room for a decoded block */
    struct bit_stream line_ends;
    struct bit_stream terminators; /* of a subject */
    struct bit_stream *slots;
    struct bit_stream *sources;
    struct op_flags *flags;
    uint64_t (*carries)[2]; /* by operation, and by the parity of the block that made them */
    /* Blocks are numbered, so that nothing needs clearing between them. */
    uint64_t block;
    uint64_t *live_in;   /* by operation, the last block in which its result had a bit set */
    uint64_t *filled_in; /* by source */
    uint64_t terminators_in;
    size_t passes;       /* over the symbols of this block */
    size_t plain_rounds; /* left in this block */
    bool strides_pay;
    uint64_t work; /* in about cycles */
};

struct stream_scratch *emtb_stream_scratch(struct arena *arena,
                                           const struct stream_program *program);

#endif
