/* Advice on the command line, most of it for someone at a terminal. Each piece is one line on
 * standard error.
 */
#ifndef EMTBGREP_OUTPUT_HINTS_H
#define EMTBGREP_OUTPUT_HINTS_H

#include "emtbgrep/options/query.h"

void hint_before_search(const struct query *query);
void hint_after_search(const struct query *query, bool selected, bool trouble);

#endif
