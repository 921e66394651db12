/* Patterns with their texts: the harness's own, or the user's in their place. */
#ifndef EMTB_BENCH_CASES_H
#define EMTB_BENCH_CASES_H

#include "texts.h"

/* A pattern, and how every engine is to read it. */
struct query {
    const char *pattern;
    bool caseless;
    bool portable; /* other engines read it as it is, and need no expansion */
    bool bytes;    /* the text is not valid UTF-8 */
    bool unicode;  /* other engines need their UTF-8 mode */
};

struct search {
    struct query query;
    struct text text;
};

/* Puts the user's case in place of the built-in ones. A NULL path stands for the English text. */
void add_own_case(const char *name, const char *pattern, bool caseless, const char *path);

/* Steps through the cases that --only selects, beginning a row for each. *next starts at 0. */
bool next_case(size_t *next, struct search *search);

#endif
