/* The minimal automaton of a list of words, or of a pattern. */
#ifndef EMTB_CONDENSATION_MINIMAL_H
#define EMTB_CONDENSATION_MINIMAL_H

#include "condensation/language.h"
#include "constructions/subsets.h"
#include "syntax/parse.h"

/* Sorts the words and drops those that repeat. Returns how many are left. */
size_t emtb_sort_words(struct pattern_text *words, size_t count);

/* The words are sorted and different. Their letters are the codes of their characters. It stops,
 * with a result that means nothing, once the languages have more than most_states. */
struct language *emtb_language_of_words(struct languages *languages,
                                        const struct pattern_text *words, size_t count, bool utf8,
                                        size_t most_states);

/* The lines that a pattern without loops matches whole, in the letters of its subsets. */
struct language *emtb_language_of_subsets(struct languages *languages, struct subsets *subsets);

/* The character at that offset of a word, which in byte mode is a byte. */
static inline struct character character_of(struct pattern_text word, size_t offset, bool utf8)
{
    return decode_character(word.text + offset, word.length - offset, utf8);
}

#endif
