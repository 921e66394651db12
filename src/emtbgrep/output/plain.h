/* Output in grep's format. */
#ifndef EMTBGREP_OUTPUT_PLAIN_H
#define EMTBGREP_OUTPUT_PLAIN_H

#include "emtbgrep/output/printer.h"

/* Whether lines come out just as they are, so that several can be printed as one. */
bool plain_is_verbatim(const struct printer *printer);
void plain_line(struct printer *printer, const struct line *line);
void plain_group_separator(const struct printer *printer);
void plain_count(const struct printer *printer, uint64_t count);
/* The name on a line of its own. */
void plain_name(const struct printer *printer);

#endif
