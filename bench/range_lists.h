/* Patterns that are one range list over DNA letters, at any size. */
#ifndef EMTB_BENCH_RANGE_LISTS_H
#define EMTB_BENCH_RANGE_LISTS_H

#include "memory.h"

enum family {
    FAMILY_TILDES, /* runs of three, each overlapping the next by one, may be deleted */
    FAMILY_BARS,   /* any letter may be deleted, but no two neighbours */
    FAMILY_BOTH,   /* any two neighbours may be deleted, but no four */
    FAMILY_RANDOM  /* twice as many ranges as factors, of any length; half the factors optional */
};

enum {
    FEWEST_FACTORS = 8
};

const char *family_name(enum family family);
/* 1,024, or fewer under --check. */
size_t most_factors(void);

/* The letters of the factors, which spell a word of every family's pattern. */
struct text family_letters(size_t factors);
const char *family_pattern(enum family family, size_t factors);

#endif
