/* Random comparisons of engines with the naive matcher, each aimed at one kind of fault. */
#ifndef EMTB_TESTS_SUPPORT_SCENARIOS_H
#define EMTB_TESTS_SUPPORT_SCENARIOS_H

#include "support/compare.h"
#include "support/random.h"

/* Draws one case, and returns whether the engines got it right. */
typedef bool scenario(struct random *random, const struct engines *engines);

/* Every operator, flag and null rule, on short lines. */
scenario short_lines;
/* Matches that lie across the edges of words, vectors and blocks. */
scenario across_edges;
/* As many positions as fill some words exactly, one more and one fewer. */
scenario many_positions;
/* Counted repeats of a set, with runs about as long as their bounds. */
scenario long_counts;
/* Cycles that go round for longer than a block. */
scenario long_cycles;
/* From one string to thousands. */
scenario string_lists;
/* Large buffers in which a filter's candidates are by turns rare and everywhere. */
scenario large_buffers;

#endif
