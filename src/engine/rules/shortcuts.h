/* The facts about an automaton's rules that let a search skip its usual work. */
#ifndef EMTB_ENGINE_RULES_SHORTCUTS_H
#define EMTB_ENGINE_RULES_SHORTCUTS_H

#include "engine/state/pattern.h"

/* The programs and the order are built. The nodes are the rules as written, and as relaxed. */
void emtb_find_shortcuts(struct arena *arena, struct arena *work, emtb_pattern *pattern,
                         const struct tree *tree, const struct node *full,
                         const struct node *plain);

#endif
