/* Reads a supply as blocks of whole lines, decoded if need be, into one reused buffer. */
#ifndef EMTBGREP_INPUT_READER_H
#define EMTBGREP_INPUT_READER_H

#include <sys/stat.h>

#include "cli/encoding/decode.h"
#include "cli/encoding/mark.h"
#include "emtbgrep/input/long_block.h"
#include "emtbgrep/input/supply.h"

/* A NUL this early makes the whole file binary. */
#define HEAD_SIZE ((size_t)96 << 10)
/* The kernel copies fastest to an address that is aligned as the file offset is. */
#define READ_ALIGNMENT ((size_t)64)
#define WHOLE_HOLES SIZE_MAX

/* Set the first three members, and zero the rest before the first text. */
struct reader {
    struct text_format format;
    bool keeps_mark;  /* in the text, as U+FEFF */
    size_t hole_kept; /* bytes of each hole in a sparse file, at least 1; it may change at will */

    struct supply *supply;
    int fd; /* of the regular file whose bytes the text is, or -1 */
    char *buffer;
    size_t capacity;
    size_t start;    /* of what has not been handed out */
    size_t examined; /* no line ends between start and here */
    size_t end;
    bool at_end;
    struct read_error *error;
    struct read_error own_error;
    const struct mark *mark;

    bool may_be_in_hole;
    uint64_t skipped; /* bytes of holes before the end of the last block, since the one before */
    struct long_block long_block;
    bool shy_of_mapping; /* as the last long block was hardly worth it */

    bool decoding;
    struct decoder decoder;
    byte_array raw; /* read but not yet decoded, from raw_start on */
    size_t raw_start;
};

/* Starts on a supply, and returns as much of its first HEAD_SIZE bytes of text as is at hand. The
 * descriptor is the supply's if that is a regular file, and otherwise -1. */
struct block reader_open(struct reader *reader, struct supply *supply, int fd);
/* Returns false at the end or at an error, which is then in reader->error. The block lasts until
 * the next call. A line over the limit is cut, still over it, and is the last. A whole text over
 * the limit is the error EFBIG. */
bool reader_next(struct reader *reader, struct block *block);
/* Goes on from the start of a line, if reader->fd is a descriptor. */
void reader_seek(struct reader *reader, off_t position);
/* It may still find an error. */
void reader_close(struct reader *reader);
void reader_free(struct reader *reader);

/* The bytes of the file that came before the text. */
static inline size_t reader_mark_dropped(const struct reader *reader)
{
    return reader->mark && !reader->keeps_mark ? reader->mark->length : 0;
}

/* A compressing file system gives the same sign. */
static inline bool may_have_holes(const struct stat *status)
{
    return status->st_blocks < status->st_size / 512;
}

#endif
