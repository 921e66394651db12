/* From a set as written to its index in the tree. Members are only noted as they are read, and a
 * spelling seen before is not worked out again, so a large class costs its size just once. */
#ifndef EMTB_SYNTAX_GRAMMAR_SETS_H
#define EMTB_SYNTAX_GRAMMAR_SETS_H

#include "syntax/grammar/escape.h"
#include "syntax/tree.h"

/* Start with emtb_set_maker. Arrays of two are indexed by false and true. */
struct set_maker {
    struct tree *tree;
    uint32_t last; /* the greatest character that a set may hold */
    struct charset_builder characters;
    struct charset_builder class;
    uint64_t classes[2][CLASS_LIMIT / 64]; /* by whether negated */
    struct dictionary spellings[2][2];     /* by whether caseless, and MODE_SPACED_BRACKETS */
    uint32_t ascii[2][MAX_ASCII + 1];      /* by whether caseless: 1 + a literal's set, or 0 */
    uint32_t last_bytes;                   /* in byte mode, the latest characters named */
    bool names_any;                        /* character, as tree.names_non_ascii has it */
    bool names_capital;
};

struct set_maker emtb_set_maker(struct arena *arena, struct tree *tree, bool valid_only);

void emtb_note_member(struct set_maker *maker, struct member member);
void emtb_note_interval(struct set_maker *maker, uint32_t first, uint32_t last);

/* Makes the set of the members noted, which the text from start to the cursor spells. */
uint32_t emtb_make_set(struct set_maker *maker, const struct cursor *cursor, size_t start,
                       bool negated);
/* Likewise for a set of just this member. */
uint32_t emtb_make_set_of(struct set_maker *maker, const struct cursor *cursor, size_t start,
                          struct member member);

#endif
