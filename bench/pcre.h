/* PCRE2 as an entrant. */
#ifndef EMTB_BENCH_PCRE_H
#define EMTB_BENCH_PCRE_H

#include "cases.h"
#include "contest.h"

#define PCRE_JIT_NAME "pcre2-jit"

enum pcre_engine {
    PCRE_JIT,
    PCRE_INTERPRETER,
    PCRE_DFA
};

/* These are the twins of those in library.h. A query that is not portable is expanded first. */
struct entrant pcre_lines(struct query query, enum pcre_engine engine);
struct entrant pcre_subjects(struct query query, const struct text *subjects,
                             enum pcre_engine engine);
struct entrant pcre_matches(struct query query, enum question question);
/* Compiles to machine code; making the expansion is not timed. */
struct entrant pcre_compiler(struct query query);

/* Adds the cell for the size of the compiled pattern with its machine code. */
void report_pcre_size(struct entrant entrant);

const char *pcre_version(void);

#endif
