/* What emtbre condense would print. It stands apart, as both sides have a struct writer. */
#ifndef EMTB_BENCH_CONDENSED_H
#define EMTB_BENCH_CONDENSED_H

#include "base/arena.h"

/* For an alternation of plain words, with no empty one. A refusal ends the program. */
const char *condensed_pattern(struct arena *arena, const char *alternation);

#endif
