/* Selects lines with a filter in front, so that a kernel sees only the lines that may match. */
#ifndef EMTB_ENGINE_SIFTING_H
#define EMTB_ENGINE_SIFTING_H

#include "engine/state/matcher.h"

/* Reports every matching line of the scan's text. Returns false if the report stopped it. */
bool emtb_sift_by_needles(emtb_matcher *matcher, struct scan *scan);

/* For a pattern that is just its needles: the next matches from *at, which it moves past them.
 * Returns 0 with *at past the text's end if there are none. */
size_t emtb_needle_spans(emtb_matcher *matcher, const struct scan *text, size_t *at,
                         emtb_span spans[static SPAN_BATCH]);

#endif
