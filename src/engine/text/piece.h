/* Part of a text in which matches are sought. Conditions see the text outside it. */
#ifndef EMTB_ENGINE_TEXT_PIECE_H
#define EMTB_ENGINE_TEXT_PIECE_H

#include "base/bits.h"

struct piece {
    const uint8_t *text;
    size_t length;
    size_t from; /* both on the edge of a character */
    size_t to;
    bool is_subject; /* otherwise the text is lines, and no match leaves its line */
};

#endif
