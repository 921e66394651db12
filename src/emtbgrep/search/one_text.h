/* The search of one text, from its first block to the report on it. A text is a file's content,
 * decompressed if need be, or a member of an archive. */
#ifndef EMTBGREP_SEARCH_ONE_TEXT_H
#define EMTBGREP_SEARCH_ONE_TEXT_H

#include "emtbgrep/output/json.h"
#include "emtbgrep/select/selector.h"

/* Threads pay for themselves on this many blocks' worth of input. */
#define BLOCKS_WORTH_THREADS 8

/* What a thread keeps from text to text. */
struct searcher {
    const struct query *query;
    const struct config *config;
    bool skips_holes;
    struct reader reader;
    struct selector selector;
    struct selection selection;
    byte_array path;
};

struct searcher *searcher_new(const struct query *query);
void searcher_free(struct searcher *searcher);

/* What has come of some texts. */
struct outcome {
    struct statistics statistics;
    bool trouble;
};

void outcome_add(struct outcome *sum, const struct outcome *part);

struct text_job {
    struct searcher *searcher;
    struct output *output;
    struct outcome *outcome; /* to add to */
    const char *name;
    bool is_operand; /* or comes out of one */
    bool is_stdin;
    bool is_member;
    size_t number_width;
    struct supply *supply;
    int fd;       /* the supply's, if that is a regular file; otherwise -1 */
    off_t origin; /* where the supply starts in it */
};

/* Where a search stopped. */
struct text_end {
    bool at_max_count;
    bool early;            /* it needed no more of the text */
    uint64_t selected_end; /* the offset after the last selected line */
    size_t mark_length;    /* bytes before offset 0 */
    const char *encoding;  /* NULL unless the text was decoded */
};

struct text_end search_text(const struct text_job *job);

/* Both make the outcome trouble. */
void text_fail(const struct text_job *job, const char *message);
void text_fail_to_read(const struct text_job *job, struct read_error *error);

/* The threads that the job may take on now. Only the one whose turn it is gets any, as only it can
 * print without waiting. */
size_t spare_threads(const struct output *output);

#endif
