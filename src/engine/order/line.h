/* The line in hand, as a search moves on through a text. */
#ifndef EMTB_ENGINE_ORDER_LINE_H
#define EMTB_ENGINE_ORDER_LINE_H

#include "emtb.h"
#include "engine/order/place.h"
#include "engine/text/scan.h"

/* Before the first line, next is 0. */
struct line {
    struct subject subject;
    size_t start;
    size_t next;     /* the start of the line after, or past the end of the text */
    uint64_t number; /* unlike that of any other subject of the matcher */
};

/* Where a line's own text stops, given its terminator's place. */
static inline size_t content_end(bool crlf, const struct scan *scan, size_t start, size_t end)
{
    return end - (crlf && end < scan->length && end > start && scan->text[end - 1] == '\r');
}

/* Sets all but the number. The span ends at the terminator. */
static inline void set_line(struct line *line, bool crlf, const struct scan *text, emtb_span whole)
{
    line->subject.text = text->text + whole.start;
    line->subject.length = content_end(crlf, text, whole.start, whole.end) - whole.start;
    line->start = whole.start;
    line->next = whole.end + 1;
}

/* No match starts within an ending, nor after the last. */
static inline bool may_start_in(const struct line *line, const struct scan *text, size_t at)
{
    return at - line->start <= line->subject.length &&
           (text->is_subject || line->start < text->length);
}

#endif
