/* Forms that have no node of their own, and are built from those that do. Each is one factor. */
#ifndef EMTB_SYNTAX_GRAMMAR_DERIVED_H
#define EMTB_SYNTAX_GRAMMAR_DERIVED_H

#include "syntax/grammar/parser.h"

/* ^ and $ where a subject holds lines. To a plain tree, a subject is one line. */
struct node *emtb_line_start(struct parser *parser);
struct node *emtb_line_end(struct parser *parser);

/* \N, and . without (?s). */
struct node *emtb_within_line(struct parser *parser);
struct node *emtb_any_character(struct parser *parser);

/* A line feed that is named outside brackets. Where lines may end in CR LF, which . leaves whole,
 * it reads that too. */
struct node *emtb_line_feed(struct parser *parser);

/* \R */
struct node *emtb_line_break(struct parser *parser, size_t offset);

/* The quantifier is written at the offset. */
struct node *emtb_possessive_repeat(struct parser *parser, const struct node *factor, uint32_t min,
                                    uint32_t max, size_t offset);

#endif
