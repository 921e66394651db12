/* What follows from the options taken together, and from the environment. */
#ifndef EMTBGREP_OPTIONS_SETTLE_H
#define EMTBGREP_OPTIONS_SETTLE_H

#include "emtbgrep/options/config.h"

/* In the order of the option's choices. */
enum when {
    WHEN_AUTO,
    WHEN_ALWAYS,
    WHEN_NEVER
};

struct context_length {
    bool given;
    size_t lines;
};

/* The options whose effect depends on others. */
struct unsettled {
    struct context_length before;
    struct context_length after;
    struct context_length around;
    enum when color;
    bool count;
    bool raw;
    bool names_given;
    bool implies_recursion;
};

/* The words are those that are not options. It ends the program on a conflict. */
void settle_config(struct config *config, const struct unsettled *given, char **words,
                   size_t count);

#endif
