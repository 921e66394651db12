/* Random patterns, and texts that are likely to match them. */
#ifndef EMTB_TESTS_SUPPORT_GENERATE_H
#define EMTB_TESTS_SUPPORT_GENERATE_H

#include "support/random.h"
#include "support/text.h"
#include "syntax/tree.h"

/* With none of these, a pattern has a, b, c, space, groups, unions, *, + and ?. */
enum feature {
    WITH_MARKS = 1 << 0, /* tildes and bars, in all three forms */
    WITH_ASSERTIONS = 1 << 1,
    WITH_COUNTS = 1 << 2, /* up to 4 */
    WITH_CLASSES = 1 << 3,
    WITH_NON_ASCII = 1 << 4,
    WITH_STRINGS = 1 << 5,     /* runs of rarer letters, such as filters look for */
    WITH_LONG_COUNTS = 1 << 6, /* up to 300, of one set */
    WITH_ODDITIES = 1 << 7,    /* empty branches, (?i:...), CR, LF, NUL, Unicode properties */
    WITH_ALL = (1 << 8) - 1,   /* that a plain tree has */
    WITH_LOOKAROUND = 1 << 8,  /* and \K, and Perl's anchors and flags */
    WITH_REFERENCES = 1 << 9,
    WITH_ATOMICS = 1 << 10,      /* if in Perl's dialect */
    WITH_EMPTY_ROUNDS = 1 << 11, /* many repeats of what can be empty */
    IN_PERL = 1 << 12,           /* with lazy and possessive repeats; else in the default dialect */
    FIXED_LOOKBEHIND = 1 << 13   /* as PCRE2 needs */
};

/* Appends a pattern of about that many atoms. features is an OR of the above. It is well formed,
 * but may be refused if it has both tildes or bars and anything past WITH_ALL. */
void random_pattern(struct random *random, unsigned features, size_t atoms, struct text *pattern);

/* What a text holds besides a, b, c and space, and whatever its pattern needs. */
enum noise {
    NOISE_PLAIN,
    NOISE_ASCII,
    NOISE_UNICODE,
    NOISE_INVALID, /* stray bytes, NUL and CR too */
    NOISE_KINDS
};

/* These append, and add no LF unless the pattern names one. */

/* So many characters. */
void random_noise(struct random *random, enum noise noise, size_t count, struct text *text);
/* A word of the tree if its assertions and bars allow. A loop goes round at most so many times. */
void random_word(struct random *random, const struct tree *tree, enum noise noise, size_t rounds,
                 struct text *text);
/* A few words of the tree, some of them damaged, among a little noise. */
void random_subject(struct random *random, const struct tree *tree, enum noise noise,
                    struct text *text);

#endif
