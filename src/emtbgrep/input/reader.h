/* Reads a file as blocks of whole lines, decoded if need be, into one reused buffer. */
#ifndef EMTBGREP_INPUT_READER_H
#define EMTBGREP_INPUT_READER_H

#include <sys/types.h>

#include "emtbgrep/base/array.h"
#include "emtbgrep/input/decode.h"

/* A NUL this early makes the whole file binary. */
#define HEAD_SIZE ((size_t)96 << 10)
/* The kernel copies fastest to an address that is aligned as the file offset is. */
#define READ_ALIGNMENT ((size_t)64)

struct text_format {
    char line_end;
    bool nul_is_binary; /* and ends a line too */
    bool marks;         /* heed a byte-order mark */
    bool decompress;
    bool whole; /* all of a text is one block, to which the line limit applies */
    const char *encoding;
    size_t block_size;
    size_t line_limit;
};

struct block {
    char *text;
    size_t length;
    bool last; /* it is known that no block follows */
    bool read_only;
    bool one_line; /* it is known that nothing before its last byte ends a line */
};

/* Set the format and zero the rest. */
struct reader {
    const struct text_format *format;
    char *buffer;
    size_t capacity;
    size_t start;    /* of what has not been handed out */
    size_t examined; /* no line ends between start and here */
    size_t end;
    int fd;
    bool may_wait; /* a read may, so each one's lines are handed out at once */
    bool at_end;
    int error;
    const struct mark *mark;

    bool decoding;
    struct decoder decoder;
    byte_array raw; /* read but not yet decoded, from raw_start on */
    size_t raw_start;
    bool raw_at_end;
};

/* Starts on a file, and returns as much of its first HEAD_SIZE bytes of text as is at hand. */
struct block reader_open(struct reader *reader, int fd, bool may_wait);
/* Returns false at the end or at an error, which is then in reader->error. The block lasts until
 * the next call. A line over the limit is cut, still over it, and is the last. */
bool reader_next(struct reader *reader, struct block *block);
/* Goes on from the start of a line, in a regular file that is not being decoded. */
void reader_seek(struct reader *reader, off_t position);
/* Leaves the descriptor open. */
void reader_close(struct reader *reader);
void reader_free(struct reader *reader);

/* One read, retried if it is interrupted or, where it may wait, if there is nothing yet. */
ssize_t read_some(int fd, bool may_wait, char *buffer, size_t size);

#endif
