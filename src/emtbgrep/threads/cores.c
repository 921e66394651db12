#include "emtbgrep/threads/cores.h"

#include <sched.h>
#include <unistd.h>

size_t count_cores(void)
{
    cpu_set_t cores;
    long count = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores)
                                                                 : sysconf(_SC_NPROCESSORS_ONLN);
    return count > 0 ? (size_t)count : 1;
}

static void *run_thread(void *argument)
{
    const struct thread *thread = argument;
    (void)sched_setaffinity(0, sizeof thread->cores, &thread->cores);
    thread->run(thread->context);
    return NULL;
}

/* Left to itself, the scheduler may queue a new thread behind its creator, and take longer to move
 * it than the whole search takes. */
static bool start_elsewhere(struct thread *thread, size_t distance)
{
    int current = sched_getcpu();
    pthread_attr_t attributes;
    if (current < 0 || sched_getaffinity(0, sizeof thread->cores, &thread->cores) != 0 ||
        pthread_attr_init(&attributes) != 0)
        return false;
    size_t core = (size_t)current;
    while (distance > 0) {
        core = (core + 1) % CPU_SETSIZE;
        distance -= CPU_ISSET(core, &thread->cores) != 0;
    }
    cpu_set_t first;
    CPU_ZERO(&first);
    CPU_SET(core, &first);
    bool started = pthread_attr_setaffinity_np(&attributes, sizeof first, &first) == 0 &&
                   pthread_create(&thread->id, &attributes, run_thread, thread) == 0;
    (void)pthread_attr_destroy(&attributes);
    return started;
}

bool thread_start(struct thread *thread, size_t distance)
{
    /* Setting an empty set of cores fails, and so changes nothing. */
    CPU_ZERO(&thread->cores);
    return start_elsewhere(thread, distance) ||
           pthread_create(&thread->id, NULL, run_thread, thread) == 0;
}

void thread_join(const struct thread *thread)
{
    (void)pthread_join(thread->id, NULL);
}
