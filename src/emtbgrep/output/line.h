/* A line on its way to being printed. Where matches cross lines, it may be several. */
#ifndef EMTBGREP_OUTPUT_LINE_H
#define EMTBGREP_OUTPUT_LINE_H

#include "emtbgrep/options/query.h"

struct line {
    const char *text;
    size_t size; /* with its ending, if it has one; never 0 */
    uint64_t offset;
    uint64_t number;
    bool selected; /* otherwise it is context */
};

/* With any CR, but without the byte that ends the line. */
static inline size_t full_length(const struct query *query, const struct line *line)
{
    return line->size - (line->text[line->size - 1] == query->format.line_end);
}

/* Without its ending. */
static inline size_t line_length(const struct query *query, const struct line *line)
{
    size_t length = full_length(query, line);
    return length -
           (query->crlf && length < line->size && length > 0 && line->text[length - 1] == '\r');
}

#endif
