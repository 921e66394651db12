/* Moves a search from line to line. */
#ifndef EMTB_ENGINE_SPANS_LINE_H
#define EMTB_ENGINE_SPANS_LINE_H

#include "engine/state/matcher.h"

/* Moves on to the line that holds at, which is not before this one. Returns whether a match could
 * start at that place. */
static inline bool move_to_line(emtb_matcher *matcher, struct line *line, const struct scan *text,
                                size_t at)
{
    const emtb_pattern *pattern = matcher->pattern;
    if (at >= line->next) {
        set_line(line, pattern->crlf, text,
                 text->is_subject ? (emtb_span){0, text->length}
                                  : pattern->kernels->line_around(text, line->next, at));
        line->number = ++matcher->subject_count;
    }
    return may_start_in(line, text, at);
}

#endif
