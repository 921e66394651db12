#include "condensed.h"

#include <string.h>

#include "cli/exit.h"
#include "condensation/condense.h"
#include "system/bsd.h"

struct job {
    struct workspace space;
    const char *alternation;
};

static void condense(void *context)
{
    struct job *job = context;
    LIST(struct pattern_text) words = {0};
    for (const char *next = job->alternation; *next; next += *next == '|') {
        const size_t length = strcspn(next, "|");
        PUSH(&job->space.arena, words, (struct pattern_text){next, length});
        next += length;
    }
    struct condenser *condenser = emtb_condenser_of_words(&job->space, words.items, words.count);
    emtb_write_condensed(condenser, &job->space.output, emtb_condense(condenser));
}

const char *condensed_pattern(struct arena *arena, const char *alternation)
{
    struct job job = {.alternation = alternation};
    emtb_workspace_open(&job.space, NULL);
    if (emtb_attempt(&job.space.failure, condense, &job) != EMTB_OK)
        errx(CLI_EXIT_TROUBLE, "condensing: %s", job.space.failure.error.message);
    const char *pattern =
        emtb_arena_copy(arena, job.space.output.bytes, job.space.output.length + 1, 1);
    emtb_workspace_close(&job.space);
    return pattern;
}
