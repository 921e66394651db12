/* Output as JSON Lines, in ripgrep's format. */
#ifndef EMTBGREP_OUTPUT_JSON_H
#define EMTBGREP_OUTPUT_JSON_H

#include "emtbgrep/output/printer.h"

struct statistics {
    uint64_t searches;
    uint64_t searches_with_match;
    uint64_t bytes_searched;
    uint64_t bytes_printed;
    uint64_t matched_lines;
    uint64_t matches;
};

#define NO_NUL UINT64_MAX

void json_line(struct printer *printer, const struct line *line);
/* For a file that has a selected line. It adds the bytes printed to the statistics. */
void json_end(struct printer *printer, uint64_t nul_offset, struct statistics *statistics);
void json_summary(struct output *output, const struct statistics *statistics);

#endif
