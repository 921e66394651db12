/* The cores that this process may run on, and placing a new thread among them. */
#ifndef EMTB_SYSTEM_AFFINITY_H
#define EMTB_SYSTEM_AFFINITY_H

#include <pthread.h>
#include <sched.h>
#include <stdbool.h>
#include <stddef.h>

/* At least 1. */
size_t count_allowed_cores(void);

/* Zeroed, it stands for a thread that is not pinned. */
struct pin {
    bool pinned;
#ifdef HAVE_THREAD_AFFINITY
    cpu_set_t allowed;
#endif
};

/* Makes the attributes start a thread on the allowed core that is distance cores on from the
 * caller's, where the system can. */
void pin_new_thread(struct pin *pin, pthread_attr_t *attributes, size_t distance);
/* The new thread calls this, to be free to move again. */
void unpin_this_thread(const struct pin *pin);

#endif
