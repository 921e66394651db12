#include "emtbgrep/input/reader.h"

#include <errno.h>
#include <poll.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A buffer that a long line has grown beyond this is not kept for the next file. */
#define KEPT_CAPACITY ((size_t)4 << 20)

ssize_t read_some(int fd, bool may_wait, char *buffer, size_t size)
{
    for (;;) {
        ssize_t length = read(fd, buffer, size);
        if (length < 0 && errno == EAGAIN && may_wait)
            (void)poll(&(struct pollfd){.fd = fd, .events = POLLIN}, 1, -1);
        else if (length >= 0 || errno != EINTR)
            return length;
    }
}

/* Returns 0 at the end and at an error. */
static size_t read_raw(struct reader *reader, char *buffer, size_t size)
{
    ssize_t length = read_some(reader->fd, reader->may_wait, buffer, size);
    if (length < 0)
        reader->error = errno;
    return length < 0 ? 0 : (size_t)length;
}

static size_t read_decoded(struct reader *reader, char *buffer, size_t size)
{
    byte_array *raw = &reader->raw;
    for (;;) {
        char *input = raw->items + reader->raw_start;
        size_t left = raw->count - reader->raw_start;
        size_t length = decoder_convert(&reader->decoder, &input, &left, reader->raw_at_end, buffer,
                                        size + DECODER_ROOM);
        reader->raw_start = raw->count - left;
        if (length > 0 || reader->raw_at_end)
            return length;

        memmove(raw->items, input, left);
        raw->count = left;
        reader->raw_start = 0;
        size_t wanted = reader->format->block_size;
        size_t added = read_raw(reader, bytes_reserve(raw, wanted), wanted);
        raw->count += added;
        reader->raw_at_end = added == 0;
    }
}

static bool make_room(struct reader *reader, size_t size)
{
    size_t pending = reader->end - reader->start;
    size_t needed = READ_ALIGNMENT + pending + size + DECODER_ROOM;
    if (needed > reader->capacity) {
        size_t capacity = needed + needed / 4;
        char *buffer = realloc(reader->buffer, capacity);
        if (!buffer)
            return false;
        reader->buffer = buffer;
        reader->capacity = capacity;
    }
    /* A long line is moved to the front only once. */
    if (pending == 0 || reader->start >= READ_ALIGNMENT) {
        size_t start = -((uintptr_t)reader->buffer + pending) % READ_ALIGNMENT;
        memmove(reader->buffer + start, reader->buffer + reader->start, pending);
        reader->examined = start + (reader->examined - reader->start);
        reader->start = start;
        reader->end = start + pending;
    }
    return true;
}

/* Only a read that returns nothing shows the end: files under /proc come a page at a time. */
static void fill(struct reader *reader, size_t size)
{
    if (!make_room(reader, size)) {
        reader->error = ENOMEM;
        reader->at_end = true;
        return;
    }
    size_t goal = reader->end + size;
    do {
        char *buffer = reader->buffer + reader->end;
        size_t wanted = goal - reader->end;
        size_t length = reader->decoding ? read_decoded(reader, buffer, wanted)
                                         : read_raw(reader, buffer, wanted);
        reader->end += length;
        reader->at_end = length == 0;
    } while (!reader->at_end && !reader->may_wait && reader->end < goal);
}

/* Takes back what has been read, as the decoder's input. */
static void start_decoding(struct reader *reader, const char *encoding, size_t size)
{
    reader->raw.count = reader->raw_start = 0;
    bytes_append(&reader->raw, reader->buffer + reader->start, reader->end - reader->start);
    reader->end = reader->start;
    reader->raw_at_end = reader->at_end;
    reader->decoding = decoder_open(&reader->decoder, encoding);
    if (reader->decoding) {
        fill(reader, size);
    } else {
        reader->error = errno;
        reader->at_end = true;
    }
}

static void skip_mark(struct reader *reader, size_t size)
{
    while (!reader->at_end &&
           may_become_mark(reader->buffer + reader->start, reader->end - reader->start))
        fill(reader, size);
    reader->mark = find_mark(reader->buffer + reader->start, reader->end - reader->start);
    if (reader->mark)
        reader->examined = reader->start += reader->mark->length;
}

struct block reader_open(struct reader *reader, int fd, bool may_wait)
{
    const struct text_format *format = reader->format;
    reader->start = reader->examined = reader->end = 0;
    reader->fd = fd;
    reader->may_wait = may_wait;
    reader->error = 0;
    reader->mark = NULL;

    size_t head_and_mark = HEAD_SIZE + READ_ALIGNMENT;
    size_t size = format->block_size > head_and_mark ? format->block_size : head_and_mark;
    fill(reader, size);
    if (!reader->buffer)
        return (struct block){0};
    if (format->marks)
        skip_mark(reader, size);
    const char *encoding = reader->mark ? reader->mark->encoding : format->encoding;
    if (encoding)
        start_decoding(reader, encoding, size);

    size_t length = reader->end - reader->start;
    return (struct block){.text = reader->buffer + reader->start,
                          .length = length < HEAD_SIZE ? length : HEAD_SIZE};
}

/* Looks up to a block further, and returns the end of the last whole line, or start if none. */
static size_t look_for_line_end(struct reader *reader)
{
    const struct text_format *format = reader->format;
    const char *from = reader->buffer + reader->examined;
    size_t length = reader->end - reader->examined;
    if (length > format->block_size)
        length = format->block_size;
    reader->examined += length;
    if (reader->at_end && !reader->error && reader->examined == reader->end)
        return reader->end;
    if (format->whole)
        return reader->start;

    const char *ending = memrchr(from, format->line_end, length);
    if (format->nul_is_binary) {
        const char *rest = ending ? ending + 1 : from;
        const char *nul = memrchr(rest, '\0', (size_t)(from + length - rest));
        ending = nul ? nul : ending;
    }
    return ending ? (size_t)(ending + 1 - reader->buffer) : reader->start;
}

bool reader_next(struct reader *reader, struct block *block)
{
    if (!reader->buffer)
        return false;
    for (;;) {
        size_t end = look_for_line_end(reader);
        if (end == reader->start && reader->examined - end > reader->format->line_limit) {
            end = reader->end = reader->examined;
            reader->at_end = true;
        }
        if (end > reader->start) {
            *block = (struct block){reader->buffer + reader->start, end - reader->start,
                                    .last = reader->at_end && end == reader->end};
            reader->start = end;
            return true;
        }
        if (reader->examined == reader->end) {
            if (reader->at_end)
                return false;
            fill(reader, reader->format->block_size);
        }
    }
}

void reader_seek(struct reader *reader, off_t position)
{
    reader->start = reader->examined = reader->end = 0;
    reader->error = lseek(reader->fd, position, SEEK_SET) < 0 ? errno : 0;
    reader->at_end = reader->error != 0;
}

void reader_close(struct reader *reader)
{
    if (reader->decoding)
        decoder_close(&reader->decoder);
    reader->decoding = false;
    if (reader->capacity > KEPT_CAPACITY) {
        free(reader->buffer);
        reader->buffer = NULL;
        reader->capacity = 0;
    }
}

void reader_free(struct reader *reader)
{
    free(reader->buffer);
    free(reader->raw.items);
}
