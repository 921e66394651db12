/* What the libFuzzer targets share. */
#ifndef EMTB_TESTS_FUZZ_FUZZ_H
#define EMTB_TESTS_FUZZ_FUZZ_H

#include <stdlib.h>

#include "support/engines.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define REQUIRE(truth)                                                                             \
    ((truth) ? (void)0                                                                             \
             : (fprintf(stderr, "%s:%d: not so: %s\n", __FILE__, __LINE__, #truth), abort()))

enum {
    RECIPE_BYTES = 3
};

/* All of a recipe but its patterns. "000" gives the defaults, so that seeds can be text. */
static inline struct recipe recipe_from(const uint8_t data[static RECIPE_BYTES])
{
    return (struct recipe){
        .dialect = (emtb_dialect)((data[0] ^ (unsigned)'0') % 8 % 5),
        .rule = (emtb_null_rule)((data[0] ^ (unsigned)'0') / 8 % 3),
        .flags = (data[1] ^ (unsigned)'0') % EMTB_NO_FILTERS |
                 (data[2] ^ (unsigned)'0') % 32 * EMTB_MULTILINE,
    };
}

#endif
