/* --and and --not, which narrow down the lines that the pattern has selected. */
#ifndef EMTBGREP_SELECT_CONDITIONS_H
#define EMTBGREP_SELECT_CONDITIONS_H

#include "emtbgrep/select/selection.h"

struct conditions {
    const struct query *query;
    ARRAY(emtb_matcher *) matchers;
    byte_array gathered;
    run_array kept;
};

struct conditions conditions_new(const struct query *query);
void conditions_apply(struct conditions *conditions, const char *text, struct selection *selection);
void conditions_free(struct conditions *conditions);

#endif
