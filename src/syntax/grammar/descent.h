/* Recursive descent over one grammar for all dialects:
 *
 *     union  = branch ("|" branch)*
 *     branch = factor*
 *     factor = atom quantifier*
 *     atom   = "(" opening union ")" | anchor | reference | set
 *
 * Where GNU grep's two matchers read a pattern differently, this follows the one that selects
 * lines in a UTF-8 locale. */
#ifndef EMTB_SYNTAX_GRAMMAR_DESCENT_H
#define EMTB_SYNTAX_GRAMMAR_DESCENT_H

#include "syntax/grammar/parser.h"

/* Reads all of the cursor's text. */
struct node *emtb_parse_pattern(struct parser *parser);

#endif
