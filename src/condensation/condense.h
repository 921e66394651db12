/* From a finite language to a short pattern for it, in the default dialect under the split rule. */
#ifndef EMTB_CONDENSATION_CONDENSE_H
#define EMTB_CONDENSATION_CONDENSE_H

#include "condensation/letters.h"
#include "syntax/parse.h"

struct pattern_size {
    size_t bytes;
    size_t positions;
};

struct condenser {
    struct workspace *space;
    struct languages *languages;
    struct letters letters;
    struct language *language;
    size_t search_steps; /* they bound the search, which is thus the same on every run */
    /* What the result has to beat: the plain alternation of the words, or the pattern given. */
    struct pattern_size given;
    const struct pattern_text *words;
    size_t word_count;
    bool too_many_states;       /* for one pattern, so their language was left unfinished */
    const struct form *pattern; /* NULL if it needs another dialect, a flag or another rule */
};

/* Both take the mode and EMTB_IGNORE_CASE from the workspace's options. */

/* In UTF-8 mode the words are valid. They are put in order, and must last. */
struct condenser *emtb_condenser_of_words(struct workspace *space, struct pattern_text *words,
                                          size_t count);
/* For the lines that a pattern matches whole. Its tree has passed emtb_refuse_loops. */
struct condenser *emtb_condenser_of_pattern(struct workspace *space, const struct tree *tree,
                                            struct pattern_text pattern);
/* Fails at the pattern's first loop. */
void emtb_refuse_loops(struct workspace *space, const struct node *node,
                       struct pattern_text pattern);

/* The shortest form that it finds within the limit on positions. For words, failing that, their
 * alternation. */
const struct form *emtb_condense(struct condenser *condenser);
/* One product with at most a position for each arc of the minimal automaton; or NULL if that has
 * more factors than a range list may. */
const struct form *emtb_condense_to_ranges(struct condenser *condenser);

struct pattern_size emtb_condensed_size(const struct condenser *condenser, const struct form *form);
void emtb_write_condensed(const struct condenser *condenser, struct writer *out,
                          const struct form *form);

#endif
