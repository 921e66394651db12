/* Syntax trees back into text, in the default dialect and needing no flag but EMTB_BYTES. Equal
 * subtrees give equal text. */
#ifndef EMTB_SPELLING_UNPARSE_H
#define EMTB_SPELLING_UNPARSE_H

#include "spelling/spelling.h"
#include "syntax/tree.h"

struct unparser {
    struct speller speller;
    const struct tree *tree;
    const char **sets; /* by index; each is spelled when first needed */
};

struct unparser *emtb_unparser(struct workspace *space, const struct tree *tree);

/* Each of these gives one factor. */

/* A NODE_SET: as its set was first written, if that needs no dialect or flag. */
const char *emtb_unparse_set(struct unparser *unparser, const struct node *node);
void emtb_unparse(struct unparser *unparser, struct writer *out, const struct node *node);
void emtb_unparse_repeat(struct unparser *unparser, struct writer *out, const struct node *child,
                         uint32_t min, uint32_t max);
/* The factors after the first few, with the ranges wholly inside them. */
void emtb_unparse_product(struct unparser *unparser, struct writer *out, const struct node *product,
                          size_t passed);

/* Whether some range lies wholly after the first few factors. */
bool emtb_has_range_after(const struct node *product, size_t passed);

/* 1-2, or 3. */
void emtb_write_run(struct writer *out, size_t first, size_t last);

/* As in a list: ~1-2, or _3. */
void emtb_write_range(struct writer *out, struct range range);

#endif
