/* Sorts the symbols into the columns of the DFA. */
#ifndef EMTB_ENGINE_ORDER_COLUMNS_H
#define EMTB_ENGINE_ORDER_COLUMNS_H

#include "engine/order/order.h"

struct columns emtb_columns(struct arena *arena, struct arena *work, const struct order *order);

#endif
