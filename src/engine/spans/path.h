/* Perl's path through marks: at each fork the first way that is live. The groups are the labels on
 * it, so nothing is ever taken back. */
#ifndef EMTB_ENGINE_SPANS_PATH_H
#define EMTB_ENGINE_SPANS_PATH_H

#include "engine/spans/marks.h"

/* Follows it from a start, and fills in the goal and the matcher's slots as emtb_backtrack would.
 * The verdict is no, at once, if its rule is not below the given one. */
enum verdict emtb_follow_marks(struct marks *marks, size_t start, uint32_t below, struct goal *goal,
                               bool captures);

/* The first path of the body that reads just that piece: by the backtracker if that is quick, and
 * otherwise through marks. */
enum verdict emtb_follow_exactly(emtb_matcher *matcher, struct sweep_of_body sweep, emtb_span piece,
                                 uint32_t *rule);

/* The backtracker's steps are worth so much work each. */
enum {
    BACKTRACK_STEP_COST = 5
};

/* What marking and following cost for each byte. */
static inline uint64_t sweep_cost(const struct body *body)
{
    return 40 + 12 * (uint64_t)(body->instructions.end - body->instructions.first);
}

/* Runs the matcher's backtracker for so many steps at most, and leaves what is left of them. */
enum verdict emtb_backtrack_for(emtb_matcher *matcher, const struct body *body,
                                struct subject subject, size_t start, struct goal *goal,
                                bool captures, int64_t *steps);

/* The steps that a body that backtracks may take in one subject. */
int64_t emtb_step_limit(const emtb_pattern *pattern, struct subject subject);

#endif
