/* An attempt that reads far past its match leaves a ghost: a state from which, at its place, the
 * text is known to lead to no match. The ghost walks beside later attempts, and one that comes to
 * the same state can stop there. */
#ifndef EMTB_ENGINE_DFA_GHOST_H
#define EMTB_ENGINE_DFA_GHOST_H

#include "emtb.h"
#include "engine/dfa/dfa.h"

/* Of one body in one subject. Zeroed, there is none. */
struct ghost {
    size_t state;
    size_t at;
    uint64_t emptyings; /* of the table, when the state was in it */
};

struct haunting {
    size_t count;
    size_t next;    /* no other match starts before here */
    size_t in_vain; /* the bytes that the last attempt read to make a new ghost, or 0 */
    bool gave_up;
};

/* Finds the match from there, if there is one, and those that follow without a gap. It stops after
 * making a ghost. The body does not match the empty word, and calls must not go back. */
struct haunting emtb_dfa_haunted(struct dfa *dfa, const struct body *body, struct subject subject,
                                 size_t from, struct ghost *ghost, emtb_span *spans, size_t room);

#endif
