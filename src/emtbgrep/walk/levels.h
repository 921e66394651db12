/* The directories that a walk is in, from an operand down, and what is left to visit in each. Only
 * the deepest few are kept open, so a tree may be deeper than the limit on open files. */
#ifndef EMTBGREP_WALK_LEVELS_H
#define EMTBGREP_WALK_LEVELS_H

#include <sys/stat.h>

#include "emtbgrep/base/array.h"
#include "emtbgrep/walk/directory.h"
#include "system/listing.h"

struct level {
    struct directory *directory; /* NULL while it is closed */
    size_t prefix_length;
    dev_t device;
    ino_t inode;
    bool is_on_disk;
    struct listing listing;
    byte_array records; /* for each entry, a byte for its kind, its name and NUL */
    size_t next_record;
    int error; /* which has cut the entries short */
};

/* Empty when zeroed. */
typedef ARRAY(struct level) level_array;

/* Takes over the directory. If sorted, its entries come in the order of their names' bytes. */
void levels_enter(level_array *levels, struct directory *directory, const struct stat *status,
                  bool sorted);
void levels_leave(level_array *levels);
bool levels_hold(const level_array *levels, const struct stat *status);

/* The name of the deepest level's next entry, or NULL at its end. It lasts until the next call. */
const char *level_peek(struct level *level, enum inode_kind *kind);
void level_advance(struct level *level);

#endif
