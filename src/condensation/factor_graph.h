/* A language's automaton with the letters on its vertices, which are to be the factors of one
 * product. At first each bundle is a vertex; those that always come together are then made one. */
#ifndef EMTB_CONDENSATION_FACTOR_GRAPH_H
#define EMTB_CONDENSATION_FACTOR_GRAPH_H

#include "condensation/letters.h"

typedef LIST(struct factor *) factor_list;

struct factor {
    const struct form *form; /* it does not match the empty word */
    struct language *from;   /* the form and what may follow it, or NULL if that is not known */
    struct language *then;   /* what may follow it */
    factor_list previous;
    factor_list next;
    size_t slot;                /* for the layout's use */
    factor_list cover;          /* bundles that together read the same, and stand in for it */
    const struct factor *stamp; /* whose neighbour it was last found to be */
};

struct factor_graph {
    struct factor start;
    struct factor end;
    factor_list factors; /* each before those that may follow it */
    bool has_covers;
};

enum reduction {
    /* Determinism makes copies of the letters with which two alternatives both begin. */
    DROP_COVERED_BUNDLES = 1 << 0,
    /* Factors with the same neighbours become one union. */
    MAKE_UNIONS = 1 << 1
};

/* The reductions are an OR of enum reduction. */
struct factor_graph *emtb_factor_graph(struct languages *languages, struct letters *letters,
                                       struct language *language, unsigned reductions);

#endif
