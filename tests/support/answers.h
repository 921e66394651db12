/* The right answers for one text, and the check of every searching function against them. */
#ifndef EMTB_TESTS_SUPPORT_ANSWERS_H
#define EMTB_TESTS_SUPPORT_ANSWERS_H

#include "support/engines.h"

struct answers;

/* The text must outlive the answers. They come from the naive matcher, unless a trusted matcher is
 * given for a text too large for it. */
struct answers *answers_new(const struct recipe *recipe, struct naive *naive, emtb_matcher *trusted,
                            const char *text, size_t length);
void answers_free(struct answers *answers);

/* Searches the text as a buffer, as a stream, line by line and as one subject, but not where the
 * oracle gave up. Returns NULL, or the first difference in words, which the answers own. */
const char *answers_check(struct answers *answers, const emtb_pattern *pattern,
                          emtb_matcher *matcher);

#endif
