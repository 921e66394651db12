/* Where bytes come from: a file, or something that is unpacked from another supply. */
#ifndef EMTBGREP_INPUT_SUPPLY_H
#define EMTBGREP_INPUT_SUPPLY_H

#include <stdatomic.h>
#include <stdbool.h>

#include "emtbgrep/base/array.h"

/* A supply that fails because the one below it has failed shares that one's error. */
struct read_error {
    int number; /* an errno value, unless there is a message */
    const char *message;
    bool after_text; /* nothing is missing from what came before it */
    bool reported;
};

struct supply {
    /* Returns 0 at the end, and at an error, which it sets. It is not called after that, or after
     * it has set ended along with the last bytes. */
    size_t (*pull)(struct supply *supply, char *buffer, size_t size);
    bool may_wait; /* for a writer, so that nothing must be asked for before it is needed */
    bool ended;
    struct read_error *error;
    byte_array held; /* pulled but not yet taken, from held_start on */
    size_t held_start;
};

/* Takes up to size bytes, and returns how many; 0 at the end and at an error. */
size_t supply_read(struct supply *supply, char *buffer, size_t size);
/* Adds up to size bytes to those held, which may move. Returns false if there are no more. */
bool supply_hold_more(struct supply *supply, size_t size);
/* Takes bytes of zero. Returns whether any other follows, which is then the first held. */
bool supply_skip_zeros(struct supply *supply);
void supply_free(struct supply *supply);

static inline char *supply_held(const struct supply *supply)
{
    return supply->held.items + supply->held_start;
}

static inline size_t supply_held_length(const struct supply *supply)
{
    return supply->held.count - supply->held_start;
}

/* Takes bytes that are held. */
static inline void supply_drop(struct supply *supply, size_t length)
{
    supply->held_start += length;
}

struct file_supply {
    struct supply supply;
    int fd;
    struct read_error error;
    bool may_be_abandoned;
    atomic_bool abandoned; /* then a thread that waits for the file soon finds it ended */
};

enum file_kind {
    FILE_THAT_MAY_WAIT,
    FILE_AT_HAND,
    FILE_ON_DISK /* as open_on_disk left it */
};

/* The descriptor stays the caller's. */
void file_supply_open(struct file_supply *file, int fd, enum file_kind kind);

#endif
