#include "emtbgrep/output/matches.h"

struct matches matches_in(const struct query *query, emtb_matcher *matcher,
                          const struct block *block, uint64_t offset,
                          const struct selection *selection)
{
    return (struct matches){.query = query,
                            .matcher = matcher,
                            .text = block->text,
                            .length = block->length,
                            .offset = offset,
                            .stored = selection->matches,
                            .stored_end = selection->matches_end};
}

struct matches matches_given(const struct query *query, const struct line *line, span_array spans)
{
    return (struct matches){
        .query = query, .offset = line->offset, .stored = spans, .stored_end = line->size};
}

static bool found(struct matches *matches, emtb_status status)
{
    if (!within_steps(status) && !matches->undecided)
        matches->undecided = matches->number;
    return status == EMTB_OK;
}

/* The selector has made this search before, and has reported it if it ran out of steps. */
static void look_ahead(struct matches *matches)
{
    emtb_status status = matches->text_entered ? emtb_find_next(matches->matcher, &matches->ahead)
                                               : emtb_find(matches->matcher, matches->text,
                                                           matches->length, 0, &matches->ahead);
    matches->text_entered = matches->has_ahead = true;
    if (!within_steps(status) || status == EMTB_NO_MATCH)
        matches->ahead.start = SIZE_MAX;
}

bool search_for_next_match(struct matches *matches, emtb_span *match)
{
    if (matches->source == SOURCE_LINE)
        return found(matches, emtb_find_next(matches->matcher, match));
    while (!matches->has_ahead || matches->ahead.start < matches->first)
        look_ahead(matches);
    if (matches->ahead.start > matches->last || matches->ahead.end > matches->last + 1)
        return false;
    *match =
        (emtb_span){matches->ahead.start - matches->first, matches->ahead.end - matches->first};
    matches->has_ahead = false;
    return true;
}

bool first_match(struct matches *matches, const struct line *line, emtb_span *match)
{
    const struct query *query = matches->query;
    if (line->selected == query->config->invert || !query->has_spans ||
        (query->crosses_lines && !line->selected))
        return false;
    matches->number = line->number;
    bool stored = line->offset - matches->offset < matches->stored_end;
    if (!stored && !query->crosses_lines) {
        matches->source = SOURCE_LINE;
        matches->subject = line->text;
        return found(matches, emtb_find(matches->matcher, line->text,
                                        line_length(query, line->text, line->size), 0, match));
    }
    matches->source = stored ? SOURCE_STORED : SOURCE_TEXT;
    matches->subject = matches->text;
    matches->first = (size_t)(line->offset - matches->offset);
    matches->last = matches->first + full_length(query, line);
    while (stored && matches->next_stored < matches->stored.count &&
           matches->stored.items[matches->next_stored].start < matches->first)
        matches->next_stored++;
    return next_match(matches, match);
}

bool find_groups(struct matches *matches, emtb_span *groups, size_t count)
{
    return found(matches, emtb_groups(matches->matcher, groups, count));
}
