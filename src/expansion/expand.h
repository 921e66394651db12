/* A plain regular expression of a pattern's language. */
#ifndef EMTB_EXPANSION_EXPAND_H
#define EMTB_EXPANSION_EXPAND_H

#include "syntax/tree.h"
#include "workspace/workspace.h"

/* Writes it to the workspace's output. The tree was parsed with the workspace's options. */
void emtb_write_expansion(struct workspace *space, const struct tree *tree, emtb_syntax syntax);

#endif
