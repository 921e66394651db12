/* --excerpt: the matches of a line, each with a little of what surrounds it. */
#ifndef EMTBGREP_OUTPUT_EXCERPTS_H
#define EMTBGREP_OUTPUT_EXCERPTS_H

#include "emtbgrep/output/printer.h"

void print_excerpts(const struct printer *printer, const struct line *line,
                    struct matches *matches);

#endif
