/* The part of a file's search that goes in order: counting, context, -m and binary text. Its result
 * does not depend on where the file is cut into blocks. */
#ifndef EMTBGREP_SEARCH_IN_ORDER_H
#define EMTBGREP_SEARCH_IN_ORDER_H

#include "emtbgrep/input/encoding_hint.h"
#include "emtbgrep/output/json.h"
#include "emtbgrep/select/selector.h"

enum search_end {
    SEARCH_GOES_ON,
    SEARCH_SATISFIED, /* by -m, or by the first line where one is enough */
    SEARCH_BINARY_MATCH,
    SEARCH_BINARY_SKIPPED,
    SEARCH_LINE_TOO_LONG
};

struct search {
    struct printer printer;
    enum search_end end;
    uint64_t offset;       /* of the next block; after the end, of the first line not dealt with */
    uint64_t lines;        /* before the next block, if they are numbered */
    uint64_t selected;     /* lines; only whether there is one, unless the number is needed */
    uint64_t selected_end; /* the offset after the last of them */
    size_t head_length;    /* until the first block has been seen */
    uint64_t nul_offset;
    struct utf8_sample sample;

    uint64_t printed_end; /* the offset after the last line printed, or UINT64_MAX */
    size_t context_owed;
    /* The unprinted lines just before the next block, from history_start on, as many as -B wants */
    byte_array history;
    size_t history_start;
    size_t history_lines;
};

/* The head must still follow the first block in memory, where it is the longer of the two. */
void search_start(struct search *search, const struct printer *printer, size_t head_length);
void search_block(struct search *search, const struct block *block,
                  const struct selection *selection);
/* Whether search_block may look at the text of lines that are not selected, from here on. */
bool search_needs_other_lines(const struct search *search);
/* Whether a NUL matters in the next block even if no line matches there as it stands. */
bool search_needs_nul(const struct search *search, bool last);
void search_free(struct search *search);

#endif
