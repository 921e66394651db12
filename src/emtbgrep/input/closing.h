/* Closes files that have been read, many in one call. A call is a tenth of what a small file costs.
 */
#ifndef EMTBGREP_INPUT_CLOSING_H
#define EMTBGREP_INPUT_CLOSING_H

#include <stdatomic.h>
#include <stdbool.h>

/* Threads share one, since they take their descriptors by turns. */
struct closing {
    atomic_uint waiting; /* a bit for each descriptor */
    bool may_wait;
};

void closing_start(struct closing *closing);
/* For a file that nothing waits to see closed. */
void close_soon(struct closing *closing, int fd);
void close_waiting(struct closing *closing);

#endif
