#include "emtbgrep/output/replacer.h"

#include <stdlib.h>

static void append_replacement(struct replacer *replacer, struct matches *matches,
                               const struct line *line, emtb_span match)
{
    const struct replacement *replacement = &matches->query->replacement;
    span_array *groups = &replacer->groups;
    size_t count = replacement->last_group + 1;
    groups->items = array_reserve(groups->items, &groups->capacity, count, sizeof *groups->items);
    if (count > 1 && !find_groups(matches, groups->items, count))
        return;
    for (size_t i = 0; i < replacement->pieces.count; i++) {
        const struct replacement_piece *piece = &replacement->pieces.items[i];
        if (piece->text) {
            bytes_append(&replacer->text, piece->text, piece->length);
            continue;
        }
        emtb_span span = piece->group == 0 ? match : groups->items[piece->group];
        const char *text = piece->group == 0 ? line->text : matches->subject;
        if (span.start != EMTB_UNSET)
            bytes_append(&replacer->text, text + span.start, span.end - span.start);
    }
}

void replace_match(struct replacer *replacer, struct matches *matches, const struct line *line,
                   emtb_span match)
{
    replacer->text.count = 0;
    (void)bytes_reserve(&replacer->text, 1);
    append_replacement(replacer, matches, line, match);
}

bool replace_line(struct replacer *replacer, struct matches *matches, const struct line *line,
                  bool with_spans, struct line *replaced)
{
    emtb_span match;
    if (!first_match(matches, line, &match))
        return false;
    byte_array *text = &replacer->text;
    text->count = replacer->spans.count = 0;
    size_t done = 0;
    do {
        bytes_append(text, line->text + done, match.start - done);
        size_t start = text->count;
        append_replacement(replacer, matches, line, match);
        if (with_spans)
            PUSH(replacer->spans, (emtb_span){start, text->count});
        done = match.end;
    } while (next_match(matches, &match));
    bytes_append(text, line->text + done, line->size - done);

    /* Only a match that crosses lines can have taken the ending, and may have put it back. */
    const struct query *query = matches->query;
    bool ended = query->crosses_lines
                     ? text->count == 0 || text->items[text->count - 1] == query->format.line_end
                     : full_length(query, line) < line->size;
    if (!ended)
        PUSH(*text, query->format.line_end);
    *replaced = (struct line){text->items, text->count, line->offset, line->number, line->selected};
    return true;
}

void replacer_free(struct replacer *replacer)
{
    free(replacer->text.items);
    free(replacer->spans.items);
    free(replacer->groups.items);
}
