/* Making nodes. Each gets the tree's next id and no source, and arrays passed in are copied. */
#ifndef EMTB_SYNTAX_NODES_H
#define EMTB_SYNTAX_NODES_H

#include "syntax/tree.h"

/* The set's index in tree.sets, where a copy of it is added if it is new. */
uint32_t emtb_intern_set(struct arena *arena, struct tree *tree, struct charset set);

struct node *emtb_set_node(struct arena *arena, struct tree *tree, uint32_t set);
struct node *emtb_assertion_node(struct arena *arena, struct tree *tree, condition when);
struct node *emtb_repeat_node(struct arena *arena, struct tree *tree, const struct node *child,
                              uint32_t min, uint32_t max);
/* A node that has nothing but its kind, and one with one child too. */
struct node *emtb_leaf_node(struct arena *arena, struct tree *tree, enum node_kind kind);
struct node *emtb_parent_node(struct arena *arena, struct tree *tree, enum node_kind kind,
                              const struct node *child);
struct node *emtb_look_node(struct arena *arena, struct tree *tree, const struct node *child,
                            bool behind, bool negated);
/* There are two children or more. */
struct node *emtb_union_node(struct arena *arena, struct tree *tree,
                             const struct node *const *children, size_t count);
/* There is one factor or more. */
struct node *emtb_product_node(struct arena *arena, struct tree *tree,
                               const struct node *const *factors, size_t count,
                               const struct range *ranges, size_t range_count);

#endif
