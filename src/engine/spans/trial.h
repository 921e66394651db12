/* Whether a body matches from one start, and how far. The DFA or the backtracker answers quickly,
 * but may read far beyond the match, or the same text many times. So each body keeps an account:
 * it is credited with what marks would have cost for the text passed, and in debt it takes them. */
#ifndef EMTB_ENGINE_SPANS_TRIAL_H
#define EMTB_ENGINE_SPANS_TRIAL_H

#include "engine/spans/line.h"
#include "engine/spans/path.h"

/* What the trials in one line share. Zero truths before the first use. */
struct inquiry {
    struct line line;
    struct truths truths;
    int64_t steps_left; /* for the bodies that backtrack */
    bool captures;      /* groups are likely to be asked for */
};

/* As move_to_line. */
static inline bool inquire_at(emtb_matcher *matcher, struct inquiry *inquiry,
                              const struct scan *text, size_t at)
{
    const bool is_new = at >= inquiry->line.next;
    const bool may_start = move_to_line(matcher, &inquiry->line, text, at);
    if (is_new) {
        inquiry->truths.subject_number = inquiry->line.number;
        inquiry->steps_left = -1;
    }
    return may_start;
}

/* For one body. Zero subject_number, and prepare the marks, before the first use. */
struct trial {
    uint64_t subject_number;
    size_t origin;
    uint64_t spent;
    size_t marked_until;
    struct marks marks;
};

/* Starts must come in order. A body that backtracks needs no trial, and the body is NULL for an
 * automaton without an order. Returns EMTB_OK, EMTB_NO_MATCH or an error. */
emtb_status emtb_try(emtb_matcher *matcher, struct inquiry *inquiry, struct trial *trial,
                     const struct body *body, struct attempt *attempt);

static inline emtb_status status_of(enum verdict verdict)
{
    static const emtb_status statuses[] = {EMTB_NO_MATCH, EMTB_OK, EMTB_ERROR_LIMIT,
                                           EMTB_ERROR_MEMORY};
    return statuses[verdict];
}

#endif
