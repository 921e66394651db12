/* A supply that passes on another's bytes, and that pulls them on a thread of its own once there
 * have been enough to pay for it. */
#ifndef EMTBGREP_DECOMPRESS_READ_AHEAD_H
#define EMTBGREP_DECOMPRESS_READ_AHEAD_H

#include "emtbgrep/input/supply.h"
#include "emtbgrep/threads/thread.h"

#define READ_AHEAD_BUFFERS 4

struct read_ahead_policy {
    size_t buffer_size;
    size_t worthwhile; /* bytes before the thread starts */
    bool (*may_start_thread)(void *context);
    void *context;
};

struct read_ahead {
    struct supply supply;
    struct supply *inner;
    const struct read_ahead_policy *policy;
    size_t until_worthwhile;
    char *buffers; /* NULL until there is a thread */
    struct thread thread;
    size_t taken; /* of the oldest buffer */

    pthread_mutex_t lock; /* of the rest */
    pthread_cond_t changed;
    size_t lengths[READ_AHEAD_BUFFERS]; /* 0 for the end */
    size_t filled;
    size_t emptied;
    bool closing;
};

/* The inner supply must not be touched until this one is closed. */
void read_ahead_open(struct read_ahead *ahead, struct supply *inner,
                     const struct read_ahead_policy *policy);
/* It waits for any read that is under way. */
void read_ahead_close(struct read_ahead *ahead);

#endif
