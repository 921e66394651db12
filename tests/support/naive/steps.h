/* The terms of a full tree as a graph of steps, whose forks are in Perl's order of trying. */
#ifndef EMTB_TESTS_SUPPORT_NAIVE_STEPS_H
#define EMTB_TESTS_SUPPORT_NAIVE_STEPS_H

#include "support/naive/terms.h"

enum step_kind {
    STEP_DONE,
    STEP_FORK,   /* next, or else other */
    STEP_ASSERT, /* that the condition holds */
    STEP_ENTER,  /* a stretch of which it matters whether it reads anything */
    STEP_LEAVE,  /* that stretch: by next if it did, and otherwise by other; either may be NULL */
    STEP_OPEN,   /* the node's group */
    STEP_CLOSE,
    STEP_NODE /* whatever the node says */
};

struct step {
    enum step_kind kind;
    condition when;
    const struct node *node;
    const struct step *next;
    const struct step *other;
    /* What is atomic or looked for, each with a STEP_DONE of its own. Only a
     * lookbehind has several: its alternatives. */
    const struct step **inner;
    size_t inner_count;
};

/* The first step of each pattern, with what the flags put round it. */
const struct step **steps_of_patterns(struct arena *arena, const struct tree *tree,
                                      const struct term *root);

#endif
