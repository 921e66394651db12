/* The longest matches of plain terms, in time in proportion to the subject times the terms. */
#ifndef EMTB_TESTS_SUPPORT_NAIVE_LONGEST_H
#define EMTB_TESTS_SUPPORT_NAIVE_LONGEST_H

#include "support/naive/terms.h"

/* Fills longest, from offset 0 to the length. */
void find_longest(const struct tree *tree, struct term *root, const char *subject, size_t length,
                  reach *longest);

#endif
