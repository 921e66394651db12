/* What can be told of an order from single bytes: with which a path can begin, so that the
 * backtracker seldom has a choice to remember, and which a body can read at all. */
#ifndef EMTB_ENGINE_ORDER_GUARDS_H
#define EMTB_ENGINE_ORDER_GUARDS_H

#include "engine/order/order.h"

/* Fills in the guards, each instruction's guard and settles, and each body's anchored
 * and read. */
void emtb_add_guards(struct arena *arena, struct arena *work, struct order *order,
                     const struct tree *tree);

#endif
