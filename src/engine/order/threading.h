/* Turns one node into the instructions of a body. */
#ifndef EMTB_ENGINE_ORDER_THREADING_H
#define EMTB_ENGINE_ORDER_THREADING_H

#include "engine/order/order.h"

struct threading {
    const struct ordering *ordering;
    struct arena *work;
    struct arena *brief; /* emptied after each body */
    const bool *reads;   /* by node id */
    bool commits;        /* references may see a group while it is open */
    bool has_end;
    uint32_t position_count;
    LIST(struct instruction) instructions;
    LIST(struct body) inner;
    uint32_t *inner_of; /* by node id, 1 + the index of its inner body */
    struct body *body;  /* in the making */
};

/* Makes the inner bodies that the node needs. They come first, so that a body is one range. */
void emtb_thread_inner(struct threading *t, const struct node *node);
struct body emtb_thread(struct threading *t, const struct node *node, struct number_range inner,
                        uint32_t rule, bool is_rule);
/* Tries the entries in order. */
uint32_t emtb_fork_all(struct threading *t, const uint32_t *entries, size_t count);

/* Widens the range, which may be empty, to hold the other. */
static inline void widen(struct number_range *range, struct number_range other)
{
    if (range->first == range->end)
        *range = other;
    else if (other.first < other.end)
        *range = (struct number_range){(uint32_t)smaller(range->first, other.first),
                                       (uint32_t)larger(range->end, other.end)};
}

#endif
