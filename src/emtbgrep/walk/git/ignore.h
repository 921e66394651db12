/* The rules of git's ignore files that are in force as a walk goes down and up a tree. */
#ifndef EMTBGREP_WALK_GIT_IGNORE_H
#define EMTBGREP_WALK_GIT_IGNORE_H

#include "emtbgrep/walk/git/files.h"
#include "emtbgrep/walk/rules.h"

/* Empty when zeroed. */
struct ignore {
    ARRAY(struct ignore_level) levels; /* for each directory from the top of the work tree down */
    byte_array path;                   /* their names, each followed by a slash */
    complaint_array complaints;        /* all so far */
};

/* Starts at an operand, with the rules of the directories above it in its work tree. */
void ignore_start(struct ignore *ignore, const struct directory *directory);
void ignore_enter(struct ignore *ignore, const char *name, const struct directory *directory);
void ignore_leave(struct ignore *ignore);
/* For an entry of the directory entered last. Its path is not used. */
bool ignore_skips(struct ignore *ignore, struct candidate entry);
void ignore_free(struct ignore *ignore);

#endif
