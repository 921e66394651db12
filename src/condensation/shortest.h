/* The search for a language's shortest form. */
#ifndef EMTB_CONDENSATION_SHORTEST_H
#define EMTB_CONDENSATION_SHORTEST_H

#include "condensation/letters.h"

/* The language has a word. About so many steps go into improving on the first form found. Near the
 * limit on positions, it gives up some bytes to have fewer. */
const struct form *emtb_shortest_form(struct languages *languages, struct letters *letters,
                                      struct language *language, size_t steps);

#endif
