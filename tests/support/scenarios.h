/* Random comparisons of engines with the naive matcher, each aimed at one kind of fault. */
#ifndef EMTB_TESTS_SUPPORT_SCENARIOS_H
#define EMTB_TESTS_SUPPORT_SCENARIOS_H

#include "support/compare.h"

enum scenario {
    SHORT_LINES,     /* every operator, flag and null rule */
    ACROSS_EDGES,    /* matches that lie across the edges of words, vectors and blocks */
    MANY_POSITIONS,  /* as many as fill some words exactly, one more and one fewer */
    LONG_COUNTS,     /* counted repeats of a set, on runs about as long as their bounds */
    BLOCK_CARRIES,   /* all that the stream kernel takes from one block to the next */
    MANY_CHARACTERS, /* more different ones than a byte can number */
    LONG_CYCLES,     /* that go round for longer than a block */
    STRING_LISTS,    /* from one string to thousands */
    LARGE_BUFFERS,   /* in which a filter's candidates are by turns rare and everywhere */
    FULL_TREES,      /* lookaround, references and Perl's order, under tildes and every flag */
    FULL_TREES_ACROSS_EDGES,
    LONG_LOOKAROUND, /* that sees further than a block */
    MIXED_LISTS,     /* of strings, plain patterns and the rest */
    RULE_LISTS,      /* dozens of patterns, most with a literal to wake them */
    MANY_SUBJECTS,   /* enough for one matcher to change its ways */
    DENSE_MATCHES,   /* one close upon another, as a lexer has them */
    SCENARIOS
};

/* Whether the engines get all the scenario's rounds right. It stops at the first that differs. */
bool play(enum scenario scenario, const struct engines *engines);

#endif
