/* The bytes in which the members of a set of characters are written. */
#ifndef EMTB_ENGINE_TEXT_SET_BYTES_H
#define EMTB_ENGINE_TEXT_SET_BYTES_H

#include "engine/vector/byte_tables.h"
#include "unicode/charset.h"

struct set_bytes {
    struct byte_set single; /* the members of one byte */
    struct byte_set first;  /* of any member */
    struct byte_set all;    /* and perhaps more outside ASCII */
};

struct set_bytes emtb_set_bytes(struct charset set, bool utf8);

#endif
