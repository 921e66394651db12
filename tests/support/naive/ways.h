/* Tries the ways of a full tree one after another. Unless the tree has references or atomic groups,
 * it remembers the forks that led nowhere. It gives up on a subject that takes too long. */
#ifndef EMTB_TESTS_SUPPORT_NAIVE_WAYS_H
#define EMTB_TESTS_SUPPORT_NAIVE_WAYS_H

#include "support/naive/terms.h"

#define ANYWHERE SIZE_MAX

struct ways;

/* What lasts is kept in the arena. */
struct ways *ways_new(struct arena *arena, const struct tree *tree, const struct term *root);
void ways_free(struct ways *ways);

/* The subject must stay in place. */
void ways_set_subject(struct ways *ways, const char *subject, size_t length);
/* If so, no answer about this subject means anything. */
bool ways_gave_up(const struct ways *ways);

/* The pattern's first way from start to end, which may be ANYWHERE. Returns NULL if it has none;
 * otherwise its groups, from 0, until the next call. */
const emtb_span *first_way(struct ways *ways, size_t pattern, size_t start, size_t end);
/* How far the pattern's longest way from start goes. */
reach longest_way(struct ways *ways, size_t pattern, size_t start);

#endif
