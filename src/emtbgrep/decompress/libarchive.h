/* All that libarchive unpacks. Compressed data is one member, which is current from the start. */
#ifndef EMTBGREP_DECOMPRESS_LIBARCHIVE_H
#define EMTBGREP_DECOMPRESS_LIBARCHIVE_H

#include <stdint.h>

#include "emtbgrep/decompress/packing.h"

#define ARCHIVE_MESSAGE_SIZE 256

struct archive_reader {
    struct supply member;
    const char *name; /* of the member */
    size_t layers;    /* of packing that are taken off: libarchive sees through like ones */

    enum packing packing;
    struct supply *packed;
    struct archive *archive;
    bool finished;
    uint64_t offered; /* bytes of the packed supply given to libarchive */
    uint64_t taken;   /* those that it has used; the others are still held */
    uint64_t headers;
    bool lost; /* among blocks that are not headers */
    struct read_error error;
    char message[ARCHIVE_MESSAGE_SIZE];

    const char *data; /* what is left of the last piece of the member */
    size_t data_length;
    int64_t data_offset; /* which lies ahead of the next, at a hole */
    int64_t offset;
    bool member_ended;
};

enum archive_step {
    ARCHIVE_HAS_MEMBER,
    ARCHIVE_HAS_ERROR, /* in reader->member, and about the whole archive */
    ARCHIVE_HAS_ENDED
};

/* Returns false with the error set in reader->member. Either way, the reader must stay in place
 * until it is closed. */
bool archive_reader_open(struct archive_reader *reader, enum packing packing,
                         struct supply *packed);
/* Moves on to an archive's next regular file, however much was read of the last. It goes on after
 * an error where it can. */
enum archive_step archive_reader_next(struct archive_reader *reader);
void archive_reader_close(struct archive_reader *reader);

#endif
