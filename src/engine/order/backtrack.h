/* Follows an order path by path, with a stack of its own. That is the quickest way to the groups of
 * an ordinary match, and the only way through a reference or an atomic group. It is not linear, so
 * it always runs on a budget of steps. */
#ifndef EMTB_ENGINE_ORDER_BACKTRACK_H
#define EMTB_ENGINE_ORDER_BACKTRACK_H

#include "engine/order/place.h"

enum aim {
    AIM_FIRST,   /* the first path to a match */
    AIM_LONGEST, /* the end of the longest; the slots mean nothing */
    AIM_AT_END   /* the first path to a match with the given end */
};

struct goal {
    enum aim aim;
    uint32_t rule; /* that matched */
    size_t end;
};

enum verdict {
    VERDICT_NO,
    VERDICT_YES,
    VERDICT_TOO_COSTLY, /* in steps or in stack */
    VERDICT_NO_MEMORY
};

/* Set the order and the slots, and zero the rest. */
struct backtracker {
    const struct order *order;
    size_t *slots;
    struct frame *frames;
    size_t capacity;

    /* For one call */
    struct subject subject;
    size_t saved_slots; /* the others are left alone */
    size_t max_stack;   /* in bytes */
    int64_t budget;
};

static inline size_t slot_count(const struct order *order)
{
    return pending_slot(order->group_count, order->group_count) + 1;
}

static inline void open_slots(size_t *slots, const struct body *body, size_t start, bool captures)
{
    slots[0] = start;
    for (size_t group = body->groups.first; captures && group < body->groups.end; group++)
        slots[2 * group + 1] = EMTB_UNSET;
}

/* The slots of the body's groups, and slot 0, mean something after VERDICT_YES; those of groups
 * only if captures is set. Takes the steps that it spends from the budget. */
enum verdict emtb_backtrack(struct backtracker *backtracker, const struct body *body, size_t start,
                            struct goal *goal, bool captures);
void emtb_backtracker_free(struct backtracker *backtracker);

#endif
