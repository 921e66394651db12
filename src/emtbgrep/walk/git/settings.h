/* What git's configuration says about ignoring files in one repository. */
#ifndef EMTBGREP_WALK_GIT_SETTINGS_H
#define EMTBGREP_WALK_GIT_SETTINGS_H

#include "emtbgrep/walk/git/repository.h"

struct git_settings {
    char *excludes_file; /* the user's own ignore file, from malloc, or NULL */
    bool ignore_case;
};

/* Reads the system's, the user's and the repository's files, those that they include, and the
 * environment, in the order in which git-config(1) gives them. */
struct git_settings git_settings_read(const struct git_files *files,
                                      const struct repository *repository);

#endif
