/* Bracket expressions. Ranges go by code point, whatever the locale's collation. */
#ifndef EMTB_SYNTAX_GRAMMAR_BRACKET_H
#define EMTB_SYNTAX_GRAMMAR_BRACKET_H

#include "syntax/grammar/sets.h"

/* The cursor is at the [. Returns the index of the set. */
uint32_t emtb_read_bracket(struct cursor *cursor, struct set_maker *maker);

#endif
