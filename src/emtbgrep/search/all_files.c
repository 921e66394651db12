#include "emtbgrep/search/all_files.h"

#include <stdlib.h>
#include <unistd.h>

#include "cli/exit.h"
#include "emtbgrep/output/hints.h"
#include "emtbgrep/search/one_file.h"

#define MAX_THREADS ((size_t)128)
/* How many jobs can be ahead of the slowest, and how many blocks' worth of output they can hold. */
#define MAX_JOBS ((size_t)512)
#define HELD_BLOCKS 32
/* Opening a file costs as much as searching this fraction of a block. */
#define FILES_PER_BLOCK 16

struct job {
    struct batch batch;
    struct output output;
    struct outcome outcome;
    bool is_summary;
};

struct jobs {
    const struct query *query;
    const struct config *config;
    struct job *slots;
    struct searcher *searchers[MAX_THREADS];
    uint64_t work_done; /* by the first worker, in bytes */
    struct walk walk;
    bool walked;
    struct closing closing;
    struct destination destination;
    struct outcome outcome;
};

static bool is_settled(const struct config *config, const struct outcome *outcome)
{
    return config->exit_on_match && outcome->statistics.searches_with_match > 0;
}

/* With --json, a last job that has no files prints the summary. */
static bool claim_job(void *context, size_t slot)
{
    struct jobs *jobs = context;
    struct job *job = &jobs->slots[slot];
    if (jobs->walked)
        return false;
    job->output = (struct output){.destination = &jobs->destination, .slot = slot};
    job->outcome = (struct outcome){0};
    job->is_summary = jobs->walked = !walk_next(&jobs->walk, &job->batch);
    return !job->is_summary || jobs->config->json;
}

static void run_job(void *context, size_t worker, size_t slot)
{
    struct jobs *jobs = context;
    const struct config *config = jobs->config;
    struct job *job = &jobs->slots[slot];
    if (!jobs->searchers[worker])
        jobs->searchers[worker] = searcher_new(jobs->query);
    for (size_t i = 0; i < job->batch.count && !is_settled(config, &job->outcome); i++) {
        if (worker == 0 && jobs->work_done >= BLOCKS_WORTH_THREADS * config->format.block_size)
            pipeline_widen(jobs->destination.pipeline);
        struct outcome outcome = search_file(jobs->searchers[worker], job->batch.directory,
                                             &job->batch.entries[i], &job->output, &jobs->closing);
        outcome_add(&job->outcome, &outcome);
        if (worker == 0)
            jobs->work_done +=
                outcome.statistics.bytes_searched + config->format.block_size / FILES_PER_BLOCK;
    }
    batch_release(&job->batch);
}

static bool commit_job(void *context, size_t slot)
{
    struct jobs *jobs = context;
    struct job *job = &jobs->slots[slot];
    outcome_add(&jobs->outcome, &job->outcome);
    bool settled = is_settled(jobs->config, &jobs->outcome);
    if (job->is_summary || (settled && jobs->config->json))
        json_summary(&job->output, &jobs->outcome.statistics);
    output_finish(&job->output);
    if (jobs->config->line_buffered || settled)
        stdout_buffer_flush(&jobs->destination.out);
    /* Stopping the pipeline would wait for the files that other threads are in the middle of. */
    if (settled)
        _exit(CLI_EXIT_YES);
    return true;
}

int search_all_files(const struct query *query)
{
    const struct config *config = query->config;
    static const struct pipeline_stages stages = {claim_job, run_job, commit_job};
    size_t threads = config->threads < MAX_THREADS ? config->threads : MAX_THREADS;
    size_t block_size = config->format.block_size;
    struct jobs jobs = {
        .query = query,
        .config = config,
        .slots = cli_allocated(malloc(MAX_JOBS * sizeof(struct job))),
        .walk.scope = &config->scope,
        .destination = {.buffer_size =
                            block_size < STDOUT_BUFFER_SIZE ? block_size : STDOUT_BUFFER_SIZE,
                        .budget = HELD_BLOCKS * block_size,
                        .out = {.by_line = config->line_buffered,
                                .line_end = config->format.line_end}},
    };
    hint_before_search(query);
    closing_start(&jobs.closing);
    jobs.destination.pipeline = pipeline_new(&stages, &jobs, threads, MAX_JOBS / threads);
    if (config->threads_by_default)
        pipeline_heed_quota(jobs.destination.pipeline);
    pipeline_run(jobs.destination.pipeline);

    stdout_buffer_free(&jobs.destination.out);
    close_waiting(&jobs.closing);
    walk_free(&jobs.walk);
    for (size_t i = 0; i < threads; i++)
        if (jobs.searchers[i])
            searcher_free(jobs.searchers[i]);
    free(jobs.slots);
    bool selected = jobs.outcome.statistics.searches_with_match > 0;
    hint_after_search(query, selected, jobs.outcome.trouble);
    if (jobs.outcome.trouble)
        return CLI_EXIT_TROUBLE;
    return selected ? CLI_EXIT_YES : CLI_EXIT_NO;
}
