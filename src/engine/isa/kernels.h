/* The routines that are compiled once for each instruction set. */
#ifndef EMTB_ENGINE_ISA_KERNELS_H
#define EMTB_ENGINE_ISA_KERNELS_H

#include "engine/backtrack/volley.h"
#include "engine/filter/needle_filter.h"
#include "engine/filter/prefix_filter.h"
#include "engine/stream/chain/chain.h"
#include "engine/text/piece.h"
#include "engine/word/program.h"
#include "engine/word/scratch.h"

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
    /* Gives each place of the piece, its end included, a bit: whether a match starts there that
     * ends within the piece. Returns false if it gives up. */
    bool (*stream_starts)(const struct stream_program *program, struct stream_scratch *scratch,
                          const struct piece *piece, uint64_t *bits);
    /* Of those bits, keeps the ones that come after a byte of the class or begin the text. */
    void (*keep_starts_after)(const struct byte_class *preceders, const struct piece *piece,
                              uint64_t *bits);
    /* The next matches within the piece, each sought from the end of the one before. Returns how
     * many: 0 when there are no more, or when it gives up. */
    size_t (*stream_spans)(const struct chain *chain, struct chain_scratch *scratch,
                           const struct piece *piece, struct chain_cursor *cursor,
                           emtb_span spans[static SPAN_BATCH]);
    /* Looks from at until a needle, a few misses or the end. */
    struct sighting (*find_needle)(const struct needle_filter *filter, const uint8_t *text,
                                   size_t length, size_t at);
    /* Lists the needles that begin from at up to sightings->end, which it chooses. */
    void (*list_needles)(const struct needle_filter *filter, size_t probe_count,
                         const uint8_t *text, size_t length, size_t at,
                         struct sightings *sightings);
    /* The line that holds at, without its terminator and without what lies before floor. */
    emtb_span (*line_around)(const struct scan *scan, size_t floor, size_t at);
    /* Lists, as offsets from at, where among the next CANDIDATE_BATCH bytes a listed string may
     * begin. Returns how many; there must be room for LARGEST_VECTOR more. */
    size_t (*list_candidates)(const struct prefix_filter *filter, const uint8_t *text,
                              size_t length, size_t at, uint16_t *candidates);
    /* After VERDICT_YES the slots hold the groups of the rule that matched, and slot 0 where its \K
     * was. Takes the steps that it spends from the budget. */
    enum verdict (*backtrack)(struct backtracker *backtracker, const struct body *body,
                              size_t start, struct goal *goal);
    volley_kernel *anchored_volley;
    volley_kernel *byte_volley;
    volley_kernel *given_volley;
    /* The first place from at on that is not before a member of the class. */
    size_t (*pass_class)(const struct byte_class *class, struct subject subject, size_t at);
    size_t (*count_byte)(const uint8_t *text, size_t length, uint8_t byte);
};

extern const struct kernels emtb_portable_kernels;
extern const struct kernels emtb_avx2_kernels;
extern const struct kernels emtb_avx512_kernels;
extern const struct kernels emtb_neon_kernels;

#endif
