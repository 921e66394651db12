/* Patterns gathered from arguments and files, and compiled as one. */
#ifndef EMTBGREP_OPTIONS_PATTERN_LIST_H
#define EMTBGREP_OPTIONS_PATTERN_LIST_H

#include "emtbgrep/options/config.h"

/* Empty when zeroed. */
struct pattern_list {
    ARRAY(struct source_text) sources;
    ARRAY(const char *) texts;
    ARRAY(size_t) lengths;
};

/* A file that cannot be read ends the program. */
void pattern_list_add(struct pattern_list *list, const struct config *config,
                      struct pattern_source from);
/* Returns NULL if it is refused, having shown every pattern that is to blame. */
emtb_pattern *pattern_list_compile(const struct pattern_list *list, const emtb_options *options);
void pattern_list_free(struct pattern_list *list);

#endif
