/* The finder's work for a pattern that is one body, in one tight loop and many matches at a time.
 * It has no marks. When its account is in debt it tries a ghost, and if that does not help it
 * leaves a stretch to the finder. */
#ifndef EMTB_ENGINE_SPANS_SPRINT_H
#define EMTB_ENGINE_SPANS_SPRINT_H

#include "engine/dfa/ghost.h"
#include "engine/spans/finder.h"

/* Where a sprint leaves its matches. */
struct batch {
    emtb_span *spans;
    size_t room;
    bool captures;      /* groups are wanted, so they come in rows or a match comes alone */
    const size_t *rows; /* as a volley left them, or NULL */
    bool is_alone;      /* the sprint describes the one match */
};

struct sprint {
    size_t at; /* where the next match is sought from; past the text once there is none */
    size_t previous_end;
    size_t resumes; /* it is not to run before here */
    int64_t balance;
    bool is_dense; /* the last batch was */
    size_t volleys_resume;
    size_t bytes_resume; /* as their starts */
    int64_t impatience;
    size_t tokens_resume;
    int64_t token_gain;
    /* Before here the DFA finds matches beside a ghost; and what follows is set only then. */
    size_t haunted_until;
    size_t forgiven_until; /* the text before here has been read in vain at no charge */
    uint64_t ghost_line;   /* its number */
    struct ghost ghost;
    struct line line;
    struct progress progress;
    /* Of the last match */
    size_t start;
    uint32_t rule;
    bool captured;
};

static inline void begin_sprint(struct sprint *sprint, size_t at)
{
    sprint->at = at;
    sprint->previous_end = NO_END;
    sprint->is_dense = false;
    sprint->token_gain = sprint->impatience = 0;
    sprint->bytes_resume = sprint->haunted_until = 0;
    sprint->resumes = sprint->volleys_resume = sprint->tokens_resume = sprint->line.next = 0;
    sprint->balance = INT64_MAX / 2;
}

/* Those that an attempt from that start may take, given the balance of the account. */
static inline int64_t steps_to_sprint(int64_t balance, struct subject subject, size_t start)
{
    return (int64_t)((uint64_t)(balance + overdraft_for(subject, start)) / BACKTRACK_STEP_COST);
}

/* Moves past a match. Returns false if it is to be dropped: empty, and touching the one before. */
static inline bool pass_match(const emtb_pattern *pattern, struct sprint *sprint,
                              const struct scan *text, size_t start, size_t end)
{
    const bool touches = end == sprint->previous_end;
    sprint->at = sprint->previous_end = end;
    if (start == end)
        sprint->at = end == text->length
                         ? end + 1
                         : character_edge(pattern->symbols,
                                          (struct subject){text->text, text->length}, end + 1);
    return !touches;
}

/* Returns how many matches it found, which may be none before the text is done. */
size_t emtb_sprint(emtb_matcher *matcher, struct sprint *sprint, struct finder *finder,
                   struct batch *batch);

#endif
