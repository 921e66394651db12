/* Selects lines with a filter in front, so that a kernel sees only the lines that may match. */
#ifndef EMTB_ENGINE_SIFTING_H
#define EMTB_ENGINE_SIFTING_H

#include "engine/state/matcher.h"

/* Reports every matching line of the scan's text. Returns false if the report stopped it. */
bool emtb_sift_by_needles(emtb_matcher *matcher, struct scan *scan);

#endif
