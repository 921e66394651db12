/* The theorem of Caron, Champarnaud and Mignot: an acyclic automaton as one product with ranges. */
#ifndef EMTB_CONDENSATION_LAYOUT_H
#define EMTB_CONDENSATION_LAYOUT_H

#include "condensation/factor_graph.h"

struct layout_request {
    bool unions;           /* whether a factor may be a union */
    size_t steps;          /* to spend on looking for a better order of the factors */
    size_t length_to_beat; /* it gives up when there is little hope of that */
};

/* NULL if it gives up, or would have more factors than a range list may. */
const struct form *emtb_lay_out(struct languages *languages, struct letters *letters,
                                struct language *language, struct layout_request request);

#endif
