/* -o for a selection that has matches and no lines, which is how millions are printed quickly. */
#ifndef EMTBGREP_OUTPUT_MATCHES_ALONE_H
#define EMTBGREP_OUTPUT_MATCHES_ALONE_H

#include "emtbgrep/output/printer.h"

/* For the printer's current block, whose first line has the given number. Both return whether it
 * has a match, be it an empty one. */
bool print_matches_alone(const struct printer *printer, const struct selection *selection,
                         uint64_t number);
bool has_match_alone(const struct printer *printer, const struct selection *selection);

#endif
