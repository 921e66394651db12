/* Runs jobs side by side and commits them in the order in which they were claimed.
 *
 * There is no thread in charge: each worker claims its next job, works on it, and then commits
 * whatever is ready. A job lives in a slot, a number by which the stages find its data. Each worker
 * has a few slots of its own, which bounds how far it runs ahead and keeps that data in its cache.
 */
#ifndef EMTBGREP_THREADS_PIPELINE_H
#define EMTBGREP_THREADS_PIPELINE_H

#include <stdbool.h>
#include <stddef.h>

/* Claims never overlap one another, nor do commits. */
struct pipeline_stages {
    /* Returns false if no job is left. */
    bool (*claim)(void *context, size_t slot);
    void (*work)(void *context, size_t worker, size_t slot);
    /* Returns false to drop all later jobs. */
    bool (*commit)(void *context, size_t slot);
};

struct pipeline;

/* Slots are numbered from 0 up to workers * slots_each. */
struct pipeline *pipeline_new(const struct pipeline_stages *stages, void *context, size_t workers,
                              size_t slots_each);
/* Lets no more workers start than the process's CPU quota has time for. Call it before running. */
void pipeline_heed_quota(struct pipeline *pipeline);
/* How many workers there may be. */
size_t pipeline_width(struct pipeline *pipeline);
/* Runs all the jobs, with the calling thread as worker 0, and frees the pipeline. */
void pipeline_run(struct pipeline *pipeline);
/* Starts the other workers, or as many as the system allows, unless that has been done. */
void pipeline_widen(struct pipeline *pipeline);

/* It is a job's turn once all before it are committed. */
bool pipeline_is_turn(const struct pipeline *pipeline, size_t slot);
void pipeline_await_turn(struct pipeline *pipeline, size_t slot);
/* The workers that are not started, waiting or finished. */
size_t pipeline_idle_workers(struct pipeline *pipeline);

#endif
