/* Lists the files to search, in order: the operands, and what lies under them if recursing. */
#ifndef EMTBGREP_WALK_WALK_H
#define EMTBGREP_WALK_WALK_H

#include <limits.h>
#include <stdatomic.h>

#include "emtbgrep/walk/ignore.h"
#include "emtbgrep/walk/scope.h"

enum entry_kind {
    ENTRY_FILE,
    ENTRY_MAY_WAIT, /* when it is opened or read: a pipe, say */
    ENTRY_STDIN,
    ENTRY_ERROR,
    ENTRY_WARNING,
    ENTRY_LOOP = ENTRY_WARNING
};

struct entry {
    const char *name;
    enum entry_kind kind;
    int error;
    const char *warning;
};

/* It stays open until the walk and every batch have left it. */
struct directory {
    atomic_size_t users;
    int fd;
    size_t prefix_length;
    char prefix[]; /* of its entries' paths */
};

#define BATCH_ENTRIES 16

/* An operand, or a few neighbours in a directory. */
struct batch {
    struct directory *directory; /* NULL for an operand */
    size_t count;
    struct entry entries[BATCH_ENTRIES];
    size_t names_length;
    char names[2 * (NAME_MAX + 1)];
};

/* Set the scope and zero the rest. */
struct walk {
    const struct scope *scope;
    size_t operands_done;
    ARRAY(struct walk_level *) levels;
    struct ignore ignore;
};

/* Returns false when nothing is left. */
bool walk_next(struct walk *walk, struct batch *batch);
/* Any thread may do this, while another walks. */
void batch_release(struct batch *batch);
void walk_free(struct walk *walk);

/* As openat, but it outlasts signals and the soft limit on open files. */
int open_entry(const struct directory *directory, const char *name, int flags);

#endif
