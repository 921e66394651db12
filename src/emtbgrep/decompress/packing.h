/* The kinds of compressed file and of archive, known by their first bytes. */
#ifndef EMTBGREP_DECOMPRESS_PACKING_H
#define EMTBGREP_DECOMPRESS_PACKING_H

#include "emtbgrep/input/supply.h"

enum packing {
    PACKING_NONE,
    PACKING_GZIP,
    PACKING_ZSTD,
    PACKING_XZ,
    PACKING_BZIP2,
    PACKING_LZ4,
    PACKING_TAR,
    PACKING_ZIP
};

static inline bool has_members(enum packing packing)
{
    return packing == PACKING_TAR || packing == PACKING_ZIP;
}

const char *packing_name(enum packing packing);
enum packing packing_of(const char *bytes, size_t length);
/* It takes nothing from the supply, and never waits for more than a line of text. */
enum packing packing_of_supply(struct supply *supply);

#endif
