/* An open directory, which threads share. */
#ifndef EMTBGREP_WALK_DIRECTORY_H
#define EMTBGREP_WALK_DIRECTORY_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

#include "emtbgrep/base/array.h"

struct directory {
    atomic_size_t users;
    int fd;
    bool is_on_disk; /* and that has been found out */
    size_t prefix_length;
    char prefix[]; /* of its entries' paths; NUL follows it */
};

/* Takes over the descriptor. The prefix is the parent's, if there is one, and then length bytes of
 * the name, ended by one slash unless there are none. */
struct directory *directory_new(const struct directory *parent, const char *name, size_t length,
                                int fd);
struct directory *directory_share(struct directory *directory);
/* The last user closes it. */
void directory_release(struct directory *directory);

/* Writes the path of an entry into the array, with a NUL that is counted, and returns it. NULL
 * stands for the working directory. */
const char *entry_path(const struct directory *directory, const char *name, byte_array *path);
/* As openat, but it outlasts signals and the soft limit on open files. NULL stands for the working
 * directory. */
int open_entry(const struct directory *directory, const char *name, int flags);

#endif
