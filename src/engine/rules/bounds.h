/* What a tree shows of the text round its matches, which says where they cannot start. */
#ifndef EMTB_ENGINE_RULES_BOUNDS_H
#define EMTB_ENGINE_RULES_BOUNDS_H

#include "engine/state/pattern.h"

/* Of a node of a plain tree. */
struct reach emtb_reach(struct arena *work, const struct tree *tree, const struct node *node);
/* NULL unless every match of that node ends where the subject does. */
const struct ending *emtb_ending(struct arena *arena, struct arena *work, const struct tree *tree,
                                 const struct node *node);
/* The bytes after which a node of a full tree can match, for all that its lookbehind shows. */
struct byte_set emtb_preceders(const struct tree *tree, const struct node *node);

#endif
