#include "engine/lines.h"

struct visiting_scan {
    struct scan scan; /* first, so that a report can find the rest */
    struct visit *visit;
    size_t done;    /* the start of the first line not yet dealt with */
    size_t counted; /* visit->lines has the lines before here */
};

static void count_up_to(struct visiting_scan *v, size_t start)
{
    const emtb_pattern *pattern = v->visit->matcher->pattern;
    if (start > v->counted)
        v->visit->lines += pattern->kernels->count_byte(v->scan.text + v->counted,
                                                        start - v->counted, pattern->terminator);
}

static bool visit_line(struct visiting_scan *v, size_t start, size_t end)
{
    struct visit *visit = v->visit;
    const size_t stop = content_end(visit->matcher->pattern->crlf, &v->scan, start, end);
    emtb_line line = {
        .text = (const char *)v->scan.text + start,
        .length = stop - start,
        .ending = after_line(&v->scan, end) - stop,
        .offset = visit->offset + start,
    };
    if (visit->flags & EMTB_LINES_NUMBERED) {
        count_up_to(v, start);
        v->counted = after_line(&v->scan, end);
        line.number = ++visit->lines;
    }
    visit->selected_any = true;
    return visit->visitor(visit->context, &line);
}

static bool visit_lines_before(struct visiting_scan *v, size_t limit)
{
    while (v->done < limit) {
        const size_t end = line_end(&v->scan, v->done);
        if (!visit_line(v, v->done, end))
            return false;
        v->done = after_line(&v->scan, end);
    }
    return true;
}

static bool on_matching_line(struct scan *scan, size_t end)
{
    struct visiting_scan *v = (struct visiting_scan *)scan;
    const size_t start = line_start(scan, v->done, end);
    const bool go_on = v->visit->flags & EMTB_LINES_INVERTED ? visit_lines_before(v, start)
                                                             : visit_line(v, start, end);
    v->done = after_line(scan, end);
    return go_on;
}

emtb_status emtb_visit_part(struct visit *visit, const uint8_t *text, size_t length)
{
    emtb_matcher *matcher = visit->matcher;
    struct visiting_scan v = {
        .scan = {text, length, matcher->pattern->terminator, .report = on_matching_line},
        .visit = visit,
    };
    emtb_status status = emtb_scan_text(matcher, &v.scan);
    const size_t decided = status < 0 ? (size_t)matcher->stopped_at : length;
    if (status != EMTB_STOPPED && (visit->flags & EMTB_LINES_INVERTED) &&
        !visit_lines_before(&v, decided))
        status = EMTB_STOPPED;
    if (status == EMTB_OK && visit->more && (visit->flags & EMTB_LINES_NUMBERED))
        count_up_to(&v, length);
    /* The visitor's own searches may have left another status. */
    matcher->status = status < 0 ? status : EMTB_OK;
    matcher->stopped_at = visit->offset + decided;
    visit->offset += length;
    return status;
}

emtb_status emtb_visit_lines(emtb_matcher *matcher, const char *buffer, size_t length,
                             unsigned flags, emtb_line_visitor *visitor, void *context)
{
    if (!visitor || (flags & ~(unsigned)ALL_LINE_FLAGS))
        return EMTB_ERROR_ARGUMENT;
    struct visit visit = {matcher, flags, visitor, .context = context};
    const emtb_status status = emtb_visit_part(&visit, bytes_of(buffer), length);
    return status == EMTB_OK && !visit.selected_any ? EMTB_NO_MATCH : status;
}

size_t emtb_count_lines(emtb_matcher *matcher, const char *buffer, size_t length, unsigned flags)
{
    struct scan scan = {bytes_of(buffer), length, .terminator = matcher->pattern->terminator};
    const size_t decided =
        emtb_scan_text(matcher, &scan) < 0 ? (size_t)matcher->stopped_at : length;
    if (!(flags & EMTB_LINES_INVERTED) || decided == 0)
        return scan.count;
    return emtb_count_endings(matcher->pattern, buffer, decided - 1) + 1 - scan.count;
}

size_t emtb_count_endings(const emtb_pattern *pattern, const char *buffer, size_t length)
{
    return pattern->kernels->count_byte(bytes_of(buffer), length, pattern->terminator);
}
