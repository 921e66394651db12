/* Finds the list of strings that a pattern is, between two conditions, or that it holds. */
#ifndef EMTB_ENGINE_FILTER_STRINGS_H
#define EMTB_ENGINE_FILTER_STRINGS_H

#include "syntax/parse.h"

struct string {
    const uint8_t *bytes;
    size_t length;
};

struct strings {
    struct string *strings;
    size_t count;
    condition before;
    condition after;
    bool caseless;
    bool non_ascii; /* the traits of the same names */
    bool cr;
};

/* Each returns NULL if the pattern is anything else. The first needs no tree, which for a long list
 * would take more time and memory than all the rest. */
struct strings *emtb_strings_of_texts(struct arena *work, const struct pattern_text *patterns,
                                      size_t count, const emtb_options *options);
struct strings *emtb_strings_of_tree(struct arena *work, const struct tree *tree,
                                     const emtb_options *options);

/* For a list of patterns, strings of which every match holds one; NULL if some pattern has none. */
struct strings *emtb_strings_within_tree(struct arena *work, const struct tree *tree,
                                         const emtb_options *options);

#endif
