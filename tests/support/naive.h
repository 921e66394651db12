/* The matcher that the others are held to. It reads the definitions straight off the syntax tree,
 * and shares no code with src/automata or src/engine. Longest matches of a pattern that has a plain
 * tree take time in proportion to the subject times the pattern with its repeats unrolled. For all
 * else it tries one way after another, and may give up. */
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

/* The plain tree if that has the same matches, and otherwise the full one. */
const struct tree *naive_tree(const struct naive *naive);
const struct tree *naive_full_tree(const struct naive *naive);
/* The steps that each character of a subject costs. */
size_t naive_cost(const struct naive *naive);

bool naive_test(struct naive *naive, const char *subject, size_t length);
bool naive_test_whole(struct naive *naive, const char *subject, size_t length);

/* Valid until the next call for spans, or on another subject. */
struct spans {
    const emtb_span *items;
    size_t count;
};

/* What emtb_find and then emtb_find_next must give, empty matches included. */
struct spans naive_spans(struct naive *naive, const char *subject, size_t length, size_t from);

/* ---- About the last subject, which must still be there ---- */

/* If so, the answers about it mean nothing, but for those that need only a plain tree. */
bool naive_gave_up(const struct naive *naive);
struct spans naive_spans_again(struct naive *naive, size_t from);
bool naive_is_whole(struct naive *naive);
/* With a plain tree: where the longest match from that offset ends, or SIZE_MAX. */
size_t naive_longest_end(const struct naive *naive, size_t start);
bool naive_pattern_matches(struct naive *naive, size_t pattern);

struct naive_match {
    size_t pattern;
    const emtb_span *groups; /* from 0, until the next call; NULL if it gave up */
};

/* Of the span with that index, among those last given. */
struct naive_match naive_explain(struct naive *naive, size_t index);

#endif
