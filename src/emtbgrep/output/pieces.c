#include "emtbgrep/output/pieces.h"

void put_escape(const struct printer *printer, struct color color)
{
    output_string(printer->output, "\33[");
    output_append(printer->output, color.parameters, color.length);
    if (printer->config->colors.erase)
        output_string(printer->output, "m\33[K");
    else
        output_byte(printer->output, 'm');
}

static inline void put_separator(const struct printer *printer, char separator)
{
    put(printer, printer->config->colors.separator, &separator, 1);
}

void put_name(const struct printer *printer, char separator)
{
    put(printer, printer->config->colors.name, printer->name, printer->name_length);
    if (printer->config->nul_after_names)
        output_byte(printer->output, '\0');
    else if (separator == '\n')
        output_byte(printer->output, separator);
    else
        put_separator(printer, separator);
}

static void put_number(const struct printer *printer, struct color color, uint64_t number,
                       char separator)
{
    begin_color(printer, color);
    output_number(printer->output, number, printer->number_width);
    end_color(printer, color);
    put_separator(printer, separator);
}

void put_prefix(const struct printer *printer, const struct line *line, emtb_span part,
                size_t column)
{
    const struct config *config = printer->config;
    char separator = line->selected ? ':' : '-';
    if (printer->show_name)
        put_name(printer, separator);
    if (config->line_numbers)
        put_number(printer, config->colors.line_number, line->number, separator);
    if (config->columns && column != NO_COLUMN)
        put_number(printer, config->colors.line_number, column + 1, separator);
    if (config->byte_offsets)
        put_number(printer, config->colors.byte_offset, line->offset + part.start, separator);
    if (config->initial_tab && has_prefix(printer) && part.end > part.start)
        output_byte(printer->output, '\t');
}

static struct color line_color(const struct printer *printer, const struct line *line)
{
    const struct colors *colors = &printer->config->colors;
    return line->selected ? colors->selected_line : colors->context_line;
}

/* The end of the match's colour ends the line's too. */
void put_through(const struct printer *printer, const struct line *line, size_t from,
                 emtb_span match)
{
    begin_color(printer, line_color(printer, line));
    output_append(printer->output, line->text + from, match.start - from);
    put(printer, match_color(printer, line), line->text + match.start, match.end - match.start);
}

/* A final CR is left out of the colour. */
void put_rest(const struct printer *printer, const struct line *line, size_t from, size_t to)
{
    size_t colored = to - (to > from && line->text[to - 1] == '\r');
    if (colored > from)
        put(printer, line_color(printer, line), line->text + from, colored - from);
    output_append(printer->output, line->text + colored, to - colored);
}
