/* The results of one section at a time: a table, printed row by row, and a CSV file. */
#ifndef EMTB_BENCH_REPORT_H
#define EMTB_BENCH_REPORT_H

#include "memory.h"

#define SPEED_UP "speed-up"
#define NO_SPREAD (-1.0)

/* Why there is no figure. The word is NULL if there is one. The detail, if any, is a footnote. */
struct problem {
    const char *word;
    const char *detail;
};

struct cell {
    const char *column;
    const char *unit;
    double value;
    double spread;
    bool partial; /* measured on only the start of the text */
    struct problem problem;
};

/* All the rows of a section have the same columns. */
struct row {
    const char *name;
    LIST(struct cell) cells;
    bool failed;
};

struct table {
    const char *name;
    const char *title;
    LIST(struct row) rows;
};

void begin_table(const char *name, const char *title);
void add_row(const char *name);
void report_cell(struct cell cell);
void report_size(const char *column, const char *unit, size_t size, struct problem problem);
/* Notes the geometric mean and the least of the speed-ups in rows whose names start so. */
void report_mean(const char *prefix, const char *description);
/* Prints the last row, and writes the CSV file. */
const struct table *end_table(void);

/* Keeps a line, such as a program's version, for the summary. */
void report_note(const char *note);
void report_agreement(void);
/* Marks the row as failed, and with it the run. */
void report_failure(const char *reason);
bool row_has_failed(void);

/* Prints the notes, the means and the tally of counts. Returns whether all was well. */
bool print_summary(void);

/* Opens NAME.EXTENSION in the output directory, which it makes if need be. */
FILE *open_result(const char *name, const char *extension);
void close_result(FILE *file);

#endif
