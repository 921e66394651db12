/* Finds the selected lines of a block. This is the part of a search that needs no knowledge of the
 * blocks before, so threads can do it side by side. */
#ifndef EMTBGREP_SELECT_SELECTOR_H
#define EMTBGREP_SELECT_SELECTOR_H

#include "emtbgrep/select/clauses.h"

/* What is asked of the library. */
enum method {
    METHOD_COUNT_LINES,
    METHOD_COUNT_MATCHES,
    METHOD_LINES,
    METHOD_LINES_FROM_MATCHES, /* where printing needs both */
    METHOD_MATCHES_ALONE,      /* where it needs no more of a line than its number */
    METHOD_ACROSS_LINES
};

/* What to do about NUL in text that it makes binary. */
enum nul_use {
    NUL_ENDS_SELECTED_LINES, /* one outside them may go unnoticed */
    NUL_ENDS_LINES,
    NUL_IS_ONLY_NOTED
};

struct selector {
    const struct query *query;
    const struct config *config;
    emtb_matcher *matcher;
    struct clauses clauses;
    enum method method;
    bool visit_rejected; /* because they were the fewer in the last block */
    bool saw_nul;        /* in the last block that was checked */
    size_t last_count;
};

/* Whether selections hold a count and no runs. */
bool selects_only_count(const struct query *query);

struct selector selector_new(const struct query *query);
void selector_free(struct selector *selector);
/* A NUL that ends a line is overwritten with a line ending. If the block is read-only, all that the
 * selection then tells is the first NUL. */
void select_block(struct selector *selector, const struct block *block, enum nul_use nul_use,
                  struct selection *selection);
/* It overwrites the selection. */
bool selector_takes_empty_lines(struct selector *selector, struct selection *selection);

#endif
