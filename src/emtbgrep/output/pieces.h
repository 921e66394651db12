/* The pieces of a line of plain output: its prefix, and its text in colours. */
#ifndef EMTBGREP_OUTPUT_PIECES_H
#define EMTBGREP_OUTPUT_PIECES_H

#include "emtbgrep/output/printer.h"

#define NO_COLUMN SIZE_MAX

void put_escape(const struct printer *printer, struct color color);

static inline void begin_color(const struct printer *printer, struct color color)
{
    if (color.length > 0)
        put_escape(printer, color);
}

static inline void end_color(const struct printer *printer, struct color color)
{
    if (color.length > 0)
        put_escape(printer, (struct color){"", 0});
}

static inline void put(const struct printer *printer, struct color color, const char *text,
                       size_t length)
{
    begin_color(printer, color);
    output_append(printer->output, text, length);
    end_color(printer, color);
}

static inline void put_line_end(const struct printer *printer)
{
    output_byte(printer->output, printer->config->format.line_end);
}

static inline bool has_prefix(const struct printer *printer)
{
    return printer->show_name || printer->config->line_numbers || printer->config->byte_offsets;
}

static inline struct color match_color(const struct printer *printer, const struct line *line)
{
    const struct colors *colors = &printer->config->colors;
    return line->selected ? colors->selected_match : colors->context_match;
}

void put_name(const struct printer *printer, char separator);
/* For the part of the line that will follow. The column counts from 0. */
void put_prefix(const struct printer *printer, const struct line *line, emtb_span part,
                size_t column);

/* A match on a line of its own. The place is that of the text in the line. */
static inline void put_match(const struct printer *printer, const struct line *line,
                             const char *text, emtb_span place)
{
    put_prefix(printer, line, place, place.start);
    if (place.start < place.end)
        put(printer, match_color(printer, line), text, place.end - place.start);
    put_line_end(printer);
}

/* From an offset through a match. */
void put_through(const struct printer *printer, const struct line *line, size_t from,
                 emtb_span match);
/* What follows the last match. */
void put_rest(const struct printer *printer, const struct line *line, size_t from, size_t to);

#endif
