/* Remembers the steps of an order, so that a step taken before is one look-up at any width. A state
 * is the positions just read, and is made when the text first leads to it. The table is bounded and
 * starts afresh when full; if making states costs more than they save, the DFA gives up for a
 * while.
 *
 * A step looks at the character that it reads before it settles the place in front of it, so
 * conditions and peeks cost nothing. Other lookaround is taken to go both ways, which makes a seek
 * err towards matching. A body that backtracks is not for the DFA. */
#ifndef EMTB_ENGINE_DFA_DFA_H
#define EMTB_ENGINE_DFA_DFA_H

#include "engine/order/place.h"

enum {
    DFA_STEP_COST = 5,
    DFA_START_COUNT = 256,
    MAX_TOKEN_TEXT = 4096
};

/* A DO_READ, and how many characters it has read. */
struct thread {
    uint32_t pc;
    uint32_t count;
};

struct dfa {
    const struct order *order;
    uint32_t *table;
    uint32_t *buckets;
    uint32_t *grown; /* the memory of both, once the first has proved too small */
    size_t capacity; /* of the table, which has a bucket for each 32 words */
    size_t used;
    uint64_t emptyings;
    struct {
        uint64_t key;
        uint32_t state;
    } starts[DFA_START_COUNT];
    int64_t credit;
    uint64_t work;

    /* For making a state */
    struct thread *threads;
    size_t thread_count;
    uint32_t *pending;
    uint32_t *seen; /* twice for each instruction: the last round that entered it, and looped */
    uint32_t round;
};

struct dfa *emtb_dfa_new(struct arena *arena, const struct order *order);
void emtb_dfa_free(struct dfa *dfa);

enum dfa_outcome {
    DFA_NO_MATCH,
    DFA_MATCH,
    DFA_GAVE_UP
};

struct dfa_result {
    enum dfa_outcome outcome;
    size_t start; /* of a seek: no match starts before here, from where it began */
    size_t end;   /* of the match */
};

/* Looks for the first end of a match, from from on. Past until, it stops as soon as it follows no
 * match in the making. If stubborn, it never gives up. */
struct dfa_result emtb_dfa_seek(struct dfa *dfa, const struct body *body, struct subject subject,
                                size_t from, size_t until, bool stubborn);
/* Just whether there is a match from from on. Returns false if it gives up, or has to read
 * past until. */
bool emtb_dfa_test(struct dfa *dfa, const struct body *body, struct subject subject, size_t from,
                   size_t until, bool *matches);

struct tokens {
    size_t count;
    size_t next; /* no other match starts before here */
    size_t read; /* up to here */
};

/* Finds matches that each end just where no longer one can, as a lexer's mostly do. The step that
 * ends one begins the next, so no branch depends on the text. It stops at any other match or
 * failure, and within MAX_TOKEN_TEXT. The body does not match the empty word. */
struct tokens emtb_dfa_tokens(struct dfa *dfa, const struct body *body, struct subject subject,
                              size_t from, emtb_span *spans, size_t room);

static inline bool dfa_pays(const struct dfa *dfa)
{
    return dfa->credit > 0;
}

/* Work done without it earns it another try. */
static inline void dfa_sit_out(struct dfa *dfa, uint64_t work)
{
    dfa->credit += (int64_t)(work / 8);
}

#endif
