/* The line in hand, as a search moves on through a text. */
#ifndef EMTB_ENGINE_SPANS_LINE_H
#define EMTB_ENGINE_SPANS_LINE_H

#include "engine/state/matcher.h"

/* Before the first line, next is 0. */
struct line {
    struct subject subject;
    size_t start;
    size_t next;     /* the start of the line after, or past the end of the text */
    uint64_t number; /* unlike that of any other subject of the matcher */
};

/* Moves on to the line that holds at, which is not before this one. Returns whether a match could
 * start at that place: not within an ending, nor after the last. */
static inline bool move_to_line(emtb_matcher *matcher, struct line *line, const struct scan *text,
                                size_t at)
{
    if (at >= line->next) {
        const emtb_span whole = text->is_subject
                                    ? (emtb_span){0, text->length}
                                    : matcher->pattern->kernels->line_around(text, line->next, at);
        const size_t start = whole.start;
        const size_t end = whole.end;
        const size_t length = content_end(matcher->pattern, text, start, end) - start;
        *line =
            (struct line){{text->text + start, length}, start, end + 1, ++matcher->subject_count};
    }
    return at - line->start <= line->subject.length &&
           (text->is_subject || line->start < text->length);
}

#endif
