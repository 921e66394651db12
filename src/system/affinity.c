#include "system/affinity.h"

#include <unistd.h>

size_t count_allowed_cores(void)
{
#ifdef HAVE_SCHED_GETAFFINITY
    /* It fails on a machine with more cores than a set holds. */
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) == 0)
        return (size_t)CPU_COUNT(&cores);
#endif
    long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 0 ? (size_t)count : 1;
}

#ifdef HAVE_THREAD_AFFINITY

void pin_new_thread(struct pin *pin, pthread_attr_t *attributes, size_t distance)
{
    int current = sched_getcpu();
    if (current < 0 || sched_getaffinity(0, sizeof pin->allowed, &pin->allowed) != 0)
        return;
    size_t core = (size_t)current;
    while (distance > 0) {
        core = (core + 1) % CPU_SETSIZE;
        distance -= CPU_ISSET(core, &pin->allowed) != 0;
    }
    cpu_set_t first;
    CPU_ZERO(&first);
    CPU_SET(core, &first);
    pin->pinned = pthread_attr_setaffinity_np(attributes, sizeof first, &first) == 0;
}

void unpin_this_thread(const struct pin *pin)
{
    if (pin->pinned)
        (void)sched_setaffinity(0, sizeof pin->allowed, &pin->allowed);
}

#else

void pin_new_thread(struct pin *pin, pthread_attr_t *attributes, size_t distance)
{
    (void)pin;
    (void)attributes;
    (void)distance;
}

void unpin_this_thread(const struct pin *pin)
{
    (void)pin;
}

#endif
