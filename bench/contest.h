/* Several ways of doing one job, checked against each other and then timed in turn. */
#ifndef EMTB_BENCH_CONTEST_H
#define EMTB_BENCH_CONTEST_H

#include "report.h"

/* The count of a job that has no result to compare. */
#define NO_COUNT SIZE_MAX

struct entrant {
    const char *name;
    /* Does the job once and returns its count, or sets the problem. */
    size_t (*run)(struct entrant *self, struct text text);
    void (*release)(void *state); /* may be NULL */
    void *state;
    bool outsider; /* another project's program, whose count alone does not condemn ours */
    struct problem problem;

    /* The results. */
    struct text share; /* the part of the text that it is timed on */
    size_t count;
    double seconds; /* the median for one run */
    double spread;  /* the interquartile range, over the median */
};

enum {
    MAX_ENTRANTS = 8
};

/* The first entrant without a problem gives the right count. */
struct contest {
    struct text text; /* empty for a job that takes none */
    struct entrant entrants[MAX_ENTRANTS];
    size_t count;
};

void enter(struct contest *contest, struct entrant entrant);

/* Runs a job on each line of the text, without its ending, and adds up the counts. */
size_t sum_over_lines(struct entrant *self, struct text text,
                      size_t (*job)(struct entrant *self, struct text line));

/* Fills in the results, reports any wrong count, and releases the entrants' states. */
void hold(struct contest *contest);

enum unit {
    UNIT_THROUGHPUT,
    UNIT_MILLISECONDS,
    UNIT_MICROSECONDS,
    UNIT_PER_SUBJECT /* a run takes settings.subject_count of them */
};

/* Adds a cell for the first entrant's count to the report's row. */
void report_count(const struct contest *contest, const char *column);

/* Adds a cell for each entrant. */
void report_entrants(const struct contest *contest, enum unit unit);

/* Adds the cell "speed-up": the first entrant's speed over that of the named one, or for NULL
 * of the fastest outsider. */
void report_speed_up(const struct contest *contest, const char *name);

#endif
