/* What the walk hands to a thread at a time: an operand, or a few neighbours in a directory. */
#ifndef EMTBGREP_WALK_BATCH_H
#define EMTBGREP_WALK_BATCH_H

#include <stdbool.h>

#include "emtbgrep/walk/directory.h"

enum entry_kind {
    ENTRY_FILE,
    ENTRY_MAY_WAIT, /* opening or reading it may block */
    ENTRY_STDIN,
    ENTRY_ERROR,
    ENTRY_WARNING
};

struct entry {
    const char *name;
    enum entry_kind kind;
    int error;
    const char *warning;
};

#define BATCH_ENTRIES 16

struct batch {
    struct directory *directory; /* NULL if the names are whole paths */
    size_t count;
    struct entry entries[BATCH_ENTRIES];
    size_t names_length;
    char names[512];
    char *last_name; /* if that did not fit */
};

void batch_start(struct batch *batch);
/* The directory must be the same for all. With one, the name is copied. */
void batch_add(struct batch *batch, struct directory *directory, struct entry entry);
bool batch_is_full(const struct batch *batch);
/* Any thread may do this, while another walks. */
void batch_release(struct batch *batch);

#endif
