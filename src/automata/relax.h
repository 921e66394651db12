/* From a full tree to a plain one that matches no less, which is what the Glushkov construction
 * takes. Groups vanish. Lookaround at an open end of the pattern becomes concatenation, so that its
 * literals feed the filter; elsewhere it is taken to hold. A reference matches what its group
 * could.
 */
#ifndef EMTB_AUTOMATA_RELAX_H
#define EMTB_AUTOMATA_RELAX_H

#include "automata/extent.h"

/* Each is less than the one before. */
enum fidelity {
    SAME_MATCHES,
    SAME_LINES, /* a text holds a match of both or of neither */
    MORE_LINES
};

/* The ends at which a match of the plain tree may stand out beyond the real one. */
enum open_ends {
    OPEN_START = 1 << 0,
    OPEN_END = 1 << 1
};

struct relaxed {
    const struct node *node; /* shares what is unchanged; a rebuilt product keeps its id */
    enum fidelity fidelity;
    struct lengths behind; /* bytes from the start of its match to that of the real one */
};

/* Adds nodes and sets to the tree. */
struct relaxed emtb_relax(struct arena *arena, struct tree *tree, const struct node *node,
                          unsigned open_ends);
/* As with both ends open, but a lookahead that must match stays a node, over a relaxed body. */
const struct node *emtb_relax_for_needles(struct arena *arena, struct tree *tree,
                                          const struct node *node);

#endif
