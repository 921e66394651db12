/* Drawing a section's table as an SVG file, with gnuplot. */
#ifndef EMTB_BENCH_PLOT_H
#define EMTB_BENCH_PLOT_H

#include "report.h"

/* A line for each row, with a mark for each of its cells in the unit. */
void plot_cases(const struct table *table, const char *unit);

/* For rows named FAMILY/FACTORS: a panel for each family and each of the units, which end in NULL.
 */
void plot_growth(const struct table *table, const char *const *units);

#endif
