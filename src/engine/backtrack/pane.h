/* The part of a subject in which the backtracker reads runs. It moves only when a run leaves it, so
 * the processor can classify it for the next run before it knows where this one ends. */
#ifndef EMTB_ENGINE_BACKTRACK_PANE_H
#define EMTB_ENGINE_BACKTRACK_PANE_H

#include <stddef.h>
#include <stdint.h>

#include "engine/vector/widths.h"

#define NO_PANE (SIZE_MAX / 2)

/* One or two vectors. What it says of places past the subject's end means nothing. */
struct pane {
    _Alignas(LARGEST_VECTOR) uint8_t text[LARGEST_VECTOR];
    uint8_t rows[LARGEST_VECTOR]; /* for each ASCII byte, its bit in a column of a class */
    size_t start;                 /* for a new subject, NO_PANE */
    size_t last;                  /* the last vector's distance from there; the two may overlap */
};

#endif
