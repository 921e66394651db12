/* A product with overlapping tildes and bars, as a plain expression. */
#ifndef EMTB_EXPANSION_HALVING_H
#define EMTB_EXPANSION_HALVING_H

#include "automata/null.h"
#include "expansion/term.h"

/* Two terms for one subexpression. */
struct term_pair {
    const struct term *whole;
    const struct term *non_empty; /* the same without the empty word */
};

/* The non-empty words of the subexpression, and the empty word where the condition holds. */
const struct term *emtb_with_empty(struct terms *terms, struct term_pair pair, condition empty);

/* The same for a product with this table and these factors. */
const struct term *emtb_halve(struct terms *terms, const struct null_table *table,
                              const struct term_pair *factors, condition empty);

#endif
