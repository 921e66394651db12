/* Finds short byte patterns, needles, of which every match must hold one. */
#ifndef EMTB_ENGINE_FILTER_NEEDLES_H
#define EMTB_ENGINE_FILTER_NEEDLES_H

#include "base/options.h"
#include "engine/filter/lead.h"
#include "syntax/tree.h"

enum {
    MAX_NEEDLE_LENGTH = 32,
    MAX_NEEDLES = 32
};

struct needle {
    uint16_t sets[MAX_NEEDLE_LENGTH]; /* a byte itself, or 256 plus an index into needles.sets */
    uint8_t length;
    bool closed; /* while it is being found: what comes next is unknown */
};

struct needle_list {
    struct needle items[MAX_NEEDLES];
    size_t count;
};

struct needles {
    struct needle_list list;
    const struct byte_set *sets;
    struct lead lead;
    bool exact;                   /* the pattern matches just the needles */
    bool in_perls_order;          /* where it is exact, and two needles are at one place */
    const struct needles *rivals; /* from another part of the pattern, or NULL */
};

/* NULL if the best needles would be found all over a typical text. */
const struct needles *emtb_needles(struct arena *work, const struct tree *tree,
                                   const emtb_options *options);

struct byte_set emtb_needle_set(const struct needles *needles, uint16_t set);

#endif
