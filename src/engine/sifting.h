/* Selects lines with a filter in front, so that a kernel sees only the lines that may match. */
#ifndef EMTB_ENGINE_SIFTING_H
#define EMTB_ENGINE_SIFTING_H

#include "engine/matcher.h"

/* Both report every matching line of the scan's text, and return false if the report stopped it.
 * The trie has a filter, and is the pattern's own or a screen for its automaton. */
bool emtb_sift_by_trie(emtb_matcher *matcher, const struct trie *trie, struct scan *scan);
bool emtb_sift_by_needles(emtb_matcher *matcher, struct scan *scan);

#endif
