/* What a backslash makes of the text after it, where that is a character or a class. */
#ifndef EMTB_SYNTAX_GRAMMAR_ESCAPE_H
#define EMTB_SYNTAX_GRAMMAR_ESCAPE_H

#include "syntax/grammar/cursor.h"
#include "unicode/classes.h"

/* The smallest part of a set as written. */
struct member {
    enum {
        MEMBER_CHARACTER,
        MEMBER_CLASS,
        MEMBER_NEGATED_CLASS
    } kind;
    union {
        uint32_t code;
        class_id id;
    };
};

static inline struct member character_member(uint32_t code)
{
    return (struct member){.kind = MEMBER_CHARACTER, .code = code};
}

static inline struct member class_member(class_id id, bool negated)
{
    return (struct member){.kind = negated ? MEMBER_NEGATED_CLASS : MEMBER_CLASS, .id = id};
}

static inline class_id word_class(emtb_dialect dialect)
{
    return dialect == EMTB_DIALECT_DEFAULT || dialect == EMTB_DIALECT_PERL ? CLASS_UNICODE_WORD
                                                                           : CLASS_GNU_WORD;
}

/* The cursor is at the backslash. Outside brackets, that of no anchor or reference. */
struct member emtb_read_escape(struct cursor *cursor);

#endif
