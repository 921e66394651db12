#include "emtbgrep/output/plain.h"

#include "emtbgrep/output/excerpts.h"
#include "emtbgrep/output/pieces.h"

/* ---- Lines that come several at once ---- */

/* One of the lines that matches have joined. Otherwise there is just the one. */
struct row {
    struct line line;
    size_t start; /* among them all */
};

static inline struct row row_at(const struct printer *printer, const struct line *lines,
                                size_t start, uint64_t number)
{
    size_t end = printer->query->crosses_lines
                     ? line_end_of(printer->config, lines->text, start, lines->size)
                     : lines->size;
    return (struct row){
        {lines->text + start, end - start, lines->offset + start, number, lines->selected}, start};
}

static inline struct row first_row(const struct printer *printer, const struct line *lines)
{
    return row_at(printer, lines, 0, lines->number);
}

static inline size_t row_end(const struct row *row)
{
    return row->start + row->line.size;
}

static inline bool next_row(const struct printer *printer, const struct line *lines,
                            struct row *row)
{
    if (row_end(row) == lines->size)
        return false;
    *row = row_at(printer, lines, row_end(row), row->line.number + 1);
    return true;
}

static inline void advance_to(const struct printer *printer, const struct line *lines,
                              struct row *row, size_t offset)
{
    while (offset >= row_end(row) && next_row(printer, lines, row))
        continue;
}

/* The part of a match that lies in the row, without the row's ending. */
static inline emtb_span part_in(const struct printer *printer, const struct row *row,
                                emtb_span match)
{
    size_t length = line_length(printer->query, row->line.text, row->line.size);
    size_t start = match.start > row->start ? match.start - row->start : 0;
    size_t end = match.end - row->start;
    return (emtb_span){start < length ? start : length, end < length ? end : length};
}

/* ---- Whole lines ---- */

static void print_whole(const struct printer *printer, const struct line *lines,
                        struct matches *matches)
{
    bool colored = match_color(printer, lines).length > 0;
    emtb_span match;
    bool found = (colored || printer->config->columns) && first_match(matches, lines, &match);
    size_t column = found ? match.start : NO_COLUMN;
    struct row row = first_row(printer, lines);
    do {
        size_t length = full_length(printer->query, &row.line);
        put_prefix(printer, &row.line, (emtb_span){0, length}, column);
        size_t done = 0;
        for (; colored && found && match.start < row_end(&row);
             found = next_match(matches, &match)) {
            emtb_span part = part_in(printer, &row, match);
            if (part.start < part.end) {
                put_through(printer, &row.line, done, part);
                done = part.end;
            }
            if (match.end > row_end(&row))
                break;
        }
        if (printer->config->colors.enabled)
            put_rest(printer, &row.line, done, length);
        else
            output_append(printer->output, row.line.text, length);
        put_line_end(printer);
    } while (next_row(printer, lines, &row));
}

/* For each match, the line in which it starts. The offsets are ripgrep's. */
static void print_for_vim(const struct printer *printer, const struct line *lines,
                          struct matches *matches)
{
    emtb_span match;
    if (!first_match(matches, lines, &match)) {
        struct matches none = matches_given(printer->query, lines, (span_array){0});
        print_whole(printer, lines, &none);
        return;
    }
    struct row row = first_row(printer, lines);
    do {
        advance_to(printer, lines, &row, match.start);
        emtb_span part = part_in(printer, &row, match);
        size_t length = full_length(printer->query, &row.line);
        size_t offset = printer->query->crosses_lines ? 0 : part.start;
        put_prefix(printer, &row.line, (emtb_span){offset, offset + length}, part.start);
        bool colored = part.start < part.end && match_color(printer, lines).length > 0;
        if (colored)
            put_through(printer, &row.line, 0, part);
        put_rest(printer, &row.line, colored ? part.end : 0, length);
        put_line_end(printer);
    } while (next_match(matches, &match));
}

/* ---- Only the matches ---- */

/* As in ripgrep, each of a match's lines shows the place where all of it starts. */
static void print_matches(const struct printer *printer, const struct line *lines,
                          struct matches *matches)
{
    struct row row = first_row(printer, lines);
    emtb_span match;
    for (bool found = first_match(matches, lines, &match); found;
         found = next_match(matches, &match)) {
        advance_to(printer, lines, &row, match.start);
        do {
            emtb_span part = part_in(printer, &row, match);
            struct line numbered = *lines;
            numbered.number = row.line.number;
            if (part.start < part.end)
                put_match(printer, &numbered, row.line.text + part.start,
                          (emtb_span){match.start, match.start + part.end - part.start});
        } while (match.end > row_end(&row) && next_row(printer, lines, &row));
    }
}

/* Their places are those that they would have if the whole line were printed. */
static void print_replacements(struct printer *printer, const struct line *line)
{
    const byte_array *text = &printer->replacer.text;
    size_t done = 0;
    emtb_span place = {0, 0};
    emtb_span match;
    for (bool found = first_match(&printer->matches, line, &match); found;
         found = next_match(&printer->matches, &match)) {
        replace_match(&printer->replacer, &printer->matches, line, match);
        if (printer->matches.undecided)
            return;
        place.start = place.end + (match.start - done);
        place.end = place.start + text->count;
        put_match(printer, line, text->items, place);
        done = match.end;
    }
}

/* ---- The interface ---- */

bool plain_is_verbatim(const struct printer *printer)
{
    const struct config *config = printer->config;
    return !has_prefix(printer) && !config->colors.enabled && !prints_spans(config);
}

static void print_line(const struct printer *printer, const struct line *line,
                       struct matches *matches)
{
    if (printer->config->only_matching)
        print_matches(printer, line, matches);
    else if (printer->config->excerpt != UNLIMITED)
        print_excerpts(printer, line, matches);
    else if (printer->config->vimgrep)
        print_for_vim(printer, line, matches);
    else
        print_whole(printer, line, matches);
}

static void print_replaced(struct printer *printer, const struct line *line)
{
    const struct config *config = printer->config;
    bool with_spans = config->colors.enabled || config->columns || config->only_matching ||
                      config->excerpt != UNLIMITED;
    struct line replaced = *line;
    bool changed = replace_line(&printer->replacer, &printer->matches, line, with_spans, &replaced);
    if (replaced.size == 0 || printer->matches.undecided)
        return;
    struct matches matches = matches_given(printer->query, &replaced,
                                           changed ? printer->replacer.spans : (span_array){0});
    print_line(printer, &replaced, &matches);
}

void plain_line(struct printer *printer, const struct line *line)
{
    if (!printer->config->replacement)
        print_line(printer, line, &printer->matches);
    else if (printer->config->only_matching && !printer->query->crosses_lines)
        print_replacements(printer, line);
    else
        print_replaced(printer, line);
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
