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
