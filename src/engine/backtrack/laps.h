/* The bytes that take a loop round and round by one way, as most do in ("([^"\\]|\\.)*") and in
 * ((?!end).)*. The backtracker passes a run of them at once. */
#ifndef EMTB_ENGINE_BACKTRACK_LAPS_H
#define EMTB_ENGINE_BACKTRACK_LAPS_H

#include "engine/order/order.h"

struct lap {
    struct byte_set bytes; /* of a longer character, the first */
    /* For each of these, one more lap before the run's last byte must be followed step by step. */
    bool captures;
    bool falls_back; /* on a match that ends there */
};

/* For a DO_READ of one character: those of its set before which it can only lead back to itself. */
struct lap emtb_lap_of(const struct order *order, uint32_t read);

#endif
