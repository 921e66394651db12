/* Running other programs. */
#ifndef EMTB_BENCH_PROCESS_H
#define EMTB_BENCH_PROCESS_H

#include "memory.h"

enum {
    NOT_STARTED = -1,
    TIMED_OUT = -2,
    KILLED = -3
};

struct outcome {
    int status;    /* its exit status, or one of the above */
    size_t lines;  /* printed */
    size_t number; /* the one that the output starts with, or 0 */
};

/* Seconds on a clock that only goes forwards. */
double now(void);

/* The command's path, so that no timed run has to look for it; or else the command. */
const char *locate(const char *command);

/* Reads the program's standard output from a pipe, and writes it to copy unless that is NULL.
 * Its standard error is dropped. */
struct outcome run_process(const char *const *arguments, double time_limit, FILE *copy);

/* A path by which a child can open the text as a regular file. The file has no name of its own,
 * so it is gone however the harness ends. */
const char *path_of(struct text text);

#endif
