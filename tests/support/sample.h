/* A random pattern with its naive matcher and subjects to try on it. */
#ifndef EMTB_TESTS_SUPPORT_SAMPLE_H
#define EMTB_TESTS_SUPPORT_SAMPLE_H

#include "support/generate.h"
#include "support/naive.h"

enum {
    RULE_COUNT = EMTB_NULL_ENDS + 1,
    SUBJECT_COUNT = 120
};

struct sample {
    struct text pattern;
    emtb_options options;
    struct naive *naive;
    struct text subjects[SUBJECT_COUNT]; /* valid UTF-8, unless the flags have EMTB_BYTES */
};

emtb_options options_of(emtb_null_rule rule, unsigned flags);

/* The rule is drawn at random too. */
struct sample sample_new(struct random *random, unsigned features, size_t most_atoms,
                         unsigned flags);
void sample_free(struct sample *sample);

/* The word with that number, of those over the letters in order of length. */
void add_numbered_word(struct text *text, const char *letters, size_t number);

/* For Criterion's messages. */
#define SAMPLE_FORMAT "%s (rule %s, flags %#x)"
#define SAMPLE_ARGUMENTS(sample)                                                                   \
    (sample)->pattern.bytes, emtb_null_rule_name((sample)->options.null_rule),                     \
        (sample)->options.flags

#endif
