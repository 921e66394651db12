/* The harness's settings and sections. docs/benchmark.md gives the method. */
#ifndef EMTB_BENCH_BENCH_H
#define EMTB_BENCH_BENCH_H

#include <stdbool.h>
#include <stddef.h>

/* Fixed once the arguments are read. */
struct settings {
    bool check; /* compare counts on small inputs, and time nothing */
    size_t text_size;
    size_t subject_count;
    size_t rounds;
    const char *output; /* the directory for CSV and SVG files */
    const char *emtbgrep;
};

extern struct settings settings;

/* Starts the named row of the current section, unless --only leaves it out. */
bool begin_row(const char *name);

void run_lines(void);
void run_kernels(void);
void run_subjects(void);
void run_spans(void);
void run_groups(void);
void run_rules(void);
void run_compile(void);
void run_large(void);
void run_families(void);
void run_condensed(void);
void run_null(void);
void run_greps(void);
void run_start_up(void);
void run_lists(void);
void run_output(void);

#endif
