/* The whole lines that a pattern matches, in order of their length in characters. */
#ifndef EMTB_CONSTRUCTIONS_WORDS_H
#define EMTB_CONSTRUCTIONS_WORDS_H

#include "constructions/automaton.h"

enum word_choice {
    EVERY_WORD,    /* those of one length in the order of their characters, with controls last */
    TYPICAL_WORDS, /* one character stands for all that the pattern treats alike */
};

typedef void word_visitor(void *context, const char *word, size_t length);

/* Visits the first words, at most count of them. Returns whether there are more. */
bool emtb_visit_words(const struct automaton *positions, enum word_choice choice, size_t count,
                      word_visitor *visitor, void *context);

#endif
