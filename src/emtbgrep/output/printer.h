/* What the two output formats share: the file being printed, its lines, and their matches. */
#ifndef EMTBGREP_OUTPUT_PRINTER_H
#define EMTBGREP_OUTPUT_PRINTER_H

#include "emtbgrep/output/job_output.h"
#include "emtbgrep/select/selector.h"

struct line {
    const char *text;
    size_t size; /* with its ending, if it has one */
    uint64_t offset;
    uint64_t number;
    bool selected; /* otherwise it is context */
};

/* Within a line. An end of 0 after a start of 1 closes the line's list. */
struct recorded_match {
    uint32_t start;
    uint32_t end;
};

/* The matches of a block's first selected lines, found ahead by the thread that selected them. */
typedef ARRAY(struct recorded_match) match_record;

struct printer {
    const struct query *query;
    const struct config *config;
    struct output *output;
    emtb_matcher *matcher;
    const char *name;
    size_t name_length;
    bool show_name;
    size_t number_width;
    const struct recorded_match *recorded; /* the next to hand out, in place of searching */
    size_t recorded_left;

    /* For JSON */
    bool begun;
    uint64_t begun_at; /* the position in the output */
    uint64_t matches;
};

/* The length of the line without its ending. */
static inline size_t line_length(const struct query *query, const struct line *line)
{
    size_t length = line->size;
    if (line->text[length - 1] != query->config->format.line_end)
        return length;
    length--;
    return length - (query->crlf && length > 0 && line->text[length - 1] == '\r');
}

/* Where one ends that starts at the given offset, with its ending; at end if it has none. */
static inline size_t line_after(const struct config *config, const char *text, size_t at,
                                size_t end)
{
    const char *ending = memchr(text + at, config->format.line_end, end - at);
    return ending ? (size_t)(ending + 1 - text) : end;
}

/* A printer that asks for a line's first match must go on to its last. */
bool first_match(struct printer *printer, const struct line *line, emtb_span *match);
bool next_match(struct printer *printer, emtb_span *match);

/* Records as many as take no more memory than a block, if printing will want them at all. */
void record_matches(struct selector *selector, const struct block *block,
                    const struct selection *selection, match_record *record);

#endif
