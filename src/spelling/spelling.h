/* Sets, conditions and counts as pattern text. */
#ifndef EMTB_SPELLING_SPELLING_H
#define EMTB_SPELLING_SPELLING_H

#include "syntax/tree.h"
#include "unicode/classes.h"
#include "workspace/workspace.h"

/* Only PCRE's can say which word characters a boundary means. In the others \b is the reader's own,
 * and so is the \w of an ERE. */
enum notation {
    NOTATION_ERE,  /* what GNU grep -E and RE2 both read */
    NOTATION_PCRE, /* independent of PCRE2_UCP */
    NOTATION_EMTB  /* the default dialect */
};

/* What \w matches, inside PCRE's brackets. Its own \w differs, with PCRE2_UCP or without. */
#define PCRE_GNU_WORD "\\p{Alphabetic}\\p{Nd}_"
#define PCRE_UNICODE_WORD "\\p{Alphabetic}\\p{Nd}\\p{M}\\p{Pc}\\p{Join_Control}"

struct named_class {
    char text[sizeof PCRE_UNICODE_WORD]; /* as it stands inside brackets */
    struct charset members;
};

struct speller {
    struct workspace *space;
    enum notation notation;
    bool utf8;
    struct charset words;             /* the tree's */
    LIST(struct named_class) classes; /* loaded when first needed */
    struct charset visible;           /* likewise */
    struct charset_builder builders[5];
};

static inline struct speller speller_for(struct workspace *space, enum notation notation,
                                         const struct tree *tree)
{
    return (struct speller){space, notation, tree->utf8, .words = tree->words};
}

static inline bool has_unicode_words(const struct speller *speller)
{
    return speller->words.intervals == emtb_unicode_word_characters().intervals;
}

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
