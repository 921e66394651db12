/* Memory that lasts as long as the program. */
#ifndef EMTB_BENCH_MEMORY_H
#define EMTB_BENCH_MEMORY_H

#include <stdio.h>

#include "base/arena.h"

/* main catches its failure. */
extern struct arena lasting;

struct text {
    const char *bytes; /* a NUL follows, except in part of a longer text */
    size_t length;
};

const char *format(const char *form, ...) __attribute__((format(printf, 1, 2)));

/* A text being written with stdio. It must not move until it is closed. */
struct writer {
    FILE *out;
    char *bytes;
    size_t length;
};

FILE *open_writer(struct writer *writer);
struct text close_writer(struct writer *writer);

#endif
