#include "emtbgrep/threads/pipeline.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>

#include "cli/exit.h"
#include "emtbgrep/threads/thread.h"
#include "system/cpu_quota.h"

/* A sleeping thread takes longer to wake than most waits here last, and may wake on a core that is
 * busy. So a thread that has to wait first yields this many times. */
#define PATIENCE 200

struct slot {
    uint64_t ticket; /* its job's place in the order */
    struct slot *next_free;
};

struct worker {
    struct pipeline *pipeline;
    struct thread thread;
    struct slot *free; /* the last one freed comes first */
    size_t slots_used; /* those beyond have never held a job */
};

struct pipeline {
    const struct pipeline_stages *stages;
    void *context;
    size_t worker_count;
    size_t slots_each;
    struct worker *workers;
    struct slot *slots;
    size_t width;
    bool quota_is_due;
    bool widened;
    size_t started;
    atomic_size_t busy;

    pthread_mutex_t claiming; /* guards the next two */
    uint64_t claimed;
    bool exhausted;

    pthread_mutex_t lock; /* guards the rest, and the workers' free slots */
    pthread_cond_t advanced;
    struct slot **finished; /* a ring, by ticket */
    _Atomic uint64_t committed;
    bool committing;
    bool stopped;
};

struct pipeline *pipeline_new(const struct pipeline_stages *stages, void *context, size_t workers,
                              size_t slots_each)
{
    struct pipeline *pipeline = cli_allocated(malloc(sizeof *pipeline));
    *pipeline = (struct pipeline){
        .stages = stages,
        .context = context,
        .worker_count = workers,
        .slots_each = slots_each,
        .workers = cli_allocated(calloc(workers, sizeof(struct worker))),
        .slots = cli_allocated(calloc(workers * slots_each, sizeof(struct slot))),
        .width = workers,
        .started = 1,
        .busy = 1,
        .claiming = PTHREAD_MUTEX_INITIALIZER,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .advanced = PTHREAD_COND_INITIALIZER,
        .finished = cli_allocated(calloc(workers * slots_each, sizeof(struct slot *))),
    };
    for (size_t i = 0; i < workers; i++)
        pipeline->workers[i].pipeline = pipeline;
    return pipeline;
}

static void acquire(pthread_mutex_t *mutex)
{
    for (unsigned tries = 0; tries < PATIENCE; tries++) {
        if (pthread_mutex_trylock(mutex) == 0)
            return;
        (void)sched_yield();
    }
    pthread_mutex_lock(mutex);
}

/* Called with the lock held. */
static void wait_for_commit(struct pipeline *pipeline)
{
    uint64_t committed = pipeline->committed;
    pipeline->busy--;
    pthread_mutex_unlock(&pipeline->lock);
    for (unsigned tries = 0; tries < PATIENCE && pipeline->committed == committed; tries++)
        (void)sched_yield();
    acquire(&pipeline->lock);
    if (pipeline->committed == committed)
        pthread_cond_wait(&pipeline->advanced, &pipeline->lock);
    pipeline->busy++;
}

/* Called with the lock held. Returns NULL once the pipeline has stopped. */
static struct slot *take_slot(struct pipeline *pipeline, size_t index)
{
    struct worker *worker = &pipeline->workers[index];
    while (!pipeline->stopped) {
        struct slot *slot = worker->free;
        if (slot) {
            worker->free = slot->next_free;
            return slot;
        }
        if (worker->slots_used < pipeline->slots_each)
            return &pipeline->slots[index * pipeline->slots_each + worker->slots_used++];
        wait_for_commit(pipeline);
    }
    return NULL;
}

static bool claim(struct pipeline *pipeline, struct slot *slot)
{
    acquire(&pipeline->claiming);
    bool claimed = !pipeline->exhausted &&
                   pipeline->stages->claim(pipeline->context, (size_t)(slot - pipeline->slots));
    pipeline->exhausted = !claimed;
    slot->ticket = pipeline->claimed++;
    pthread_mutex_unlock(&pipeline->claiming);
    return claimed;
}

