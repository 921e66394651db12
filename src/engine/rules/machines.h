/* Builds what finds a pattern's rules: the trie, the keys, the order and the automaton's programs.
 */
#ifndef EMTB_ENGINE_RULES_MACHINES_H
#define EMTB_ENGINE_RULES_MACHINES_H

#include "engine/state/pattern.h"

struct workshop {
    emtb_pattern *pattern;
    const emtb_options *options;
    struct arena *kept;
    struct arena *work;
    struct arena *brief; /* for making one program */
};

/* Returns false, having done nothing, unless the trie alone is best for the strings. */
bool emtb_build_for_strings(const struct workshop *shop, struct strings *strings);
void emtb_build_for_tree(const struct workshop *shop, struct tree *tree);

#endif
