/* --and and --not, which narrow down the lines that the pattern has selected. */
#ifndef EMTBGREP_SELECT_CLAUSES_H
#define EMTBGREP_SELECT_CLAUSES_H

#include "emtbgrep/select/selection.h"

struct clauses {
    const struct query *query;
    ARRAY(emtb_matcher *) matchers;
    byte_array gathered;
    run_array kept;
};

struct clauses clauses_new(const struct query *query);
void clauses_apply(struct clauses *clauses, const char *text, struct selection *selection);
void clauses_free(struct clauses *clauses);

#endif
