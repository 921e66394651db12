/* The capturing groups of one pattern, and the references to them. */
#ifndef EMTB_SYNTAX_GRAMMAR_CAPTURES_H
#define EMTB_SYNTAX_GRAMMAR_CAPTURES_H

#include "syntax/grammar/cursor.h"
#include "syntax/tree.h"

/* A reference as written. Numbers count within the pattern. */
struct reference {
    size_t offset;
    uint32_t number;  /* if it has no name */
    struct name name; /* empty if it has none */
    struct node *node;
};

/* Empty when zeroed. */
struct captures {
    uint32_t count;
    /* Bit n: group n has ended, and not in another branch. POSIX refers to no other. */
    uint16_t ended;
    struct dictionary numbers;         /* by name; of the first that has it */
    struct dictionary repeated;        /* the names of several groups */
    LIST(struct reference) references; /* which may come before their groups */
};

/* The number of the group whose opening has just been read. The name may be empty. */
uint32_t emtb_begin_capture(struct arena *arena, struct captures *captures,
                            const struct cursor *cursor, struct name name);
void emtb_end_capture(struct captures *captures, uint32_t number);

/* Reads a reference, if one is next. */
bool emtb_read_reference(struct cursor *cursor, const struct captures *captures,
                         struct reference *reference);

/* At the pattern's end, gives each reference's node its group; so many came in earlier patterns. */
void emtb_resolve_references(const struct captures *captures, const struct cursor *cursor,
                             uint32_t earlier_groups);

#endif
