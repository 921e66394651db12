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
    bool perl;     /* libemtb reads it in Perl's dialect */
    bool captures;
};

/* What is asked about matches. An answer is a count that is easy to compare. */
enum question {
    SPANS_IN_TEXT,  /* the bytes in all matches, with the text as one subject */
    GROUPS_BY_LINE, /* the bytes in all groups of all matches, with each line as a subject */
    ANY_BY_LINE     /* the lines that match, each as a subject */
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
