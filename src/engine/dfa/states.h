/* Making and finding the states of the DFA.
 *
 * A state is the offset of its row in the table, whose lowest two bits are flags. Before the row
 * lie its threads and a header. A row has the columns of the order, and two more. */
#ifndef EMTB_ENGINE_DFA_STATES_H
#define EMTB_ENGINE_DFA_STATES_H

#include "engine/dfa/dfa.h"

enum dfa_mode {
    SEEK,
    SEEK_ANCHORED,
    TOKENS, /* one match after another, each as it would be extended */
    EXTEND
};

enum {
    AFTER_MATCH = 1, /* a match ended before the character that led here */
    IDLE = 2,        /* in a seek, there is no thread */
    AFTER_START = 2, /* among tokens, one began with that character */
    /* What a row may hold that is no state */
    UNKNOWN = 0,
    MATCHED = AFTER_MATCH,
    DEAD = 4,
    FIRST_STATE = 8
};

/* It stands for the edge before the subject too. */
static inline uint32_t edge_column(const struct order *order)
{
    return (uint32_t)order->columns.count;
}

static inline uint32_t final_lf_column(const struct order *order)
{
    return (uint32_t)order->columns.count + 1;
}

/* Either may empty the table, which leaves only the state that it returns. */
uint32_t emtb_dfa_start(struct dfa *dfa, uint32_t entry, enum dfa_mode mode, uint32_t memory);
uint32_t emtb_dfa_step(struct dfa *dfa, uint32_t state, uint32_t column);

#endif
