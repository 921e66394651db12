#include "emtbgrep/output/plain.h"

#include "cli/characters.h"

/* ---- Colours ---- */

static void escape(const struct printer *printer, struct color color)
{
    output_string(printer->output, "\33[");
    output_append(printer->output, color.parameters, color.length);
    output_string(printer->output, printer->config->colors.erase ? "m\33[K" : "m");
}

static inline void begin_color(const struct printer *printer, struct color color)
{
    if (color.length > 0)
        escape(printer, color);
}

static inline void end_color(const struct printer *printer, struct color color)
{
    if (color.length > 0)
        escape(printer, (struct color){"", 0});
}

static inline void put(const struct printer *printer, struct color color, const char *text,
                       size_t length)
{
    begin_color(printer, color);
    output_append(printer->output, text, length);
    end_color(printer, color);
}

/* ---- Prefixes ---- */

static inline void put_separator(const struct printer *printer, char separator)
{
    put(printer, printer->config->colors.separator, &separator, 1);
}

static void put_name(const struct printer *printer, char separator)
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

static bool has_prefix(const struct printer *printer)
{
    return printer->show_name || printer->config->line_numbers || printer->config->byte_offsets;
}

/* For the part of the line that will follow. */
static void put_prefix(const struct printer *printer, const struct line *line, emtb_span part)
{
    const struct config *config = printer->config;
    char separator = line->selected ? ':' : '-';
    if (printer->show_name)
        put_name(printer, separator);
    if (config->line_numbers)
        put_number(printer, config->colors.line_number, line->number, separator);
    if (config->byte_offsets)
        put_number(printer, config->colors.byte_offset, line->offset + part.start, separator);
    if (config->initial_tab && has_prefix(printer) && part.end > part.start)
        output_byte(printer->output, '\t');
}

/* ---- Lines ---- */

static struct color line_color(const struct printer *printer, const struct line *line)
{
    const struct colors *colors = &printer->config->colors;
    return line->selected ? colors->selected_line : colors->context_line;
}

static struct color match_color(const struct printer *printer, const struct line *line)
{
    const struct colors *colors = &printer->config->colors;
    return line->selected ? colors->selected_match : colors->context_match;
}

static bool skip_empty(struct printer *printer, bool found, emtb_span *match)
{
    while (found && match->start == match->end)
        found = next_match(printer, match);
    return found;
}

static bool first_visible(struct printer *printer, const struct line *line, emtb_span *match)
{
    return skip_empty(printer, first_match(printer, line, match), match);
}

static bool next_visible(struct printer *printer, emtb_span *match)
{
    return skip_empty(printer, next_match(printer, match), match);
}

static void put_match(const struct printer *printer, const struct line *line, emtb_span match)
{
    put(printer, match_color(printer, line), line->text + match.start, match.end - match.start);
}

/* Prints from an offset through a match. The end of the match's colour ends the line's too. */
static void put_through(const struct printer *printer, const struct line *line, size_t from,
                        emtb_span match)
{
    begin_color(printer, line_color(printer, line));
    output_append(printer->output, line->text + from, match.start - from);
    put_match(printer, line, match);
}

/* Prints what follows the last match, leaving a final CR out of the colour. */
static void put_rest(const struct printer *printer, const struct line *line, size_t from, size_t to)
{
    size_t colored = to - (to > from && line->text[to - 1] == '\r');
    if (colored > from)
        put(printer, line_color(printer, line), line->text + from, colored - from);
    output_append(printer->output, line->text + colored, to - colored);
}

/* With any CR, but without the byte that ends the line. */
static size_t full_length(const struct printer *printer, const struct line *line)
{
    return line->size - (line->text[line->size - 1] == printer->config->format.line_end);
}

static void print_whole(struct printer *printer, const struct line *line)
{
    size_t length = full_length(printer, line);
    put_prefix(printer, line, (emtb_span){0, length});
    if (printer->config->colors.enabled) {
        size_t done = 0;
        emtb_span match;
        bool found = match_color(printer, line).length > 0 && first_visible(printer, line, &match);
        for (; found; found = next_visible(printer, &match)) {
            put_through(printer, line, done, match);
            done = match.end;
        }
        put_rest(printer, line, done, length);
    } else {
        output_append(printer->output, line->text, length);
    }
    output_byte(printer->output, printer->config->format.line_end);
}

