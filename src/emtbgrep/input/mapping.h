/* A file mapped into memory, for the parts of it where that beats reading. It does where the page
 * cache holds the file in huge pages, so that one fault maps megabytes and nothing is copied. In
 * small pages the faults cost more than the copy. */
#ifndef EMTBGREP_INPUT_MAPPING_H
#define EMTBGREP_INPUT_MAPPING_H

#include <stdbool.h>
#include <sys/types.h>

#define HUGE_PAGE_SIZE ((size_t)2 << 20)
/* For a buffer that reads less, finding and clearing a huge page might cost more than the faults
 * that it spares. */
#define BYTES_WORTH_A_HUGE_PAGE ((off_t)8 << 20)

/* Zeroed, it maps nothing. */
struct mapping {
    char *bytes; /* read-only, and only under run_until_bus_error */
    size_t size;
    size_t next_region; /* the offset of the first that has not been entered */
    size_t next_probe;
    size_t probe_gap;
    bool cheap; /* the region entered last is */
};

/* It maps nothing if the system refuses. */
struct mapping mapping_open(int fd, off_t size);
void mapping_close(struct mapping *mapping);
/* Moves on to a later position, and lets go of the memory behind it. Returns whether the mapping is
 * worth using there. */
bool mapping_advance(struct mapping *mapping, off_t position);

#endif
