#include <stdio.h>

#include "emtbre/commands.h"

static void report_size(const char *name, struct pattern_size size)
{
    (void)fprintf(stderr, "%-12s %zu bytes, %zu positions\n", name, size.bytes, size.positions);
}

static void report_sizes(struct condenser *condenser, const struct form *ranges,
                         const struct form *shortest)
{
    report_size(condenser->words ? "alternation:" : "pattern:", condenser->given);
    if (ranges)
        report_size("ranges:", emtb_condensed_size(condenser, ranges));
    else
        (void)fprintf(stderr, "%-12s more than %d factors\n", "ranges:", MAX_LISTED_FACTORS);
    report_size("shortest:", emtb_condensed_size(condenser, shortest));
}

/* Only the engine knows all that it would refuse. */
static void check_searchable(struct workspace *space)
{
    emtb_options options = *emtb_options_or_defaults(NULL);
    options.flags = space->options->flags & EMTB_BYTES;
    emtb_error error;
    emtb_pattern *compiled =
        emtb_compile(space->output.bytes, space->output.length, &options, &error);
    if (!compiled)
        emtb_fail(&space->failure, error.status, 0, "a search would refuse the result: %s",
                  error.message);
    emtb_pattern_free(compiled);
}

void show_condensed(struct condenser *condenser, const struct request *request)
{
    struct workspace *space = condenser->space;
    /* The shortest comes first, so that --verbose cannot take steps from it and change it. */
    const struct form *shortest = !request->ranges ? emtb_condense(condenser) : NULL;
    const struct form *ranges =
        request->ranges || request->verbose ? emtb_condense_to_ranges(condenser) : NULL;
    if (request->verbose)
        report_sizes(condenser, ranges, shortest ? shortest : emtb_condense(condenser));
    if (request->ranges && !ranges)
        emtb_fail(&space->failure, EMTB_ERROR_LIMIT, 0,
                  "the number of factors under the range list exceeds the limit of %d",
                  MAX_LISTED_FACTORS);
    emtb_write_condensed(condenser, &space->output, request->ranges ? ranges : shortest);
    check_searchable(space);
    emtb_write(&space->output, "\n");
}
