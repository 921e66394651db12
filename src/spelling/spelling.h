/* Sets, conditions and counts as pattern text. */
#ifndef EMTB_SPELLING_SPELLING_H
#define EMTB_SPELLING_SPELLING_H

#include "syntax/condition.h"
#include "unicode/classes.h"
#include "workspace/workspace.h"

enum notation {
    NOTATION_ERE,  /* what GNU grep -E and RE2 both read */
    NOTATION_PCRE, /* independent of PCRE2_UCP */
    NOTATION_EMTB  /* the default dialect */
};

/* What \w matches, inside PCRE's brackets. Its own \w differs, with PCRE2_UCP or without. */
#define PCRE_WORD_MEMBERS "\\p{Alphabetic}\\p{Nd}_"

struct named_class {
    char text[32]; /* as it stands inside brackets */
    struct charset members;
};

/* Set the first three members and zero the rest. */
struct speller {
    struct workspace *space;
    enum notation notation;
    bool utf8;
    LIST(struct named_class) classes; /* loaded when first needed */
    struct charset visible;           /* likewise */
    struct charset_builder builders[4];
};

/* Whether no character is in both. */
bool emtb_charsets_apart(struct charset one, struct charset other);

/* Writes one atom. Fails for a set that the notation cannot name. */
void emtb_spell_set(struct speller *speller, struct writer *out, struct charset set);

/* Writes factors that hold where the condition does, in the contexts that are possible; elsewhere
 * they may differ from it. Fails if the notation has none. */
void emtb_spell_condition(const struct speller *speller, struct writer *out, condition when,
                          condition possible);

struct quantifier_text {
    char text[32];
};

struct quantifier_text emtb_spell_quantifier(uint32_t min, uint32_t max);

static inline const char *group_opening(enum notation notation)
{
    return notation == NOTATION_PCRE ? "(?:" : "(";
}

#endif
