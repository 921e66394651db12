/* Finds the texts in a file that is compressed, an archive, or several of those within each other.
 * Each layer is a supply that pulls from the one around it, so nothing is stored but buffers. */
#ifndef EMTBGREP_DECOMPRESS_UNPACK_H
#define EMTBGREP_DECOMPRESS_UNPACK_H

#include "emtbgrep/decompress/packing.h"
#include "emtbgrep/decompress/read_ahead.h"

struct unpack_visitor {
    /* Reads as much of a text as it likes, and reports any error in that. A member is named
     * archive{member}. Returns false to leave the file. */
    bool (*text)(void *context, const char *name, bool is_member, struct supply *text);
    /* Reports any other error, and marks it so. */
    void (*error)(void *context, const char *name, struct read_error *error);
    void *context;
    struct read_ahead_policy read_ahead;
};

/* The packing is the file's, and is not PACKING_NONE. */
void unpack(struct file_supply *file, enum packing packing, const char *name,
            const struct unpack_visitor *visitor);

#endif