static struct slot **ring_entry(struct pipeline *pipeline, uint64_t ticket)
{
    return &pipeline->finished[ticket % (pipeline->worker_count * pipeline->slots_each)];
}

/* Called with the lock held. If another worker is committing, it will see to these jobs too. */
static void commit_finished(struct pipeline *pipeline)
{
    if (pipeline->committing)
        return;
    pipeline->committing = true;
    for (struct slot *slot;
         !pipeline->stopped && (slot = *ring_entry(pipeline, pipeline->committed));) {
        size_t index = (size_t)(slot - pipeline->slots);
        pthread_mutex_unlock(&pipeline->lock);
        bool go_on = pipeline->stages->commit(pipeline->context, index);
        acquire(&pipeline->lock);

        struct worker *owner = &pipeline->workers[index / pipeline->slots_each];
        slot->next_free = owner->free;
        owner->free = slot;
        *ring_entry(pipeline, pipeline->committed++) = NULL;
        pipeline->stopped = !go_on;
        pthread_cond_broadcast(&pipeline->advanced);
    }
    pipeline->committing = false;
}

static void run_worker(void *argument)
{
    struct worker *worker = argument;
    struct pipeline *pipeline = worker->pipeline;
    size_t index = (size_t)(worker - pipeline->workers);
    acquire(&pipeline->lock);
    for (;;) {
        struct slot *slot = take_slot(pipeline, index);
        pthread_mutex_unlock(&pipeline->lock);
        if (!slot || !claim(pipeline, slot))
            break;
        pipeline->stages->work(pipeline->context, index, (size_t)(slot - pipeline->slots));
        acquire(&pipeline->lock);
        *ring_entry(pipeline, slot->ticket) = slot;
        commit_finished(pipeline);
    }
    pipeline->busy--;
}

void pipeline_run(struct pipeline *pipeline)
{
    run_worker(&pipeline->workers[0]);
    for (size_t i = 1; i < pipeline->started; i++)
        thread_join(&pipeline->workers[i].thread);
    pthread_mutex_destroy(&pipeline->claiming);
    pthread_mutex_destroy(&pipeline->lock);
    pthread_cond_destroy(&pipeline->advanced);
    free(pipeline->workers);
    free(pipeline->slots);
    free(pipeline->finished);
    free(pipeline);
}

void pipeline_heed_quota(struct pipeline *pipeline)
{
    pipeline->quota_is_due = pipeline->worker_count > 1;
}

/* The quota is read only now, since a short search never asks. No other worker has started yet. */
size_t pipeline_width(struct pipeline *pipeline)
{
    if (pipeline->quota_is_due) {
        size_t quota = cpu_quota("");
        if (quota < pipeline->width)
            pipeline->width = quota;
        pipeline->quota_is_due = false;
    }
    return pipeline->width;
}

void pipeline_widen(struct pipeline *pipeline)
{
    if (pipeline->widened)
        return;
    pipeline->widened = true;
    for (; pipeline->started < pipeline_width(pipeline); pipeline->started++) {
        struct worker *worker = &pipeline->workers[pipeline->started];
        worker->thread = (struct thread){.run = run_worker, .context = worker};
        pipeline->busy++;
        if (!thread_start(&worker->thread, pipeline->started)) {
            pipeline->busy--;
            return;
        }
    }
}

bool pipeline_is_turn(const struct pipeline *pipeline, size_t slot)
{
    return pipeline->committed == pipeline->slots[slot].ticket;
}

void pipeline_await_turn(struct pipeline *pipeline, size_t slot)
{
    acquire(&pipeline->lock);
    while (!pipeline_is_turn(pipeline, slot))
        wait_for_commit(pipeline);
    pthread_mutex_unlock(&pipeline->lock);
}

size_t pipeline_idle_workers(struct pipeline *pipeline)
{
    return pipeline_width(pipeline) - pipeline->busy;
}
