/* Holds engines to the naive matcher. A difference is cut down to a small case and printed on
 * standard error. With EMTB_TEST_TRACE set, each case is printed before it runs, so that the last
 * one printed is the one that crashed. */
#ifndef EMTB_TESTS_SUPPORT_COMPARE_H
#define EMTB_TESTS_SUPPORT_COMPARE_H

#include "support/answers.h"
#include "support/text.h"

enum oracle {
    ORACLE_NAIVE,
    ORACLE_PLAIN_KERNEL /* the portable word kernel without filters, for large texts */
};

/* Whether each engine gives the right answers on each text. The recipe must be well formed. */
bool engines_agree(const struct engines *engines, const struct recipe *recipe, enum oracle oracle,
                   const struct text *texts, size_t text_count);

/* The same for one pattern in the default dialect, one text and all the engines. */
bool all_engines_agree(const char *pattern, unsigned flags, const struct text *text);

#endif
