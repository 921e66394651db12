/* Lists the files to search, in order: the operands, and what lies under them if recursing. */
#ifndef EMTBGREP_WALK_WALK_H
#define EMTBGREP_WALK_WALK_H

#include "emtbgrep/walk/batch.h"
#include "emtbgrep/walk/git/ignore.h"
#include "emtbgrep/walk/levels.h"
#include "emtbgrep/walk/scope.h"

/* Set the scope and zero the rest. */
struct walk {
    const struct scope *scope;
    size_t operands_done;
    level_array levels;
    byte_array path; /* of the entry that -g is judging */
    struct ignore ignore;
    size_t complaints_done; /* of those about git's files */
};

/* Returns false when nothing is left. */
bool walk_next(struct walk *walk, struct batch *batch);
/* Call it after the last batch is released. */
void walk_free(struct walk *walk);

#endif
