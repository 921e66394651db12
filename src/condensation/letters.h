/* The letters of arcs, as sets in the default dialect. */
#ifndef EMTB_CONDENSATION_LETTERS_H
#define EMTB_CONDENSATION_LETTERS_H

#include "condensation/form.h"
#include "condensation/language.h"
#include "constructions/subsets.h"
#include "spelling/spelling.h"

/* Set the first three members and zero the rest. */
struct letters {
    struct speller speller;
    const struct subsets *subsets; /* whose letters they are, or NULL if they are characters */
    bool caseless;                 /* they are folded characters, to be read under (?i) */

    struct numbering sets; /* by their letters */
    LIST(const struct form *) forms;
    const struct form *lone[MAX_ASCII + 1]; /* the commonest of them, by their one letter */
    LIST(uint32_t) key;
    struct charset_builder members;
    struct writer spellings[2];
};

/* The set of the characters that any of the arcs reads. */
const struct form *emtb_form_of_arcs(struct letters *letters, const struct arc *arcs, size_t count);

#endif
