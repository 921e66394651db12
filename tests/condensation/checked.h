/* Condensing, with the checks that every result must pass: it is a pattern of just the same
 * language, of the size that was foretold, and no longer than what was given. */
#ifndef EMTB_TESTS_CONDENSATION_CHECKED_H
#define EMTB_TESTS_CONDENSATION_CHECKED_H

#include "base/options.h"
#include "support/text.h"

/* One of the first two members is set. */
struct input {
    const struct text *lines; /* words, each followed by a line feed */
    const char *pattern;
    emtb_options options;
    size_t steps;
};

struct condensed {
    struct text shortest;
    struct text ranges; /* empty if there would be too many factors */
    size_t range_positions;
};

struct input usual_input(const struct text *lines, const char *pattern);

struct condensed condense_checked(struct input input);
void condensed_free(struct condensed *condensed);

#endif
