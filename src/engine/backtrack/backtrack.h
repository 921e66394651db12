/* Follows an order path by path, with a stack of its own. That is the quickest way to the groups of
 * an ordinary match, and the only way through a reference or an atomic group. It is not linear, so
 * it always runs on a budget of steps. */
#ifndef EMTB_ENGINE_BACKTRACK_BACKTRACK_H
#define EMTB_ENGINE_BACKTRACK_BACKTRACK_H

#include "engine/backtrack/code.h"
#include "engine/backtrack/pane.h"

enum {
    BACKTRACK_STEP_COST = 5,
    MAX_LINEAR_STACK = 4 << 20 /* bytes; beyond that, marks take less memory */
};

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

/* A choice left open, or without an operation a slot to restore. */
struct frame {
    const struct operation *operation;
    size_t at;
    /* Of a greedy repeat its floor, of a lazy one what it may still read; or the slot. */
    size_t bound;
};

#define NO_PLACE SIZE_MAX

/* Set the book's order, the slots and the stack's limit, and zero the rest. */
struct backtracker {
    struct pane pane;
    struct codebook book;
    size_t *slots;
    struct frame *frames;
    struct frame *top;
    struct frame *ceiling;
    size_t stack_limit; /* in bytes, for a body that backtracks */

    /* For one call */
    struct subject subject;
    size_t max_stack;
    int64_t budget;
};

static inline void set_subject(struct backtracker *b, struct subject subject)
{
    b->subject.text = subject.text;
    b->subject.length = subject.length;
    b->pane.start = NO_PANE;
}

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

static inline size_t depth_of(const struct backtracker *b)
{
    return (size_t)(b->top - b->frames);
}

enum verdict emtb_grow_stack(struct backtracker *b);

/* Returns the body's code, or NULL if memory ran out. */
static inline const struct operation *ready_backtracker(struct backtracker *b,
                                                        const struct body *body)
{
    b->max_stack = body->backtracks ? b->stack_limit : MAX_LINEAR_STACK;
    return b->frames || emtb_grow_stack(b) == VERDICT_YES ? code_of(&b->book, body) : NULL;
}

/* Where the least of a repeat from there ends, and where all that it can read does; the start is
 * NO_PLACE if the least is not there. Its passed bytes end at stop. */
emtb_span emtb_read_characters(const struct operation *repeat, const struct subject *subject,
                               size_t from, size_t stop, size_t limit);
/* Where the text that a group captured ends if it stands again at at, or NO_PLACE. */
size_t emtb_repeat_of_group(struct backtracker *b, const struct instruction *reference, size_t at);
void emtb_backtracker_free(struct backtracker *backtracker);

#endif
