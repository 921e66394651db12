/* Whether a directory is the top of a work tree, and where its repository is. */
#ifndef EMTBGREP_WALK_GIT_REPOSITORY_H
#define EMTBGREP_WALK_GIT_REPOSITORY_H

#include <stdbool.h>

#include "emtbgrep/walk/git/files.h"

/* The two prefixes end in a slash, and are absolute or start from the top of the work tree. */
struct repository {
    char *own_prefix;    /* of this work tree's HEAD */
    char *common_prefix; /* of what all its work trees share */
    char *branch;        /* or NULL */
};

/* As in git, .git may be a directory or a file that names one, and counts only if that has a HEAD,
 * objects and refs. There is nothing to free if it returns false. */
bool repository_find(struct repository *repository, const struct git_files *files);
void repository_free(struct repository *repository);

#endif
