/* The subset construction over whole lines, carried out as far as it is asked for. It reads
 * letters: classes of the characters that the automaton cannot tell apart. */
#ifndef EMTB_CONSTRUCTIONS_SUBSETS_H
#define EMTB_CONSTRUCTIONS_SUBSETS_H

#include "automata/alphabet.h"
#include "constructions/automaton.h"
#include "workspace/numbering.h"

struct letter {
    uint32_t example; /* the easiest of its characters to read */
    uint32_t symbol;  /* of the alphabet */
    enum side side;
};

/* Neighbouring characters of one letter. */
struct letter_span {
    struct interval characters;
    uint32_t letter;
};

/* The states that a line's prefix leads to, and what its last character was. */
struct subset {
    enum side before;
    const uint32_t *states;
    size_t count;
};

/* Subset 0 is the initial one. */
struct subsets {
    const struct automaton *automaton;
    struct alphabet alphabet;
    LIST(struct letter) letters;    /* the easiest to read first */
    LIST(struct letter_span) spans; /* every character but LF, in order, with controls moved last */
    struct numbering numbering;
    LIST(const uint32_t *) rows; /* by subset; NULL until asked for */
    uint64_t *reached[SIDE_COUNT];
    uint32_t *key;
};

struct subsets *emtb_subsets(const struct automaton *positions);

struct subset emtb_subset(const struct subsets *subsets, uint32_t number);

/* For each letter, the subset that it leads to. */
const uint32_t *emtb_subset_row(struct subsets *subsets, uint32_t number);

static inline bool reads_letter(const struct subsets *subsets, size_t position, size_t letter)
{
    const uint32_t set = node_of_position(subsets->automaton->pattern, position)->set;
    return bit_test(symbols_of_set(&subsets->alphabet, set), subsets->letters.items[letter].symbol);
}

#endif
