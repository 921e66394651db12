/* The quantifiers * + ? and {n,m}. */
#ifndef EMTB_SYNTAX_GRAMMAR_QUANTIFIER_H
#define EMTB_SYNTAX_GRAMMAR_QUANTIFIER_H

#include "syntax/grammar/cursor.h"

struct quantifier {
    uint32_t min;
    uint32_t max;
    bool lazy;
    bool possessive;
};

/* Reads a quantifier, if one is next. Outside the basic dialect a { that opens no count is an
 * ordinary character, as in GNU grep; so is that of {} or {2,1}, unless it follows an operand.
 * To Perl, {} and {,} are always ordinary characters, and {2,1} never is. */
bool emtb_read_quantifier(struct cursor *cursor, bool after_operand, struct quantifier *quantifier);

#endif
