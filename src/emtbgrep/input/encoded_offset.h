/* From a place in a decoded text back to the file. */
#ifndef EMTBGREP_INPUT_ENCODED_OFFSET_H
#define EMTBGREP_INPUT_ENCODED_OFFSET_H

#include <stdint.h>

#include "emtbgrep/input/supply.h"

/* How many bytes of the supply decode to the text up to the given end of a line. It decodes them
 * once more to find out. */
uint64_t encoded_offset(struct supply *supply, const char *encoding, uint64_t line_end);

#endif
