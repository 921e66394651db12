#include "base/options.h"

#include <stdlib.h>

#include "base/arena.h"
#include "base/cpu.h"

static const emtb_options defaults = {
    .memory_limit = (size_t)256 << 20,
    .line_limit = (size_t)2 << 30,
    .output_limit = (size_t)64 << 20,
    .step_limit = 10000,
};

const emtb_options *emtb_options_or_defaults(const emtb_options *options)
{
    return options ? options : &defaults;
}

emtb_options *emtb_options_new(void)
{
    emtb_options *options = malloc(sizeof *options);
    if (options)
        *options = defaults;
    return options;
}

void emtb_options_free(emtb_options *options)
{
    free(options);
}

emtb_status emtb_options_set_dialect(emtb_options *options, emtb_dialect dialect)
{
    if ((unsigned)dialect > EMTB_DIALECT_PERL)
        return EMTB_ERROR_ARGUMENT;
    options->dialect = dialect;
    return EMTB_OK;
}

emtb_status emtb_options_set_flags(emtb_options *options, unsigned flags)
{
    if (flags >= 2U * EMTB_BACKTRACK)
        return EMTB_ERROR_ARGUMENT;
    options->flags = flags;
    return EMTB_OK;
}

emtb_status emtb_options_set_null_rule(emtb_options *options, emtb_null_rule rule)
{
    if (!emtb_null_rule_name(rule))
        return EMTB_ERROR_ARGUMENT;
    options->null_rule = rule;
    return EMTB_OK;
}

void emtb_options_set_null_function(emtb_options *options, emtb_null_function *function,
                                    void *context)
{
    options->null_function = function;
    options->null_context = context;
}

emtb_status emtb_options_set_limit(emtb_options *options, emtb_limit limit, size_t bytes)
{
    switch (limit) {
    case EMTB_LIMIT_MEMORY:
        options->memory_limit = bytes;
        return EMTB_OK;
    case EMTB_LIMIT_LINE:
        options->line_limit = bytes;
        return EMTB_OK;
    case EMTB_LIMIT_OUTPUT:
        options->output_limit = bytes;
        return EMTB_OK;
    case EMTB_LIMIT_STEPS:
        options->step_limit = bytes;
        return EMTB_OK;
    }
    return EMTB_ERROR_ARGUMENT;
}

emtb_status emtb_options_set_kernel(emtb_options *options, emtb_kernel kernel)
{
    if (!emtb_kernel_name(kernel))
        return EMTB_ERROR_ARGUMENT;
    options->kernel = kernel;
    return EMTB_OK;
}

emtb_status emtb_options_set_isa(emtb_options *options, emtb_isa isa)
{
    if (!emtb_isa_name(isa))
        return EMTB_ERROR_ARGUMENT;
    if (!emtb_cpu_runs(isa))
        return EMTB_ERROR_UNSUPPORTED;
    options->isa = isa;
    return EMTB_OK;
}

const char *emtb_isa_name(emtb_isa isa)
{
    static const char names[][9] = {"auto", "portable", "avx2", "avx512", "neon"};
    return (size_t)isa < COUNT_OF(names) ? names[isa] : NULL;
}

const char *emtb_kernel_name(emtb_kernel kernel)
{
    static const char names[][7] = {"auto", "word", "stream", "trie"};
    return (size_t)kernel < COUNT_OF(names) ? names[kernel] : NULL;
}

const char *emtb_null_rule_name(emtb_null_rule rule)
{
    static const char names[][7] = {"split", "tiling", "ends"};
    return (size_t)rule < COUNT_OF(names) ? names[rule] : NULL;
}
