#include "emtbgrep/output/excerpts.h"

#include "cli/characters.h"
#include "emtbgrep/output/pieces.h"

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
    size_t length = line_length(query, line->text, line->size);
    if (offset >= length || length - offset <= config->excerpt)
        return length;
    return config->utf8 ? cli_characters_after(line->text, length, offset, config->excerpt)
                        : offset + config->excerpt;
}

static void begin_excerpt(const struct printer *printer, const struct line *line, size_t start,
                          size_t column)
{
    put_prefix(printer, line, (emtb_span){start, full_length(printer->query, line)}, column);
    if (start > 0)
        put(printer, printer->config->colors.separator, "...", 3);
}

static void end_excerpt(const struct printer *printer, const struct line *line, size_t from,
                        size_t end)
{
    bool cut = end < line_length(printer->query, line->text, line->size);
    put_rest(printer, line, from, cut ? end : full_length(printer->query, line));
    if (cut)
        put(printer, printer->config->colors.separator, "...", 3);
    put_line_end(printer);
}

/* An empty match shows nothing, but what a replacement has left empty does mark a place. */
static bool skip_empty(struct matches *matches, bool found, emtb_span *match)
{
    while (found && match->start == match->end && !matches->query->config->replacement)
        found = next_match(matches, match);
    return found;
}

/* Matches whose margins meet share an excerpt, except with --vimgrep. Margins are measured only
 * within the gap between two matches, so a wide margin does not make many matches slow. */
void print_excerpts(const struct printer *printer, const struct line *line, struct matches *matches)
{
    const struct query *query = printer->query;
    const struct config *config = printer->config;
    emtb_span match;
    bool found = first_match(matches, line, &match);
    size_t first_column = found ? match.start : NO_COLUMN;
    if (!skip_empty(matches, found, &match)) {
        begin_excerpt(printer, line, 0, first_column);
        end_excerpt(printer, line, 0, margin_after(query, line, margin_after(query, line, 0)));
        return;
    }
    size_t done = margin_before(config, line, match.start);
    begin_excerpt(printer, line, done, match.start);
    for (;;) {
        put_through(printer, line, done, match);
        done = match.end;
        if (!skip_empty(matches, next_match(matches, &match), &match))
            break;
        if ((match.start - done) / 2 < config->excerpt && !config->vimgrep)
            continue;
        size_t end = margin_after(query, line, done);
        size_t start = margin_before(config, line, match.start);
        if (end < start || config->vimgrep) {
            end_excerpt(printer, line, done, end);
            begin_excerpt(printer, line, start, match.start);
            done = start;
        }
    }
    end_excerpt(printer, line, done, margin_after(query, line, done));
}
