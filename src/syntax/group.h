/* The opening of a group: all that stands between its ( and its contents. */
#ifndef EMTB_SYNTAX_GROUP_H
#define EMTB_SYNTAX_GROUP_H

#include "syntax/cursor.h"
#include "syntax/tree.h"

enum group_kind {
    GROUP_PLAIN,
    GROUP_MARKED, /* (?~E) or (?_E) */
    GROUP_LISTED, /* (?{...}E) */
    GROUP_SETTING /* (?i) or (?-i), read to its end: it has no contents */
};

struct opening {
    enum group_kind kind;
    bool caseless;             /* from here on */
    emtb_mark mark;            /* GROUP_MARKED */
    LIST(struct range) ranges; /* GROUP_LISTED: sorted, and all different */
    uint32_t last_factor;      /* the greatest that a range names, */
    size_t last_factor_offset; /* and where that range is written */
};

/* The cursor is just past the (, and caseless is the setting there. */
struct opening emtb_read_opening(struct cursor *cursor, struct arena *arena, bool caseless);

#endif
