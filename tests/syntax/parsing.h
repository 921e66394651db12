/* Parsing for the tests. What one call returns lasts until the next. */
#ifndef EMTB_TESTS_SYNTAX_PARSING_H
#define EMTB_TESTS_SYNTAX_PARSING_H

#include "syntax/parse.h"

struct parsed {
    const struct tree *tree; /* NULL after an error */
    emtb_error error;
    size_t bytes;
};

/* The mode is a string of grep's letters, E G F P i w x z, ripgrep's U and S, and these: b for
 * bytes, c for CR LF, o for spans, D for a strict end, V for valid text only, B for backtracking,
 * and f for a full tree. */
emtb_options options_for(const char *mode);
struct parsed parse_many(const char *mode, const struct pattern_text *patterns, size_t count);
struct parsed parse(const char *mode, const char *pattern);

/* A tree as text: (a b ~1-2) is a product, (a|b) a union, a{0,} a repeat, <777> an assertion by its
 * condition in octal, and [a-c 100] a set, with all but visible ASCII in hexadecimal. (1:a) is
 * a group, <as 1> a reference, and (=a) (<!a) (>a) lookaround and an atomic group. */
const char *describe(const struct tree *tree);

struct tree_case {
    const char *mode;
    const char *pattern;
    const char *description;
};

void expect_trees(const struct tree_case *cases, size_t count);

#define EXPECT_TREES(...)                                                                          \
    do {                                                                                           \
        static const struct tree_case cases_[] = {__VA_ARGS__};                                    \
        expect_trees(cases_, COUNT_OF(cases_));                                                    \
    } while (0)

#endif
