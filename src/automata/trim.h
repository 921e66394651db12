/* Cuts from a graph what cannot change whether a text holds a match. */
#ifndef EMTB_AUTOMATA_TRIM_H
#define EMTB_AUTOMATA_TRIM_H

#include "automata/glushkov.h"

/* A match may start anywhere and any match will do, so .{30,90}ab+c* selects the lines that
 * .{30}ab does. The result says nothing of spans, and has no sites. */
struct graph *emtb_trim(struct arena *arena, const struct graph *graph);

#endif
