#include "emtbgrep/input/reader.h"

#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "emtbgrep/input/mapping.h"
#include "system/files.h"
#include "system/last_byte.h"
#include "system/pages.h"

/* A buffer that a long line has grown beyond this is not kept for the next file. */
#define KEPT_CAPACITY ((size_t)4 << 20)
/* A buffer that has been used before beats a mapping of up to so many usual blocks. */
#define BLOCKS_WORTH_MAPPING 16
/* It holds the head, after any mark, and no more: the rest of a large file goes elsewhere, and each
 * page of a new buffer costs a fault. */
#define FIRST_READ (HEAD_SIZE + READ_ALIGNMENT)

static void fail(struct reader *reader, int number, const char *message)
{
    reader->own_error = (struct read_error){.number = number, .message = message};
    reader->error = &reader->own_error;
    reader->start = reader->examined = reader->end;
    reader->at_end = true;
}

/* ---- Filling the buffer ---- */

static size_t read_decoded(struct reader *reader, char *buffer, size_t size)
{
    byte_array *raw = &reader->raw;
    for (;;) {
        char *input = raw->items + reader->raw_start;
        size_t left = raw->count - reader->raw_start;
        bool final = reader->supply->ended && supply_held_length(reader->supply) == 0;
        size_t length =
            decoder_convert(&reader->decoder, &input, &left, final, buffer, size + DECODER_ROOM);
        reader->raw_start = raw->count - left;
        if (length > 0 || final)
            return length;

        memmove(raw->items, input, left);
        raw->count = left;
        reader->raw_start = 0;
        size_t wanted = reader->format.block_size;
        raw->count += supply_read(reader->supply, bytes_reserve(raw, wanted), wanted);
    }
}

/* A large buffer is a little short of some huge pages, which leaves malloc room for its own data.
 * The system then aligns it, and moves it without breaking those pages up. */
static size_t capacity_for(size_t needed)
{
    if (needed <= KEPT_CAPACITY / 2)
        return needed + needed / 4;
    return ((2 * needed) | (HUGE_PAGE_SIZE - 1)) - 2 * READ_ALIGNMENT;
}

static bool make_room(struct reader *reader, size_t size)
{
    size_t pending = reader->end - reader->start;
    size_t needed = READ_ALIGNMENT + pending + size + DECODER_ROOM;
    if (needed > reader->capacity) {
        size_t capacity = capacity_for(needed);
        char *buffer = capacity > needed ? realloc(reader->buffer, capacity) : NULL;
        if (!buffer)
            return false;
        reader->buffer = buffer;
        reader->capacity = capacity;
        /* Faults in small pages would take several times as long as reading. */
        if (capacity > KEPT_CAPACITY)
            advise_huge_pages(buffer, capacity);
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
        fail(reader, ENOMEM, NULL);
        return;
    }
    size_t goal = reader->end + size;
    do {
        char *buffer = reader->buffer + reader->end;
        size_t wanted = goal - reader->end;
        size_t length = reader->decoding ? read_decoded(reader, buffer, wanted)
                                         : supply_read(reader->supply, buffer, wanted);
        reader->end += length;
        reader->at_end = length == 0;
    } while (!reader->at_end && !reader->supply->may_wait && reader->end < goal);
    if (reader->at_end)
        reader->error = reader->supply->error;
    else
        reader->may_be_in_hole = reader->buffer[reader->end - 1] == '\0';
}

/* ---- Starting ---- */

/* Takes back what has been read, as the decoder's input. */
static void start_decoding(struct reader *reader, const char *encoding)
{
    reader->raw.count = reader->raw_start = 0;
    bytes_append(&reader->raw, reader->buffer + reader->start, reader->end - reader->start);
    reader->end = reader->start;
    reader->error = NULL;
    reader->fd = -1;
    reader->decoding = decoder_open(&reader->decoder, encoding);
    if (reader->decoding)
        fill(reader, FIRST_READ);
    else
        fail(reader, errno, NULL);
}

static void read_mark(struct reader *reader)
{
    char line_end = reader->format.line_end;
    while (!reader->at_end &&
           mark_needs_more(reader->buffer + reader->start, reader->end - reader->start, line_end))
        fill(reader, FIRST_READ);
    reader->mark = find_mark(reader->buffer + reader->start, reader->end - reader->start, line_end);
    reader->examined = reader->start += reader_mark_dropped(reader);
}

static void make_huge_buffer(struct reader *reader)
{
    struct stat status;
    if (fstat(reader->fd, &status) != 0 || status.st_size < BYTES_WORTH_A_HUGE_PAGE)
        return;
    reader->buffer = aligned_alloc(HUGE_PAGE_SIZE, HUGE_PAGE_SIZE);
    if (!reader->buffer)
        return;
    reader->capacity = HUGE_PAGE_SIZE;
    advise_huge_pages(reader->buffer, reader->capacity);
}

struct block reader_open(struct reader *reader, struct supply *supply, int fd)
{
    const struct text_format *format = &reader->format;
    reader->start = reader->examined = reader->end = 0;
    reader->supply = supply;
    reader->fd = fd;
    reader->error = NULL;
    reader->mark = NULL;

