/* The list of members at the end of a zip archive. Read from the front, as from a pipe, an archive
 * gives no other sign of a member whose header is damaged. */
#ifndef EMTBGREP_DECOMPRESS_ZIP_DIRECTORY_H
#define EMTBGREP_DECOMPRESS_ZIP_DIRECTORY_H

#include <stdint.h>

#include "emtbgrep/input/supply.h"

/* Takes the supply past the directory, and counts its entries. Returns false if it is not whole. */
bool zip_directory_read(struct supply *packed, uint64_t *entries);

#endif
