#include "support/engines.h"

#include <stdlib.h>

#include "base/cpu.h"
#include "support/text.h"

static struct engines engines_up_to(emtb_kernel last)
{
    struct engines engines = {0};
    for (emtb_kernel kernel = EMTB_KERNEL_AUTO; kernel <= last; kernel++) {
        for (emtb_isa isa = EMTB_ISA_PORTABLE; emtb_isa_name(isa); isa++) {
            if (!emtb_cpu_runs(isa))
                continue;
            engines.items[engines.count++] = (struct engine){kernel, isa, false};
            engines.items[engines.count++] = (struct engine){kernel, isa, true};
        }
    }
    return engines;
}

struct engines all_engines(void)
{
    return engines_up_to(EMTB_KERNEL_TRIE);
}

struct engines engines_for_any_pattern(void)
{
    return engines_up_to(EMTB_KERNEL_STREAM);
}

struct engines usual_engines(const struct engines *engines)
{
    struct engines usual = {0};
    for (size_t i = 0; i < engines->count; i++)
        if (engines->items[i].kernel == EMTB_KERNEL_AUTO && engines->items[i].filtered)
            usual.items[usual.count++] = engines->items[i];
    return usual;
}

struct engines unfiltered_streams(const struct engines *engines)
{
    struct engines streams = {0};
    for (size_t i = 0; i < engines->count; i++)
        if (engines->items[i].kernel == EMTB_KERNEL_STREAM && !engines->items[i].filtered)
            streams.items[streams.count++] = engines->items[i];
    return streams;
}

emtb_options *options_for(const struct recipe *recipe, struct engine engine)
{
    emtb_options *options = emtb_options_new();
    const unsigned flags = recipe->flags | (engine.filtered ? 0 : EMTB_NO_FILTERS);
    if (!options || emtb_options_set_dialect(options, recipe->dialect) != EMTB_OK ||
        emtb_options_set_flags(options, flags) != EMTB_OK ||
        emtb_options_set_null_rule(options, recipe->rule) != EMTB_OK ||
        emtb_options_set_kernel(options, engine.kernel) != EMTB_OK ||
        emtb_options_set_isa(options, engine.isa) != EMTB_OK)
        abort();
    return options;
}

emtb_pattern *compile_for(const struct recipe *recipe, struct engine engine, emtb_error *error)
{
    const char **texts = must_reallocate(NULL, recipe->count * sizeof *texts);
    size_t *lengths = must_reallocate(NULL, recipe->count * sizeof *lengths);
    for (size_t i = 0; i < recipe->count; i++) {
        texts[i] = recipe->patterns[i].text;
        lengths[i] = recipe->patterns[i].length;
    }
    emtb_options *options = options_for(recipe, engine);
    emtb_pattern *pattern = emtb_compile_many(texts, lengths, recipe->count, options, error);
    emtb_options_free(options);
    free(lengths);
    free(texts);
    return pattern;
}

struct naive *naive_for(const struct recipe *recipe)
{
    emtb_options *options = options_for(recipe, (struct engine){0});
    struct naive *naive = naive_new_many(recipe->patterns, recipe->count, options);
    emtb_options_free(options);
    return naive;
}

void print_recipe(FILE *file, const struct recipe *recipe, struct engine engine)
{
    static const char *const dialects[] = {"default", "extended", "basic", "fixed", "perl"};
    static const char *const flags[] = {"IGNORE_CASE", "WHOLE_WORDS", "WHOLE_LINES", "BYTES",
                                        "CRLF",        "NUL_LINES",   "NEED_SPANS",  "NO_FILTERS",
                                        "MULTILINE",   "STRICT_END",  "SMART_CASE",  "VALID_ONLY",
                                        "BACKTRACK"};
    fprintf(file, "  kernel %s, %s, filters %s; dialect %s, rule %s; flags",
            emtb_kernel_name(engine.kernel), emtb_isa_name(engine.isa),
            engine.filtered ? "on" : "off", dialects[recipe->dialect],
            emtb_null_rule_name(recipe->rule));
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        if (recipe->flags >> i & 1)
            fprintf(file, " %s", flags[i]);
    fputs(recipe->flags ? "\n  patterns" : " none\n  patterns", file);
    for (size_t i = 0; i < recipe->count; i++) {
        fputc(' ', file);
        print_quoted(file, recipe->patterns[i].text, recipe->patterns[i].length);
    }
    fputc('\n', file);
}
