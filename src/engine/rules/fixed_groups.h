/* Where each end of every group lies a fixed number of bytes from one end of the match, as in
 * (\d{4})-(\d\d) or key="([^"]*)", the groups follow from the span and need no search. */
#ifndef EMTB_ENGINE_RULES_FIXED_GROUPS_H
#define EMTB_ENGINE_RULES_FIXED_GROUPS_H

#include "engine/state/pattern.h"

/* By slot; NULL unless the tree, which has no \K, is such a one. */
const struct fixed_place *emtb_fixed_groups(struct arena *arena, struct arena *work,
                                            const struct tree *tree);

#endif
