#include "engine/spans/quick.h"

enum verdict emtb_try_harder(emtb_matcher *matcher, struct subject subject, const struct body *body,
                             struct attempt *attempt, int64_t steps)
{
    /* Even where the DFA cannot say what matches, it can say that nothing does. */
    if (!body->backtracks) {
        const struct dfa_result result = dfa_extend(matcher->dfa, body, subject, attempt->start);
        attempt->end = result.end;
        if (result.outcome == DFA_NO_MATCH)
            return VERDICT_NO;
        if (result.outcome == DFA_MATCH && !needs_backtracker(matcher->pattern, body, attempt))
            return VERDICT_YES;
    }
    return steps > FIRST_STEPS ? by_backtracker(matcher, subject, body, attempt, &steps)
                               : VERDICT_TOO_COSTLY;
}

enum verdict emtb_try_briefly(emtb_matcher *matcher, const struct body *body,
                              struct subject subject, size_t from, size_t until)
{
    enum {
        MAX_WIDTH = 8,
        MAX_STEPS_TRIED = 60
    };
    const bool *guard = guard_of(matcher->pattern->order, body->entry);
    /* An anchored rule is tried once for each line, so it can be given the line's length. */
    int64_t steps = MAX_STEPS_TRIED + (body->anchored ? (int64_t)subject.length : 0);
    until = body->anchored ? 0 : until;
    enum verdict verdict =
        until < from + MAX_WIDTH && until < subject.length ? VERDICT_NO : VERDICT_TOO_COSTLY;
    for (size_t at = from; at <= until && verdict == VERDICT_NO && steps >= 0; at++)
        if (guard[subject.text[at]] && character_edge(matcher->pattern->symbols, subject, at) == at)
            verdict =
                backtrack_for(matcher, body, subject, at, &(struct goal){.aim = AIM_FIRST}, &steps);
    /* One run can overdraw the steps by a whole line, which must not happen for every key. */
    return steps < 0 ? VERDICT_TOO_COSTLY : verdict;
}
