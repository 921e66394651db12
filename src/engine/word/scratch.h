/* What the word kernel works in. */
#ifndef EMTB_ENGINE_WORD_SCRATCH_H
#define EMTB_ENGINE_WORD_SCRATCH_H

#include "base/bits.h"

/* For states of more than one word. */
struct word_scratch {
    uint64_t *state;
    uint64_t *moved; /* with hubs; all zeros between steps */
};

/* Part of a subject, from and to the edge of a character, with what a backward pass learns of it.
 * Both arrays are indexed by offset from its beginning. */
struct stretch {
    const uint8_t *text;
    size_t length;
    size_t from;
    size_t to;
    uint64_t *live;  /* the positions that read the character there and go on to end a match */
    uint8_t *starts; /* 1 where a match starts; includes to */
};

#endif
