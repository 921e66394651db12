#include "emtbgrep/threads/thread.h"

/* musl gives a thread only 128 KB unless asked, and macOS 512 KB. */
#define LEAST_STACK_SIZE ((size_t)2 << 20)

static void *run_thread(void *argument)
{
    const struct thread *thread = argument;
    unpin_this_thread(&thread->pin);
    thread->run(thread->context);
    return NULL;
}

/* At a distance of 0, the system chooses the core. */
static bool try_to_start(struct thread *thread, size_t distance)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    size_t stack_size;
    if (pthread_attr_getstacksize(&attributes, &stack_size) == 0 && stack_size < LEAST_STACK_SIZE)
        (void)pthread_attr_setstacksize(&attributes, LEAST_STACK_SIZE);
    thread->pin = (struct pin){0};
    if (distance > 0)
        pin_new_thread(&thread->pin, &attributes, distance);
    bool started = pthread_create(&thread->id, &attributes, run_thread, thread) == 0;
    (void)pthread_attr_destroy(&attributes);
    return started;
}

/* Left to itself, the scheduler may queue a new thread behind its creator, and take longer to move
 * it than the whole search takes. */
bool thread_start(struct thread *thread, size_t distance)
{
    return try_to_start(thread, distance) || (thread->pin.pinned && try_to_start(thread, 0));
}

void thread_join(const struct thread *thread)
{
    (void)pthread_join(thread->id, NULL);
}
