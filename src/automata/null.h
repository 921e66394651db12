/* The Null function: where each node matches the empty word, and which runs of a product's factors
 * may be skipped. Factors count from 1. */
#ifndef EMTB_AUTOMATA_NULL_H
#define EMTB_AUTOMATA_NULL_H

#include "base/options.h"
#include "syntax/tree.h"

/* Null for the contexts that give every factor the same base. Row j is a bit set over k, from 0 to
 * j: bit k says that the run k+1...j has Null. The empty run, bit j, always has. */
struct null_layer {
    condition contexts;
    uint64_t *null;
    uint64_t *skip; /* what a non-empty word may pass over: differs from null under tiling only */
};

struct null_table {
    size_t factor_count;
    size_t row_words;
    size_t layer_count;
    struct null_layer layers[CONTEXT_COUNT];
};

/* Both arrays are indexed by node id. */
struct nulls {
    condition *of_node;
    /* NULL where every run short of the whole product is skipped just when all its factors are. */
    const struct null_table **tables;
    size_t node_count;
};

/* In a full tree, what no condition can say is taken to match the empty word everywhere. */
struct nulls emtb_nulls_of_tree(struct arena *arena, const struct tree *tree,
                                const emtb_options *options);
/* For a relaxed tree, whose products keep the tables that they have. */
struct nulls emtb_nulls_again(struct arena *arena, const struct tree *tree,
                              const emtb_options *options, struct nulls known);

/* The table of any product, from the Null of its factors. */
const struct null_table *emtb_null_table(struct arena *arena, const struct node *product,
                                         const condition *of_node, const emtb_options *options);

/* Null(first, last). The empty run, with first = last + 1, gives ALWAYS. */
condition emtb_null_of_run(const struct null_table *table, size_t first, size_t last);
/* Where a non-empty word may pass over the run. */
condition emtb_skip_of_run(const struct null_table *table, size_t first, size_t last);

#endif
