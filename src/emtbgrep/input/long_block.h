/* A block far longer than usual, such as a file that is one line, searched where the page cache has
 * it. A copy would take fresh memory, which costs more than the search. */
#ifndef EMTBGREP_INPUT_LONG_BLOCK_H
#define EMTBGREP_INPUT_LONG_BLOCK_H

#include <sys/types.h>

#include "emtbgrep/input/bus_error.h"
#include "emtbgrep/input/text_format.h"

/* Zeroed, it is closed. It must stay in place while it is open. */
struct long_block {
    struct patched_mapping mapping;
    int fd;
    off_t end; /* in the file */
};

/* Maps the line at start, of which so much is known to hold no ending, in a file of the given size;
 * or all the rest, if texts are whole. One over the limit is cut, still over it, and is the last.
 * Returns false if the system refuses. */
bool long_block_open(struct long_block *mapped, const struct text_format *format, int fd,
                     off_t size, off_t start, size_t known, struct block *block);
/* Returns false if some of the block was lost meanwhile, and was seen as zeros. */
bool long_block_close(struct long_block *mapped);

#endif
