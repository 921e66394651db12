/* The matcher that the others are held to. It reads the definition of the language straight off the
 * syntax tree, and shares no code with src/automata or src/engine. It takes time in proportion to
 * the subject times the pattern with its repeats unrolled. */
#ifndef EMTB_TESTS_SUPPORT_NAIVE_H
#define EMTB_TESTS_SUPPORT_NAIVE_H

#include "syntax/parse.h"

struct naive;

/* These obey the dialect, the flags and the null rule. They return NULL if the parser refuses, or
 * if the pattern is too large to match naively. */
struct naive *naive_new(const char *pattern, const emtb_options *options);
struct naive *naive_new_many(const struct pattern_text *patterns, size_t count,
                             const emtb_options *options);
void naive_free(struct naive *naive);

const struct tree *naive_tree(const struct naive *naive);
/* The steps that each character of a subject costs. */
size_t naive_cost(const struct naive *naive);

bool naive_test(struct naive *naive, const char *subject, size_t length);
bool naive_test_whole(struct naive *naive, const char *subject, size_t length);

/* Valid until the next call on the matcher. */
struct spans {
    const emtb_span *items;
    size_t count;
};

/* What emtb_find and then emtb_find_next must give, empty matches included. */
struct spans naive_spans(struct naive *naive, const char *subject, size_t length, size_t from);
/* The same for the last subject, from another place. */
struct spans naive_spans_again(struct naive *naive, size_t from);

#endif
