/* The ways to select that ask the library for matches, not for lines. */
#ifndef EMTBGREP_SELECT_BY_MATCHES_H
#define EMTBGREP_SELECT_BY_MATCHES_H

#include "emtbgrep/select/selector.h"

/* Whether printing will want the matches of selected lines, and can do without their groups. */
bool wants_stored_matches(const struct query *query);

/* Stores the matches of the lines from start to end, which follow all that are stored. It stops at
 * a line whose matches are too many or cannot be found, and then returns false. */
bool store_matches(const struct selector *selector, const char *text, size_t start, size_t end,
                   struct selection *selection);
/* Selects the lines of the stored matches. */
void select_stored(const struct selector *selector, const char *text, struct selection *selection);

void count_matches(const struct selector *selector, const char *text, struct selection *selection);
/* For a whole text, in which a match may span lines. */
void select_across_lines(const struct selector *selector, const char *text,
                         struct selection *selection);

#endif
