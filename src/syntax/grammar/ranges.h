/* The tildes and bars of a group: how they are written, and which factors can bear them. */
#ifndef EMTB_SYNTAX_GRAMMAR_RANGES_H
#define EMTB_SYNTAX_GRAMMAR_RANGES_H

#include "syntax/grammar/cursor.h"
#include "syntax/tree.h"

struct range_list {
    LIST(struct range) ranges; /* sorted, and all different */
    uint32_t last_factor;      /* the greatest that a range names, */
    size_t last_factor_offset; /* and where that range is written */
};

/* Reads ~ or _, if one is next. */
emtb_mark emtb_read_mark(struct cursor *cursor);

/* The cursor is just past the {. */
struct range_list emtb_read_range_list(struct cursor *cursor, struct arena *arena);

/* Whether the factor's base is a condition, as Null needs: that is, whether it cannot match the
 * empty word by way of anything that only a full tree has, groups aside. */
bool emtb_has_plain_base(const struct node *factor);

#endif
