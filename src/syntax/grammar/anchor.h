/* The atoms that read nothing: ^, $, \b and their like, and \K. */
#ifndef EMTB_SYNTAX_GRAMMAR_ANCHOR_H
#define EMTB_SYNTAX_GRAMMAR_ANCHOR_H

#include "syntax/grammar/parser.h"

/* Returns NULL if none is next. */
struct node *emtb_parse_anchor(struct parser *parser, bool begins_branch);

#endif
