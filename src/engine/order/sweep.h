/* Runs an order on sets of positions, in either direction and with nothing remembered. It is the
 * plain twin of the DFA and of the backtracker, and what keeps every search linear when they fail.
 *
 * Backwards, a row is the positions that read the character after a place and go on to a match.
 * Forwards, it is those that have read the character before. Since instructions lead only to lower
 * ones, one pass over them settles a place.
 *
 * Lookaround is a bit for each place, found first and innermost first: a lookahead holds where its
 * entry is live going backwards, and a lookbehind where its body accepts going forwards. */
#ifndef EMTB_ENGINE_ORDER_SWEEP_H
#define EMTB_ENGINE_ORDER_SWEEP_H

#include "engine/order/place.h"

struct truth {
    uint64_t *bits; /* by offset; and after them a row to work in */
    size_t capacity;
    uint64_t subject_number;
};

/* What is known of one subject's lookaround. Empty when zeroed. */
struct truths {
    struct truth *by_body;
    uint64_t subject_number; /* change it to forget all */
};

/* Texts that need sweeps repeat themselves, so a place is often just like the one before. */
struct flags {
    bool *of_instruction;    /* whether it is live, or reached, at the place in hand */
    const struct body *body; /* NULL unless they are live for just what follows */
    uint64_t row;
    struct place place;
    bool may_end;
};

struct sweep {
    const struct order *order;
    const struct body *body;
    struct subject subject;
    struct truths *truths;
    struct flags *flags;
    uint64_t *work;
};

static inline size_t row_words(const struct body *body)
{
    return (body->positions.end - body->positions.first) / 64 + 1;
}

/* Finds the truths that the body needs. Returns false if memory ran out. */
bool emtb_find_truths(const struct sweep *sweep);
void emtb_truths_free(struct truths *truths, const struct order *order);

static inline bool is_flagged(const struct sweep *sweep, uint32_t pc)
{
    return sweep->flags->of_instruction[pc];
}

static inline bool look_holds(const struct sweep *sweep, const struct instruction *look, size_t at)
{
    return bit_test(sweep->truths->by_body[look->value].bits, at);
}

/* Where a test leads at a place. */
uint32_t emtb_past_any_test(const struct sweep *sweep, const struct instruction *test,
                            struct place place, size_t at);

/* Flags the instructions from which a path at the place reaches a position of the row, or accepts
 * if a match may end there. */
void emtb_flag_live(const struct sweep *sweep, size_t at, const uint64_t *row, bool may_end);
/* Given those flags, turns the row into that of the place before the symbol. */
void emtb_row_back(const struct sweep *sweep, uint64_t *row, uint32_t symbol);

/* Turns the row at a place into that of the next, with a new match too if enter is set. Returns
 * whether a match ends at the place. */
bool emtb_row_on(const struct sweep *sweep, size_t at, uint64_t *row, bool enter);

#endif
