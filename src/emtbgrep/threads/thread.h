/* Starting threads, each on a core of its own. */
#ifndef EMTBGREP_THREADS_THREAD_H
#define EMTBGREP_THREADS_THREAD_H

#include <pthread.h>
#include <stdbool.h>

#include "system/affinity.h"

/* Set the first two members. It must stay in place until the thread is joined. */
struct thread {
    void (*run)(void *context);
    void *context;
    pthread_t id;
    struct pin pin;
};

/* Starts the thread on the core that is distance cores on from the caller's, and leaves it free to
 * move from there. Returns false if the system refuses. */
bool thread_start(struct thread *thread, size_t distance);
void thread_join(const struct thread *thread);

#endif
