/* The ways to compile one pattern: each kernel and instruction set, with filters and without. */
#ifndef EMTB_TESTS_SUPPORT_ENGINES_H
#define EMTB_TESTS_SUPPORT_ENGINES_H

#include <stdio.h>

#include "support/naive.h"

/* What decides the answers. */
struct recipe {
    const struct pattern_text *patterns;
    size_t count;
    emtb_dialect dialect;
    unsigned flags;
    emtb_null_rule rule;
};

/* What must not change them. */
struct engine {
    emtb_kernel kernel;
    emtb_isa isa;
    bool filtered;
};

enum {
    MAX_ENGINES = 32
};

struct engines {
    struct engine items[MAX_ENGINES];
    size_t count;
};

/* All that this processor runs. Those of the trie kernel, which takes only strings, come last. */
struct engines all_engines(void);
struct engines engines_for_any_pattern(void);
/* Of the engines, those that a caller gets without asking, but for the instruction set. */
struct engines usual_engines(const struct engines *engines);
/* Of the engines, those whose blocks begin where the text does. */
struct engines unfiltered_streams(const struct engines *engines);

/* The caller frees the options. */
emtb_options *options_for(const struct recipe *recipe, struct engine engine);
emtb_pattern *compile_for(const struct recipe *recipe, struct engine engine, emtb_error *error);
/* NULL if the recipe is malformed. */
struct naive *naive_for(const struct recipe *recipe);
void print_recipe(FILE *file, const struct recipe *recipe, struct engine engine);

#endif
