/* Surviving the signal that comes of reading a mapped file that has shrunk, or cannot be read. Each
 * defence holds for the thread that asks for it. */
#ifndef EMTBGREP_INPUT_BUS_ERROR_H
#define EMTBGREP_INPUT_BUS_ERROR_H

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>

/* Runs work that can be dropped at any point. Returns false if it was. */
bool run_until_bus_error(void (*work)(void *), void *context);

/* A mapping that may be written to, for work that cannot be dropped. */
struct patched_mapping {
    char *bytes;
    size_t size;
    size_t page_size;
    volatile sig_atomic_t patched;
};

/* Until the next call, the part of the mapping from a page that is lost turns into zeros. NULL
 * stands for none. */
void patch_at_bus_error(struct patched_mapping *mapping);

#endif
