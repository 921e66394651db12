/* The argument of --replace, cut into text and references to groups. */
#ifndef EMTBGREP_OPTIONS_REPLACEMENT_H
#define EMTBGREP_OPTIONS_REPLACEMENT_H

#include "emtb.h"
#include "emtbgrep/base/array.h"

struct replacement_piece {
    const char *text; /* or NULL for the group */
    size_t length;
    size_t group;
};

/* Empty when zeroed. */
struct replacement {
    ARRAY(struct replacement_piece) pieces;
    size_t last_group; /* the highest that is referred to */
};

/* If the text refers to a group that the pattern lacks, it says so and returns false. */
bool replacement_parse(struct replacement *replacement, const char *text,
                       const emtb_pattern *pattern);

#endif
