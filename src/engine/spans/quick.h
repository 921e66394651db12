/* One attempt at a match, by the DFA or the backtracker. Neither is linear over many attempts, so
 * whoever makes them keeps an account. */
#ifndef EMTB_ENGINE_SPANS_QUICK_H
#define EMTB_ENGINE_SPANS_QUICK_H

#include "engine/dfa/walk.h"
#include "engine/state/matcher.h"

enum {
    GRACE_BYTES = 1000, /* that a line is given steps for, beyond its own */
    FRESH_GAIN = 1000,
    REPAYMENT = 4, /* a debt is paid off so many times, so that it is a small part of the work */
    MAX_GAIN = 20000,
    BACKTRACKER_RETRY = 2 /* gain that each call of the DFA earns it */
};

/* Offsets are in the line. */
struct attempt {
    size_t start;
    uint32_t below;  /* in Perl's order, the rules from here on have lost already */
    bool needs_rule; /* in Perl's order, the result should name it and have the groups */
    /* The result */
    size_t end;
    size_t shown_start; /* after \K, if that is known */
    uint32_t rule;      /* or NO_RULE */
    bool captured;      /* the slots hold its groups */
};

/* The steps that the bodies that backtrack may take in one subject. */
static inline int64_t step_limit_for(const emtb_pattern *pattern, struct subject subject)
{
    int64_t steps = 0;
    return __builtin_mul_overflow(pattern->step_limit, subject.length + GRACE_BYTES, &steps)
               ? INT64_MAX
               : steps;
}

/* The work that one attempt may take beyond its credit: enough to pass over the rest of the line a
 * few times in runs. */
static inline int64_t overdraft_for(struct subject subject, size_t start)
{
    return 8 * (int64_t)(subject.length - start);
}

static inline uint64_t work_so_far(const emtb_matcher *matcher)
{
    return matcher->work + matcher->dfa->work;
}

/* Runs the matcher's backtracker for so many steps at most, and leaves what is left of them. */
static inline enum verdict backtrack_for(emtb_matcher *matcher, const struct body *body,
                                         struct subject subject, size_t start, struct goal *goal,
                                         int64_t *steps)
{
    struct backtracker *backtracker = &matcher->backtracker;
    set_subject(backtracker, subject);
    backtracker->budget = *steps;
    matcher->slots_hold_match = false;
    const enum verdict verdict =
        matcher->pattern->kernels->backtrack(backtracker, body, start, goal);
    matcher->work += BACKTRACK_STEP_COST * (uint64_t)(*steps - backtracker->budget + 1);
    *steps = backtracker->budget;
    return verdict;
}

INLINE enum verdict by_backtracker(emtb_matcher *matcher, struct subject subject,
                                   const struct body *body, struct attempt *attempt, int64_t *steps)
{
    const bool first_wins = matcher->pattern->first_wins;
    struct goal goal = {.aim = first_wins ? AIM_FIRST : AIM_LONGEST};
    const enum verdict verdict =
        backtrack_for(matcher, body, subject, attempt->start, &goal, steps);
    attempt->end = goal.end;
    if (verdict != VERDICT_YES || !first_wins)
        return verdict;
    attempt->rule = goal.rule;
    attempt->shown_start = matcher->backtracker.slots[0];
    attempt->captured = true;
    return goal.rule < attempt->below ? VERDICT_YES : VERDICT_NO;
}

/* For when the backtracker has had its first steps and not finished. */
enum verdict emtb_try_harder(emtb_matcher *matcher, struct subject subject, const struct body *body,
                             struct attempt *attempt, int64_t steps);

/* Whether a match starts from from up to and with until, if a few steps can tell. A rule is mostly
 * woken in vain, and this shows it where the DFA might make states. */
enum verdict emtb_try_briefly(emtb_matcher *matcher, const struct body *body,
                              struct subject subject, size_t from, size_t until);

static inline bool needs_backtracker(const emtb_pattern *pattern, const struct body *body,
                                     const struct attempt *attempt)
{
    return body->looks || body->backtracks ||
           (pattern->first_wins && (body->keeps || attempt->needs_rule));
}

/* Each time that the DFA is preferred, the backtracker comes nearer to another try: the more so
 * after a long match, which is where it wins. */
INLINE void pass_over_backtracker(emtb_matcher *matcher, size_t length)
{
    matcher->backtracking_gain += BACKTRACKER_RETRY + (int64_t)smaller(length, MAX_GAIN);
    if (matcher->backtracking_gain >= 0)
        matcher->backtracking_gain = FRESH_GAIN;
}

/* Sets its steps against what the DFA would have taken for a match so long, or for none. */
INLINE void weigh_backtracker(emtb_matcher *matcher, int64_t steps, size_t length)
{
    const int64_t cost = BACKTRACK_STEP_COST * (steps + 2);
    const int64_t gain =
        matcher->backtracking_gain + DFA_STEP_COST * (int64_t)larger(length, 2) - cost;
    matcher->backtracking_gain = gain < 0 ? -MAX_GAIN : gain > MAX_GAIN ? MAX_GAIN : gain;
    if (!dfa_pays(matcher->dfa))
        dfa_sit_out(matcher->dfa, (uint64_t)cost);
}

/* The backtracker reads runs a vector at a time, the DFA never goes back; the text decides. */
INLINE enum verdict quickly(emtb_matcher *matcher, struct subject subject, const struct body *body,
                            struct attempt *attempt, int64_t steps)
{
    const bool has_choice = !needs_backtracker(matcher->pattern, body, attempt);
    if (has_choice && matcher->backtracking_gain < 0) {
        const struct dfa_result result = dfa_extend(matcher->dfa, body, subject, attempt->start);
        pass_over_backtracker(matcher,
                              result.outcome == DFA_MATCH ? result.end - attempt->start : 0);
        attempt->end = result.end;
        if (result.outcome != DFA_GAVE_UP)
            return result.outcome == DFA_MATCH ? VERDICT_YES : VERDICT_NO;
    }
    const int64_t first_steps = steps < FIRST_STEPS ? steps : FIRST_STEPS;
    int64_t left = first_steps;
    const enum verdict verdict = by_backtracker(matcher, subject, body, attempt, &left);
    if (has_choice)
        weigh_backtracker(matcher, first_steps - left,
                          verdict == VERDICT_YES ? attempt->end - attempt->start : 0);
    return verdict == VERDICT_TOO_COSTLY ? emtb_try_harder(matcher, subject, body, attempt, steps)
                                         : verdict;
}

#endif
