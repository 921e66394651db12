/* Finds the list of strings that a pattern is, between two conditions. */
#ifndef EMTB_ENGINE_FILTER_STRINGS_H
#define EMTB_ENGINE_FILTER_STRINGS_H

#include "syntax/parse.h"

struct string {
    const uint8_t *bytes;
    size_t length;
    uint32_t number; /* the trie notes here its place in the list */
};

struct strings {
    struct string *strings;
    size_t count;
    const uint32_t *rules; /* by string; NULL if each is its own */
    size_t rule_count;
    condition before;
    condition after;
    bool caseless;
    bool non_ascii; /* the traits of the same names */
    bool cr;
};

/* NULL unless all are plain strings. This needs no tree, which for a long list would take more time
 * and memory than all the rest. */
struct strings *emtb_strings_of_texts(struct arena *work, const struct pattern_text *patterns,
                                      size_t count, const emtb_options *options);
/* Of the rules, which are plain or NULL, those that are strings between the commonest conditions.
 */
struct strings *emtb_strings_of_rules(struct arena *work, const struct tree *tree,
                                      const emtb_options *options, const struct node *const *rules,
                                      size_t count);

#endif
