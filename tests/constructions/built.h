/* A pattern with everything that is built from it. */
#ifndef EMTB_TESTS_CONSTRUCTIONS_BUILT_H
#define EMTB_TESTS_CONSTRUCTIONS_BUILT_H

#include "constructions/continuation.h"
#include "support/text.h"

struct built {
    emtb_options options;
    struct workspace space;
    const struct linearized *pattern;
    struct zpc zpc;
    const struct continuations *continuations;
    struct automaton positions;
    struct automaton equation;
    struct automaton follow;
};

/* A refusal fails the test. Later work in the workspace that may be refused needs emtb_attempt. */
struct built *build(const char *pattern, emtb_options options);
/* The union of two patterns. */
struct built *build_pair(const char *first, const char *second, emtb_options options);
void built_free(struct built *built);

/* It lasts as long as what was built. */
const char *continuation_of(struct built *built, size_t state);

/* Whether the automaton, started in that state, accepts the subject from that offset on. */
bool accepts(const struct automaton *automaton, size_t state, const struct text *subject,
             size_t from);

#endif
