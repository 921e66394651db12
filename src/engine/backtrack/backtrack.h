/* Follows an order path by path, with a stack of its own. That is the quickest way to the groups of
 * an ordinary match, and the only way through a reference or an atomic group. It is not linear, so
 * it always runs on a budget of steps. */
#ifndef EMTB_ENGINE_BACKTRACK_BACKTRACK_H
#define EMTB_ENGINE_BACKTRACK_BACKTRACK_H

#include "engine/backtrack/code.h"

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

/* Set the book's order and the slots, and zero the rest. */
struct backtracker {
    struct codebook book;
    size_t *slots;
    struct frame *frames;
    struct frame *top;
    struct frame *ceiling;

    /* For one call */
    struct subject subject;
    size_t max_stack; /* in bytes */
    int64_t budget;
};

static inline size_t slot_count(const struct order *order)
{
    return pending_slot(order->group_count, order->group_count) + 1;
}

static inline void open_slots(size_t *slots, const struct body *body, size_t start)
{
    slots[0] = start;
    for (size_t group = body->optional_groups.first; group < body->optional_groups.end; group++)
        slots[2 * group + 1] = EMTB_UNSET;
}

/* After VERDICT_YES the slots hold the groups of the rule that matched, and slot 0 where its \K
 * was. Takes the steps that it spends from the budget. */
enum verdict emtb_backtrack(struct backtracker *backtracker, const struct body *body, size_t start,
                            struct goal *goal);
void emtb_backtracker_free(struct backtracker *backtracker);

#endif
