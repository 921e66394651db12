/* What the two output formats share: the file being printed, its lines, and their matches. */
#ifndef EMTBGREP_PRINTER_H
#define EMTBGREP_PRINTER_H

#include "emtbgrep/config.h"
#include "emtbgrep/output.h"

struct line {
    const char *text;
    size_t size; /* with its ending, if it has one */
    uint64_t offset;
    uint64_t number;
    bool selected; /* otherwise it is context */
};

struct printer {
    const struct config *config;
    struct output *output;
    emtb_matcher *matcher;
    const char *name;
    size_t name_length;
    bool show_name;
    size_t number_width;

    /* For JSON */
    bool begun;
    uint64_t begun_at; /* the position in the output */
    uint64_t matches;
};

/* The length of the line without its ending. */
static inline size_t line_length(const struct config *config, const struct line *line)
{
    size_t length = line->size;
    if (line->text[length - 1] != config->format.line_end)
        return length;
    length--;
    return length - (config->crlf && length > 0 && line->text[length - 1] == '\r');
}

/* Whether the line is of the kind that holds matches. */
static inline bool line_matches(const struct config *config, const struct line *line)
{
    return line->selected != config->invert;
}

bool first_match(const struct printer *printer, const struct line *line, emtb_span *match);
bool next_match(const struct printer *printer, emtb_span *match);

#endif
