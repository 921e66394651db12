/* All the matches in a subject with their groups, as text: "0-3(1-2,-) 4-4(-,-)". */
#ifndef EMTB_TESTS_PERL_FINDINGS_H
#define EMTB_TESTS_PERL_FINDINGS_H

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include "support/engines.h"
#include "support/text.h"

/* The recipe has one pattern. Returns NULL if PCRE2 refuses it. */
pcre2_code *compile_in_pcre2(const struct recipe *recipe);

/* Keeps only characters on which PCRE2's \w and \d are known to be ours. */
void drop_disputed_characters(struct text *text);

/* These replace the findings. They return false if the matcher gave up. PCRE2 goes from one match
 * to the next as emtb_find_next does. */
bool ask_pcre2(const pcre2_code *code, const struct text *subject, struct text *findings);
bool ask_naive(struct naive *naive, const struct text *subject, struct text *findings);
bool ask_engine(const emtb_pattern *pattern, emtb_matcher *matcher, const struct text *subject,
                struct text *findings);

/* Fails the test unless the naive matcher and the engines find what PCRE2 does in each subject.
 * Returns the number of subjects in which it finds something. */
size_t expect_as_pcre2(const struct recipe *recipe, const struct engines *engines,
                       const struct text *subjects, size_t count);

#endif
