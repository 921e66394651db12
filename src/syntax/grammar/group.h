/* The opening of a group: all that stands between its ( and its contents. */
#ifndef EMTB_SYNTAX_GRAMMAR_GROUP_H
#define EMTB_SYNTAX_GRAMMAR_GROUP_H

#include "syntax/grammar/ranges.h"

enum group_kind {
    GROUP_PLAIN,
    GROUP_CAPTURING,
    GROUP_LOOK,
    GROUP_ATOMIC,
    GROUP_MARKED, /* (?~E) or (?_E) */
    GROUP_LISTED, /* (?{...}E) */
    GROUP_SETTING /* such as (?i), read to its end: it has no contents */
};

struct opening {
    enum group_kind kind;
    struct name name;       /* GROUP_CAPTURING; it may be empty */
    bool behind;            /* GROUP_LOOK */
    bool negated;           /* likewise */
    emtb_mark mark;         /* GROUP_MARKED */
    struct range_list list; /* GROUP_LISTED */
};

/* The cursor is just past the (. Flags change its modes. */
struct opening emtb_read_opening(struct cursor *cursor, struct arena *arena);

#endif
