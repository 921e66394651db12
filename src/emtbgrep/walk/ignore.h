/* The .gitignore rules in force as a walk goes down and up a tree. */
#ifndef EMTBGREP_WALK_IGNORE_H
#define EMTBGREP_WALK_IGNORE_H

#include <stdbool.h>

#include "emtbgrep/base/array.h"

/* A level for each directory from the repository's root down. Empty when zeroed. */
struct ignore {
    ARRAY(struct ignore_level) levels;
};

/* Starts at the directory that is open as fd, with the rules of those above it in its repository.
 */
void ignore_start(struct ignore *ignore, const char *path, int fd);
void ignore_enter(struct ignore *ignore, const char *name, int fd);
void ignore_leave(struct ignore *ignore);
/* Whether to skip an entry of the directory entered last. */
bool ignore_excludes(const struct ignore *ignore, const char *name, bool is_directory);
/* Leaves it empty and usable. */
void ignore_free(struct ignore *ignore);

#endif
