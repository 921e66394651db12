#include "emtbgrep/select/selection.h"

#include <stdlib.h>

#include "cli/exit.h"
#include "system/last_byte.h"

/* Passing over this many bytes takes as long as a stop at a match. */
#define BYTES_WORTH_A_STOP ((size_t)256)

size_t line_start_of(const struct config *config, const char *text, size_t start, size_t at)
{
    const char *ending = last_byte(text + start, config->format.line_end, at - start);
    return ending ? (size_t)(ending + 1 - text) : start;
}

emtb_status find_in_lines(const struct query *query, emtb_matcher *matcher, const char *text,
                          size_t length, bool one_line, emtb_span *match)
{
    return one_line && length > 0
               ? emtb_find(matcher, text, line_length(query, text, length), 0, match)
               : emtb_find_in_lines(matcher, text, length, match);
}

bool within_steps(emtb_status status)
{
    if (status < 0 && status != EMTB_ERROR_LIMIT)
        cli_fail_memory();
    return status >= 0;
}

bool has_dense_matches(const struct selection *selection)
{
    return selection->matches.count > selection->length / BYTES_WORTH_A_STOP;
}

void selection_stop_at(struct selection *selection, size_t length)
{
    selection->length = length;
    selection->out_of_steps = true;
}

static void copy_part(const char *from, char *to, size_t start, size_t end)
{
    memcpy(to + start, from + start, end - start);
}

void selection_copy_text(const struct selection *selection, const char *from, char *to)
{
    for (size_t i = 0; i < selection->runs.count; i++)
        copy_part(from, to, selection->runs.items[i].start, selection->runs.items[i].end);
    if (!selection->matches_alone)
        return;
    const span_array *matches = &selection->matches;
    bool dense = has_dense_matches(selection);
    for (size_t i = 0; i < matches->count && !dense; i++)
        copy_part(from, to, matches->items[i].start, matches->items[i].end);
    copy_part(from, to, dense ? 0 : selection->matches_end, selection->length);
}

void selection_free(struct selection *selection)
{
    free(selection->runs.items);
    free(selection->matches.items);
}
