/* Seeded random numbers, the same on every machine. EMTB_TEST_SEED changes the seed of every test,
 * and EMTB_TEST_SCALE multiplies the number of its rounds (by 0.1 or 50, say). */
#ifndef EMTB_TESTS_SUPPORT_RANDOM_H
#define EMTB_TESTS_SUPPORT_RANDOM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/arena.h"

struct random {
    uint64_t state;
};

/* The seed is mixed with EMTB_TEST_SEED. */
struct random random_seeded(uint64_t seed);
uint64_t random_next(struct random *random);
/* The bound is at least 1. */
size_t random_below(struct random *random, size_t bound);
/* Both ends are included. */
size_t random_between(struct random *random, size_t low, size_t high);
bool random_one_in(struct random *random, size_t chances);

#define RANDOM_ITEM(random, array) ((array)[random_below(random, COUNT_OF(array))])

/* The usual number times EMTB_TEST_SCALE, and at least 1. */
size_t scaled_rounds(size_t usual);

#endif
