/* What an emtb_options holds, and the limits that cannot be set. */
#ifndef EMTB_BASE_OPTIONS_H
#define EMTB_BASE_OPTIONS_H

#include "emtb.h"

enum {
    MAX_NESTING = 250,
    MAX_REPEAT_COUNT = 32767,
    MAX_LISTED_FACTORS = 4096,
    MAX_POSITIONS = 200000
};

struct emtb_options {
    emtb_dialect dialect;
    unsigned flags;
    emtb_null_rule null_rule;
    emtb_null_function *null_function;
    void *null_context;
    emtb_isa isa;
    emtb_kernel kernel;
    size_t memory_limit;
    size_t line_limit;
    size_t output_limit;
    size_t step_limit;
};

/* The options themselves, or the defaults for NULL. */
const emtb_options *emtb_options_or_defaults(const emtb_options *options);

#endif
