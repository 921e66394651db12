/* The routines that are compiled once for each instruction set, and the scratch they work in. */
#ifndef EMTB_ENGINE_ISA_KERNELS_H
#define EMTB_ENGINE_ISA_KERNELS_H

#include "engine/filter/needle_filter.h"
#include "engine/filter/prefix_filter.h"
#include "engine/stream/program.h"
#include "engine/text/scan.h"
#include "engine/word/program.h"

/* For states of more than one word. */
struct word_scratch {
    uint64_t *state;
    uint64_t *moved; /* with hubs; all zeros between steps */
};

/* Part of a subject, from and to the edge of a character, with what a backward pass learns of it.
 * Both arrays are indexed by offset from its beginning. */
struct stretch {
    const uint8_t *text;
    size_t length;
    size_t from;
    size_t to;
    uint64_t *live;  /* the positions that read the character there and go on to end a match */
    uint8_t *starts; /* 1 where a match starts; includes to */
};

struct bit_stream {
    _Alignas(64) uint64_t words[BLOCK_WORDS];
};

/* For 64 operations, a bit each. */
struct op_flags {
    uint64_t due;        /* still to run in this block */
    uint64_t carried_in; /* has a carry from the block before */
    uint64_t carried_out;
};

enum {
    SMALLEST_VECTOR = 16,
    LARGEST_VECTOR = 64
};

struct stream_scratch {
    /* A block that is not the text itself: decoded, or cut short and padded with terminators. */
    _Alignas(64) uint8_t symbols[BLOCK + 2 * LARGEST_VECTOR];
    uint8_t previous[64]; /* the symbols before the block */
    /* For each vector of the text that was decoded, the bytes that became symbols. */
    uint64_t kept[MAX_UTF8_LENGTH * BLOCK / SMALLEST_VECTOR + 2];
    struct bit_stream line_ends;
    struct bit_stream *slots;
    struct bit_stream *sources;
    struct op_flags *flags;
    uint64_t (*carries)[2]; /* by operation, and by the parity of the block that made them */
    /* Blocks are numbered, so that nothing needs clearing between them. */
    uint64_t block;
    uint64_t *live_in;   /* by operation, the last block in which its result had a bit set */
    uint64_t *filled_in; /* by source */
    uint64_t work;       /* in about cycles */
};

enum scan_outcome {
    SCAN_DONE,
    SCAN_STOPPED,
    SCAN_GAVE_UP
};

/* Where a filter stopped looking, and how often it was nearly misled on the way. */
struct sighting {
    size_t at;
    unsigned buckets; /* 0 unless a needle begins there */
    unsigned misses;
};

enum {
    CANDIDATE_BATCH = 2048
};

struct kernels {
    int table_probe_cost; /* for a block, in the units of the stream kernel's work */
    /* Whether the text holds a match or, if whole is set, is one. */
    bool (*word_test)(const struct word_program *program, const struct word_scratch *scratch,
                      const uint8_t *text, size_t length, bool whole);
    /* Fills in the stretch. The state holds the live positions at its end, and gets those at its
     * beginning. */
    void (*word_mark)(const struct word_program *backward, const struct word_scratch *scratch,
                      const struct stretch *stretch, uint64_t *state);
    /* Follows a match through a marked stretch: a new one if enter is set, else the one in state.
     * Returns its longest end, or the end of the stretch with the match so far in state. */
    size_t (*word_extend)(const struct word_program *forward, const struct word_scratch *scratch,
                          const struct stretch *stretch, size_t at, bool enter, uint64_t *state);
    /* Reports the matching lines from *at up to to, both of them between lines. On giving up it
     * has reported those that end before *at. */
    enum scan_outcome (*stream_scan)(const struct stream_program *program,
                                     struct stream_scratch *scratch, struct scan *scan, size_t *at,
                                     size_t to);
    /* Looks from at with the first probe_count probes, until a needle, a few misses or the end. */
    struct sighting (*find_needle)(const struct filter *filter, size_t probe_count,
                                   const uint8_t *text, size_t length, size_t at);
    /* Lists, as offsets from at, where among the next CANDIDATE_BATCH bytes a listed string may
     * begin. Returns how many; there must be room for LARGEST_VECTOR more. */
    size_t (*list_candidates)(const struct list_filter *filter, const uint8_t *text, size_t length,
                              size_t at, uint16_t *candidates);
    size_t (*count_byte)(const uint8_t *text, size_t length, uint8_t byte);
};

extern const struct kernels emtb_portable_kernels;
extern const struct kernels emtb_avx2_kernels;
extern const struct kernels emtb_avx512_kernels;
extern const struct kernels emtb_neon_kernels;

#endif
