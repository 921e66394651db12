/* emtb_stream: whole lines are searched where they arrive, and only an unfinished one is copied. */
#include <stdlib.h>

#include "engine/lines.h"

struct emtb_stream {
    struct visit visit;
    emtb_status status;
    uint8_t *held;
    size_t length;
    size_t capacity;
};

emtb_stream *emtb_stream_new(emtb_matcher *matcher, unsigned flags, emtb_line_visitor *visitor,
                             void *context)
{
    if (!visitor || (flags & ~(unsigned)ALL_LINE_FLAGS))
        return NULL;
    emtb_stream *stream = calloc(1, sizeof *stream);
    if (stream)
        stream->visit = (struct visit){matcher, flags, visitor, context, .more = true};
    return stream;
}

void emtb_stream_free(emtb_stream *stream)
{
    if (stream)
        free(stream->held);
    free(stream);
}

/* Appends length bytes, of which the last may be the terminator; the limit does not count that. */
static emtb_status hold(emtb_stream *stream, const uint8_t *text, size_t length, bool terminated)
{
    const size_t limit = stream->visit.matcher->pattern->line_limit;
    if (length - terminated > limit - stream->length)
        return EMTB_ERROR_LIMIT;
    if (length > stream->capacity - stream->length) {
        const size_t capacity =
            larger(stream->length + length, smaller(2 * stream->capacity, limit));
        uint8_t *held = realloc(stream->held, capacity);
        if (!held)
            return EMTB_ERROR_MEMORY;
        stream->held = held;
        stream->capacity = capacity;
    }
    if (length > 0)
        memcpy(stream->held + stream->length, text, length);
    stream->length += length;
    return EMTB_OK;
}

static emtb_status visit_held(emtb_stream *stream)
{
    const size_t length = stream->length;
    stream->length = 0;
    return length == 0 ? EMTB_OK : emtb_visit_part(&stream->visit, stream->held, length);
}

static emtb_status feed(emtb_stream *stream, const struct scan *chunk)
{
    size_t at = 0;
    if (stream->length > 0) {
        const size_t end = line_end(chunk, 0);
        at = after_line(chunk, end);
        emtb_status status = hold(stream, chunk->text, at, at > end);
        if (status == EMTB_OK && at > end)
            status = visit_held(stream);
        if (status != EMTB_OK || at == end)
            return status;
    }
    const size_t unfinished = line_start(chunk, at, chunk->length);
    const emtb_status status = emtb_visit_part(&stream->visit, chunk->text + at, unfinished - at);
    if (status != EMTB_OK)
        return status;
    return hold(stream, chunk->text + unfinished, chunk->length - unfinished, false);
}

emtb_status emtb_stream_feed(emtb_stream *stream, const char *chunk, size_t length)
{
    const struct scan scan = {bytes_of(chunk), length,
                              .terminator = stream->visit.matcher->pattern->terminator};
    if (stream->status == EMTB_OK)
        stream->status = feed(stream, &scan);
    return stream->status;
}

emtb_status emtb_stream_finish(emtb_stream *stream)
{
    struct visit *visit = &stream->visit;
    emtb_status status = stream->status == EMTB_OK ? visit_held(stream) : stream->status;
    if (status == EMTB_OK && !visit->selected_any)
        status = EMTB_NO_MATCH;
    visit->offset = visit->lines = 0;
    visit->selected_any = false;
    stream->status = EMTB_OK;
    stream->length = 0;
    return status;
}
