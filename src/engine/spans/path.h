/* Perl's path through marks: at each fork the first way that is live. The groups are the labels on
 * it, so nothing is ever taken back. */
#ifndef EMTB_ENGINE_SPANS_PATH_H
#define EMTB_ENGINE_SPANS_PATH_H

#include "engine/spans/marks.h"
#include "engine/spans/quick.h"

/* Follows it from a start, and fills in the goal and the matcher's slots as the backtracker would.
 * The verdict is no, at once, if its rule is not below the given one. */
enum verdict emtb_follow_marks(struct marks *marks, size_t start, uint32_t below, struct goal *goal,
                               bool captures);

/* The first path of the body that reads just that piece: by the backtracker if that is quick, and
 * otherwise through marks. */
enum verdict emtb_follow_exactly(emtb_matcher *matcher, struct sweep sweep, emtb_span piece,
                                 uint32_t *rule);

#endif
