#include "engine/dfa/ghost.h"

#include "engine/dfa/walk.h"

enum {
    MIN_IN_VAIN = 32 /* bytes, for a ghost to be worth the last one's place */
};

/* Its steps have all been taken before, so it makes no state. */
static void move_ghost(struct ghost *ghost, const struct dfa *dfa, struct subject subject,
                       size_t to)
{
    if (ghost->emptyings != dfa->emptyings)
        ghost->state = UNKNOWN;
    while (ghost->state >= FIRST_STATE && ghost->at < to) {
        const struct symbol symbol = symbol_after(dfa->order, subject, ghost->at);
        ghost->state = dfa->table[ghost->state + dfa->order->columns.of_symbol[symbol.value]];
        ghost->at += symbol.length;
    }
}

INLINE struct ghost ghost_of(const struct dfa_walk *walk)
{
    return (struct ghost){walk->state, walk->at, walk->dfa->emptyings};
}

/* As dfa_extend. Gives the walk as it was just after its last match, and moves the ghost there. */
INLINE size_t extend_beside(struct dfa_walk *walk, struct ghost *ghost, struct ghost *after)
{
    const size_t end = usual_end(walk->dfa->order, walk->subject);
    size_t matched = SIZE_MAX;
    size_t before = walk->at;
    size_t beside = ghost->state;
    *after = ghost_of(walk);
    for (; walk->at < end; before = walk->at) {
        const struct symbol symbol = next_symbol(walk);
        const uint32_t column = walk->columns[symbol.value];
        if (!take_column(walk, column))
            break;
        walk->at += symbol.length;
        const bool is_here = beside >= FIRST_STATE && ghost->at <= before &&
                             ghost->emptyings == walk->dfa->emptyings;
        if (walk->state & AFTER_MATCH) {
            matched = before;
            *after = ghost_of(walk);
            if (is_here)
                *ghost = (struct ghost){beside, before, ghost->emptyings};
        }
        if (is_here && (beside = walk->table[beside + column]) == walk->state)
            return matched;
    }
    return finish_extending(walk, before, matched);
}

struct haunting emtb_dfa_haunted(struct dfa *dfa, const struct body *body, struct subject subject,
                                 size_t from, struct ghost *ghost, emtb_span *spans, size_t room)
{
    struct haunting haunting = {.next = from};
    while (haunting.count < room && haunting.next < subject.length && haunting.in_vain == 0) {
        const size_t start = haunting.next;
        struct dfa_walk walk = begin_walk(dfa, body, EXTEND, subject, start, false);
        struct ghost after;
        if (ghost->at < start)
            move_ghost(ghost, dfa, subject, start);
        const size_t end = extend_beside(&walk, ghost, &after);
        reckon(&walk);
        if (walk.state == GAVE_UP) {
            haunting.gave_up = true;
            return haunting;
        }
        if (walk.at - (end == SIZE_MAX ? start : end) > MIN_IN_VAIN) {
            *ghost = after;
            haunting.in_vain = walk.at - after.at;
        }
        if (end == SIZE_MAX)
            break;
        spans[haunting.count++] = (emtb_span){start, haunting.next = end};
    }
    haunting.next += haunting.count == 0;
    return haunting;
}
