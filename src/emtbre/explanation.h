/* What explain finds out about a pattern, before it is put into words or JSON. */
#ifndef EMTBRE_EXPLANATION_H
#define EMTBRE_EXPLANATION_H

#include "emtbre/display.h"
#include "emtbre/request.h"

enum {
    STEPS_PER_ITEM = 48 /* of a list that is written */
};

/* A product with ranges, or the whole pattern if it has none and is a product. */
struct product {
    const struct node *node;
    const struct null_table *table; /* NULL without ranges */
};

enum remark_kind {
    IDLE_RANGE,  /* a warning: without the range, the same runs would be skipped */
    BYPASSED_BAR /* a note: a run around the bar may still be skipped */
};

struct remark {
    enum remark_kind kind;
    size_t product;
    struct range range;
    const char *message;
};

struct explanation {
    struct display *display;
    const struct request *request;
    LIST(struct product) products;
    LIST(struct remark) remarks;
    struct automaton positions;
    LIST(struct pattern_text) matches;
    bool more_matches;
    const char *kernel;
    const char *isa;
    const char *filter;
};

enum cause {
    BY_BAR,
    BY_TILDE,
    BY_ENDS, /* a tilde, under the ends rule */
    BY_BASE,
    BY_SPLIT,
    BY_NO_SPLIT
};

/* An entry of a Null table. */
struct entry {
    struct range run; /* with its mark, if it has one */
    condition null;
    condition skip; /* where a word that reads another factor may pass over the run */
};

struct entry entry_of(const struct product *product, size_t first, size_t last);

struct reason {
    enum cause cause;
    /* BY_SPLIT: the last factors of the left parts. With assertions, one split may not do. */
    size_t splits[CONTEXT_COUNT];
    size_t split_count;
};

struct reason reason_for(const struct explanation *explanation, const struct product *product,
                         struct range run);

void write_explanation_text(const struct explanation *explanation);
void write_explanation_json(const struct explanation *explanation);

#endif