    if (!reader->buffer && fd >= 0)
        make_huge_buffer(reader);
    fill(reader, FIRST_READ);
    if (!reader->buffer)
        return (struct block){0};
    if (format->marks)
        read_mark(reader);
    const char *encoding = reader->mark ? reader->mark->encoding : format->encoding;
    if (encoding && reader->error != &reader->own_error)
        start_decoding(reader, encoding);

    size_t length = reader->end - reader->start;
    return (struct block){.text = reader->buffer + reader->start,
                          .length = length < HEAD_SIZE ? length : HEAD_SIZE};
}

/* ---- What a regular file allows ---- */

static void seek(struct reader *reader, off_t position)
{
    if (lseek(reader->fd, position, SEEK_SET) < 0)
        fail(reader, errno, NULL);
}

static void close_long_block(struct reader *reader)
{
    if (!long_block_close(&reader->long_block))
        fail(reader, 0, "the file shrank or failed while it was being read");
}

void reader_seek(struct reader *reader, off_t position)
{
    reader->start = reader->examined = reader->end = 0;
    reader->at_end = reader->supply->ended = reader->may_be_in_hole = false;
    reader->error = reader->supply->error = NULL;
    seek(reader, position);
}

static void skip_hole(struct reader *reader)
{
    off_t position = lseek(reader->fd, 0, SEEK_CUR);
    if (position < 0)
        return;
    uint64_t hole = (uint64_t)(next_data(reader->fd, position) - position);
    uint64_t skipped = hole > reader->hole_kept ? hole - reader->hole_kept : 0;
    reader->skipped += skipped;
    seek(reader, position + (off_t)skipped);
}

/* Takes the block of which the buffer holds the start from a mapping, if it is long enough. */
static bool map_long_block(struct reader *reader, struct block *block)
{
    size_t usual = reader->format.block_size > FIRST_READ ? reader->format.block_size : FIRST_READ;
    size_t pending = reader->end - reader->start;
    bool skips_within_lines = reader->hole_kept != WHOLE_HOLES && !nul_ends_lines(&reader->format);
    struct stat status;
    if (pending < (reader->shy_of_mapping ? BLOCKS_WORTH_MAPPING * usual : usual) ||
        reader->skipped > 0 || fstat(reader->fd, &status) != 0 ||
        (skips_within_lines && may_have_holes(&status)))
        return false;
    off_t start = lseek(reader->fd, 0, SEEK_CUR) - (off_t)pending;
    if (start < 0 || !long_block_open(&reader->long_block, &reader->format, reader->fd,
                                      status.st_size, start, pending, block))
        return false;
    reader->shy_of_mapping = block->length < BLOCKS_WORTH_MAPPING * usual;
    reader_seek(reader, start + (off_t)block->length);
    reader->at_end |= block->last;
    return true;
}

/* ---- Blocks ---- */

/* Looks up to a block further, and returns the end of the last whole line, or start if none. */
static size_t look_for_line_end(struct reader *reader)
{
    const struct text_format *format = &reader->format;
    const char *from = reader->buffer + reader->examined;
    size_t length = reader->end - reader->examined;
    if (length > format->block_size && !format->whole)
        length = format->block_size;
    reader->examined += length;
    bool at_end = reader->at_end && reader->examined == reader->end;
    if (at_end && (!reader->error || reader->error->after_text))
        return reader->end;
    if (format->whole && !at_end)
        return reader->start;
    if (format->whole) {
        from = reader->buffer + reader->start;
        length = reader->end - reader->start;
    }

    const char *ending = last_byte(from, format->line_end, length);
    if (format->nul_is_binary) {
        const char *rest = ending ? ending + 1 : from;
        const char *nul = last_byte(rest, '\0', (size_t)(from + length - rest));
        ending = nul ? nul : ending;
    }
    return ending ? (size_t)(ending + 1 - reader->buffer) : reader->start;
}

static bool next_block(struct reader *reader, struct block *block)
{
    for (;;) {
        size_t end = look_for_line_end(reader);
        if (end == reader->start && reader->examined - end > reader->format.line_limit) {
            end = reader->end = reader->examined;
            reader->at_end = true;
        }
        if (end > reader->start) {
            *block = (struct block){reader->buffer + reader->start, end - reader->start,
                                    .last = reader->at_end &&
                                            (end == reader->end || reader->format.whole)};
            reader->start = end;
            return true;
        }
        if (reader->examined < reader->end)
            continue;
        if (reader->at_end)
            return false;
        if (reader->fd >= 0 && reader->may_be_in_hole && reader->hole_kept != WHOLE_HOLES)
            skip_hole(reader);
        if (reader->fd >= 0 && map_long_block(reader, block))
            return true;
        if (!reader->at_end)
            fill(reader, reader->format.block_size);
    }
}

bool reader_next(struct reader *reader, struct block *block)
{
    close_long_block(reader);
    reader->skipped = 0;
    if (!reader->buffer || !next_block(reader, block))
        return false;
    if (reader->format.whole && block->length > reader->format.line_limit) {
        fail(reader, EFBIG, NULL);
        return false;
    }
    return true;
}

void reader_close(struct reader *reader)
{
    close_long_block(reader);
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
