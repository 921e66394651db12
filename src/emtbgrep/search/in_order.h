/* The part of a file's search that goes in order: counting, context, -m and binary text. Its result
 * does not depend on where the file is cut into blocks. */
#ifndef EMTBGREP_SEARCH_IN_ORDER_H
#define EMTBGREP_SEARCH_IN_ORDER_H

#include "cli/encoding/hint.h"
#include "emtbgrep/output/json.h"
#include "emtbgrep/select/selector.h"

enum search_end {
    SEARCH_GOES_ON,
    SEARCH_SATISFIED, /* by -m, or by the first line where one is enough */
    SEARCH_BINARY_MATCH,
    SEARCH_BINARY_SKIPPED,
    SEARCH_LINE_TOO_LONG,
    SEARCH_OUT_OF_STEPS
};

struct search {
    struct printer printer;
    enum search_end end;
    uint64_t offset;       /* of the next block; after the end, of the first line not dealt with */
    uint64_t lines;        /* before the next block, if they are numbered */
    uint64_t selected;     /* lines; only whether there is one, unless the number is needed */
    uint64_t selected_end; /* the offset after the last of them */
    uint64_t joined; /* lines of matches that may cross lines; selected then counts the matches */
    bool held_back;  /* a line was, for not being UTF-8 */
    size_t head_length; /* until the first block has been seen */
    uint64_t nul_offset;
    struct utf8_sample sample;

    uint64_t printed_end; /* the offset after the last line printed, or UINT64_MAX */
    size_t context_owed;
    /* The unprinted lines just before the next block, from history_start on, as many as -B wants */
    byte_array history;
    size_t history_start;
    size_t history_lines;
};

/* Whether NUL ends no line in this file, although it may make it binary. */
bool keeps_nuls_in_lines(const struct printer *printer);

/* The head must still follow the first block in memory, where it is the longer of the two. */
void search_start(struct search *search, const struct printer *printer, size_t head_length);
void search_block(struct search *search, const struct block *block,
                  const struct selection *selection);
/* Whether search_block may look at the text of lines that are not selected, from here on. */
bool search_needs_other_lines(const struct search *search);
/* For the next block. */
enum nul_use search_nul_use(const struct search *search, bool last);

#define SEARCH_FAILURE_SIZE 160
/* Returns NULL, or the message if the search ended at a line that is over a limit. */
const char *search_failure(const struct search *search, char message[SEARCH_FAILURE_SIZE]);
/* Prints what comes after a file's lines, or in their place. */
struct statistics search_report(struct search *search);
void search_free(struct search *search);

#endif
