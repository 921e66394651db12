/* Whether two patterns match the same whole lines. */
#ifndef EMTB_CONSTRUCTIONS_EQUIVALENCE_H
#define EMTB_CONSTRUCTIONS_EQUIVALENCE_H

#include "constructions/automaton.h"

enum difference {
    NO_DIFFERENCE,
    ONLY_FIRST,
    ONLY_SECOND
};

/* The automaton is that of two patterns parsed together, with no flag for whole words or lines. If
 * they differ, this writes a shortest line that only one of them matches, and says which. */
enum difference emtb_compare_patterns(const struct automaton *positions, struct writer *line);

#endif
