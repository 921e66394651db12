/* Short ways to compile and search, for tests of single cases. A failure fails the test. */
#ifndef EMTB_TESTS_LIBRARY_FIXTURE_H
#define EMTB_TESTS_LIBRARY_FIXTURE_H

#include <criterion/criterion.h>
#include <string.h>

#include "support/compare.h"

/* A string literal as a pointer and a length. */
#define SIZED(literal) (literal), sizeof(literal) - 1

/* What a caller gets by default. */
#define USUAL_ENGINE ((struct engine){.filtered = true})

/* A sanitizer reserves terabytes of addresses, and is slow. */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SANITIZED true
#else
#define SANITIZED false
#endif

struct search {
    emtb_pattern *pattern;
    emtb_matcher *matcher;
};

struct search search_with_options(const char *pattern, const emtb_options *options);
struct search search_with_engine(const char *pattern, unsigned flags, struct engine engine);
struct search search_for(const char *pattern, unsigned flags);
void search_free(struct search search);

/* Asserts all the matches, written as "0-1 3-5". */
void expect_spans(emtb_matcher *matcher, const char *subject, size_t length, const char *expected);

/* A visitor that writes each line as "number:offset:text:ending|". */
struct transcript {
    struct text text;
    size_t stop_after; /* lines; 0 for never */
};
emtb_line_visitor transcribe;
/* Asserts the transcript, and frees it. */
void expect_transcript(struct transcript *transcript, const char *expected);

#endif
