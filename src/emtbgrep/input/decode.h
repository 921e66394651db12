/* Byte-order marks, and conversion to UTF-8. */
#ifndef EMTBGREP_INPUT_DECODE_H
#define EMTBGREP_INPUT_DECODE_H

#include <iconv.h>
#include <stdbool.h>
#include <stddef.h>

struct mark {
    const char *bytes;
    size_t length;
    const char *encoding; /* NULL for UTF-8, which needs no conversion */
};

/* The mark that starts the text, or NULL. */
const struct mark *find_mark(const char *text, size_t length);
/* Whether more text could change the answer of find_mark. */
bool may_become_mark(const char *text, size_t length);

struct decoder {
    const char *encoding;
    iconv_t converter;
    size_t unit; /* bytes in a code unit, or 0 if not yet needed */
};

/* Output space in which the decoder always makes progress. */
#define DECODER_ROOM 64

/* Returns false, with errno set, if iconv cannot convert from the encoding. */
bool decoder_open(struct decoder *decoder, const char *encoding);
void decoder_close(struct decoder *decoder);
/* Converts from *input, advancing it, and returns the bytes written; 0 means that it needs more
 * input. What is malformed becomes U+FFFD, and so does a character cut short by the end of the
 * final input. */
size_t decoder_convert(struct decoder *decoder, char **input, size_t *input_length, bool final,
                       char *output, size_t room);

#endif
