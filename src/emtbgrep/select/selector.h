/* Finds the selected lines of a block. This is the part of a search that needs no knowledge of the
 * blocks before, so threads can do it side by side. */
#ifndef EMTBGREP_SELECT_SELECTOR_H
#define EMTBGREP_SELECT_SELECTOR_H

#include "emtbgrep/options/query.h"

/* Selected lines that follow one another, with their endings. */
struct run {
    size_t start;
    size_t end;
    size_t lines_before; /* in the block, if lines are numbered */
};

/* Empty when zeroed. Its memory is reused from block to block. */
struct selection {
    size_t length;      /* of the block, up to any line that is over the limit */
    size_t first_nul;   /* or the block's length if none makes it binary */
    size_t text_length; /* up to the line that holds that NUL, and at most length */
    size_t endings;     /* if lines are numbered and a block may follow */
    size_t count;       /* of selected lines, in place of the runs if only_counts */
    ARRAY(struct run) runs;
};

struct selector {
    const struct query *query;
    const struct config *config;
    emtb_matcher *matcher;
    bool visit_rejected; /* because they were the fewer in the last block */
    bool saw_nul;        /* in the last block that was checked */
    size_t last_count;
};

static inline bool only_counts(const struct config *config)
{
    return config->report == REPORT_COUNT && config->max_count == UNLIMITED;
}

struct selector selector_new(const struct query *query);
void selector_free(struct selector *selector);
/* In binary text, it overwrites each NUL with a line ending; if the block is read-only, all that
 * the selection then tells is the first NUL. Without needs_nul, it may leave a NUL that lies
 * outside the selected lines unnoticed. */
void select_block(struct selector *selector, const struct block *block, bool needs_nul,
                  struct selection *selection);

#endif
