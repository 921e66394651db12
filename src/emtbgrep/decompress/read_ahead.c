#include "emtbgrep/decompress/read_ahead.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "cli/exit.h"

static char *buffer_at(const struct read_ahead *ahead, size_t count)
{
    return ahead->buffers + count % READ_AHEAD_BUFFERS * ahead->policy->buffer_size;
}

static void fill_buffers(void *context)
{
    struct read_ahead *ahead = context;
    (void)pthread_mutex_lock(&ahead->lock);
    for (size_t length = 1; length > 0 && !ahead->closing;) {
        if (ahead->filled - ahead->emptied == READ_AHEAD_BUFFERS) {
            (void)pthread_cond_wait(&ahead->changed, &ahead->lock);
            continue;
        }
        (void)pthread_mutex_unlock(&ahead->lock);
        length =
            supply_read(ahead->inner, buffer_at(ahead, ahead->filled), ahead->policy->buffer_size);
        (void)pthread_mutex_lock(&ahead->lock);
        ahead->lengths[ahead->filled++ % READ_AHEAD_BUFFERS] = length;
        (void)pthread_cond_signal(&ahead->changed);
    }
    (void)pthread_mutex_unlock(&ahead->lock);
}

static size_t take_from_buffers(struct read_ahead *ahead, char *buffer, size_t size)
{
    (void)pthread_mutex_lock(&ahead->lock);
    while (ahead->filled == ahead->emptied)
        (void)pthread_cond_wait(&ahead->changed, &ahead->lock);
    size_t left = ahead->lengths[ahead->emptied % READ_AHEAD_BUFFERS] - ahead->taken;
    (void)pthread_mutex_unlock(&ahead->lock);

    size = size < left ? size : left;
    memcpy(buffer, buffer_at(ahead, ahead->emptied) + ahead->taken, size);
    ahead->taken = size < left ? ahead->taken + size : 0;
    if (size == left) {
        (void)pthread_mutex_lock(&ahead->lock);
        ahead->emptied++;
        (void)pthread_cond_signal(&ahead->changed);
        (void)pthread_mutex_unlock(&ahead->lock);
    }
    return size;
}

static void start_thread(struct read_ahead *ahead)
{
    ahead->buffers = cli_allocated(malloc(READ_AHEAD_BUFFERS * ahead->policy->buffer_size));
    ahead->thread = (struct thread){.run = fill_buffers, .context = ahead};
    if (!thread_start(&ahead->thread, 1)) {
        free(ahead->buffers);
        ahead->buffers = NULL;
        ahead->until_worthwhile = SIZE_MAX;
    }
}

static size_t pull(struct supply *supply, char *buffer, size_t size)
{
    struct read_ahead *ahead = (struct read_ahead *)supply;
    const struct read_ahead_policy *policy = ahead->policy;
    if (!ahead->buffers && ahead->until_worthwhile == 0 &&
        policy->may_start_thread(policy->context))
        start_thread(ahead);
    size_t length = ahead->buffers ? take_from_buffers(ahead, buffer, size)
                                   : supply_read(ahead->inner, buffer, size);
    ahead->until_worthwhile -= length < ahead->until_worthwhile ? length : ahead->until_worthwhile;
    if (length == 0)
        supply->error = ahead->inner->error;
    return length;
}

void read_ahead_open(struct read_ahead *ahead, struct supply *inner,
                     const struct read_ahead_policy *policy)
{
    *ahead = (struct read_ahead){{.pull = pull, .may_wait = inner->may_wait},
                                 inner,
                                 policy,
                                 policy->worthwhile,
                                 .lock = PTHREAD_MUTEX_INITIALIZER,
                                 .changed = PTHREAD_COND_INITIALIZER};
}

void read_ahead_close(struct read_ahead *ahead)
{
    if (ahead->buffers) {
        (void)pthread_mutex_lock(&ahead->lock);
        ahead->closing = true;
        (void)pthread_cond_signal(&ahead->changed);
        (void)pthread_mutex_unlock(&ahead->lock);
        thread_join(&ahead->thread);
    }
    (void)pthread_cond_destroy(&ahead->changed);
    (void)pthread_mutex_destroy(&ahead->lock);
    free(ahead->buffers);
    supply_free(&ahead->supply);
}