static void print_matches(struct printer *printer, const struct line *line)
{
    emtb_span match;
    for (bool found = first_visible(printer, line, &match); found;
         found = next_visible(printer, &match)) {
        put_prefix(printer, line, match);
        put_match(printer, line, match);
        output_byte(printer->output, printer->config->format.line_end);
    }
}

/* ---- Excerpts ---- */

static size_t margin_before(const struct config *config, const struct line *line, size_t offset)
{
    if (offset <= config->excerpt)
        return 0;
    return config->utf8 ? cli_characters_before(line->text, offset, config->excerpt)
                        : offset - config->excerpt;
}

static size_t margin_after(const struct query *query, const struct line *line, size_t offset)
{
    const struct config *config = query->config;
    size_t length = line_length(query, line);
    if (length - offset <= config->excerpt)
        return length;
    return config->utf8 ? cli_characters_after(line->text, length, offset, config->excerpt)
                        : offset + config->excerpt;
}

static void begin_excerpt(const struct printer *printer, const struct line *line, size_t start)
{
    put_prefix(printer, line, (emtb_span){start, full_length(printer, line)});
    if (start > 0)
        put(printer, printer->config->colors.separator, "...", 3);
}

static void end_excerpt(const struct printer *printer, const struct line *line, size_t from,
                        size_t end)
{
    bool cut = end < line_length(printer->query, line);
    put_rest(printer, line, from, cut ? end : full_length(printer, line));
    if (cut)
        put(printer, printer->config->colors.separator, "...", 3);
    output_byte(printer->output, printer->config->format.line_end);
}

/* Matches whose margins meet share an excerpt. Margins are measured only within the gap between
 * two matches, so a wide margin does not make many matches slow. */
static void print_excerpts(struct printer *printer, const struct line *line)
{
    const struct config *config = printer->config;
    emtb_span match;
    if (!first_visible(printer, line, &match)) {
        begin_excerpt(printer, line, 0);
        end_excerpt(printer, line, 0,
                    margin_after(printer->query, line, margin_after(printer->query, line, 0)));
        return;
    }
    size_t done = margin_before(config, line, match.start);
    begin_excerpt(printer, line, done);
    do {
        if ((match.start - done) / 2 >= config->excerpt) {
            size_t end = margin_after(printer->query, line, done);
            size_t start = margin_before(config, line, match.start);
            if (end < start) {
                end_excerpt(printer, line, done, end);
                begin_excerpt(printer, line, start);
                done = start;
            }
        }
        put_through(printer, line, done, match);
        done = match.end;
    } while (next_visible(printer, &match));
    end_excerpt(printer, line, done, margin_after(printer->query, line, done));
}

/* ---- The interface ---- */

bool plain_is_verbatim(const struct printer *printer)
{
    const struct config *config = printer->config;
    return !has_prefix(printer) && !config->colors.enabled && !prints_spans(config);
}

void plain_line(struct printer *printer, const struct line *line)
{
    if (printer->config->only_matching)
        print_matches(printer, line);
    else if (printer->config->excerpt != UNLIMITED)
        print_excerpts(printer, line);
    else
        print_whole(printer, line);
}

void plain_group_separator(const struct printer *printer)
{
    const char *separator = printer->config->group_separator;
    output_begin_separator(printer->output);
    put(printer, printer->config->colors.separator, separator, strlen(separator));
    output_byte(printer->output, '\n');
    output_end_separator(printer->output);
}

void plain_count(const struct printer *printer, uint64_t count)
{
    if (printer->show_name)
        put_name(printer, ':');
    output_number(printer->output, count, 0);
    output_byte(printer->output, '\n');
}

void plain_name(const struct printer *printer)
{
    put_name(printer, '\n');
}
