/* What was found in one block. */
#ifndef EMTBGREP_SELECT_SELECTION_H
#define EMTBGREP_SELECT_SELECTION_H

#include <string.h>

#include "emtbgrep/options/query.h"

/* Selected lines that follow one another, with their endings. */
struct run {
    size_t start;
    size_t end;
    size_t lines_before; /* in the block, if lines are numbered */
};

typedef ARRAY(struct run) run_array;
typedef ARRAY(emtb_span) span_array;

/* Empty when zeroed. Its memory is reused from block to block. */
struct selection {
    size_t length;      /* of the block, up to any line that is over a limit */
    bool one_line;      /* as the block says */
    bool out_of_steps;  /* that limit is on steps, not on the line's length */
    size_t first_nul;   /* or the block's length if none makes it binary */
    size_t text_length; /* up to the line that holds that NUL, and at most length */
    size_t endings;     /* up to length, if lines are numbered and the number can matter */
    size_t count;       /* of lines or matches, in place of the runs if selects_only_count */
    size_t across;      /* the matches that -m counts, where they may cross lines */
    run_array runs;

    /* The matches in the selected lines before matches_end. Printing finds any others itself. */
    span_array matches;
    size_t matches_end;
    bool matches_alone; /* there are no runs, and the text from matches_end on is yet to search */
};

/* Adds lines that lie after all others, joining them to the last run if they touch it. */
static inline void add_lines(run_array *runs, size_t start, size_t end)
{
    if (runs->count > 0 && runs->items[runs->count - 1].end >= start)
        runs->items[runs->count - 1].end = end;
    else
        PUSH(*runs, (struct run){start, end, 0});
}

/* Where the line ends that holds the given offset, with its ending; at end if it has none. */
static inline size_t line_end_of(const struct config *config, const char *text, size_t at,
                                 size_t end)
{
    const char *ending = memchr(text + at, config->format.line_end, end - at);
    return ending ? (size_t)(ending + 1 - text) : end;
}

/* That of a line without its ending, given its size, which is not 0. */
static inline size_t line_length(const struct query *query, const char *line, size_t size)
{
    if (line[size - 1] != query->format.line_end)
        return size;
    return size - 1 - (query->crlf && size > 1 && line[size - 2] == '\r');
}

/* Where the line starts that holds the given offset, if not before start. */
size_t line_start_of(const struct config *config, const char *text, size_t start, size_t at);

/* As emtb_find_in_lines, which need not look for the end of what is known to be one line. */
emtb_status find_in_lines(const struct query *query, emtb_matcher *matcher, const char *text,
                          size_t length, bool one_line, emtb_span *match);
/* Takes the status of a search. Returns false if it ran out of steps; out of memory, it ends the
 * program. */
bool within_steps(emtb_status status);

/* Whether handling all of the text is quicker than going from match to match. */
bool has_dense_matches(const struct selection *selection);
/* Drops the line that starts at length, as it ran out of steps, and all after it. */
void selection_stop_at(struct selection *selection, size_t length);
/* Copies, to the same offsets, at least the text that printing the selection will read. */
void selection_copy_text(const struct selection *selection, const char *from, char *to);
void selection_free(struct selection *selection);

#endif
