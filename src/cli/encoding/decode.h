/* Conversion to UTF-8. A character that cannot be decoded becomes U+FFFD and spoils nothing else:
 * neither the text after it nor the end of its line. */
#ifndef EMTB_CLI_ENCODING_DECODE_H
#define EMTB_CLI_ENCODING_DECODE_H

#include "cli/encoding/bad_character.h"

enum decoder_kind {
    DECODER_ICONV,
    DECODER_UTF16LE,
    DECODER_UTF16BE
};

struct decoder {
    enum decoder_kind kind;
    const char *encoding;
    iconv_t converter;
    bool surveyed; /* at the first bad character */
    struct encoding_survey survey;
    bool replaced;     /* the character at which the converter stopped has its U+FFFD */
    bool shift_unsure; /* since a bad character in this line */
};

/* Output space in which the decoder always makes progress. */
#define DECODER_ROOM 512

/* Returns false, with errno set, if iconv cannot convert from the encoding. */
bool decoder_open(struct decoder *decoder, const char *encoding);
void decoder_close(struct decoder *decoder);
/* Converts from *input, advancing it, and returns the bytes written; 0 means that it needs more
 * input. A character cut short by the end of the final input is a bad one. The text that results
 * does not depend on how the input and the output are cut up. */
size_t decoder_convert(struct decoder *decoder, char **input, size_t *input_length, bool final,
                       char *output, size_t room);

#endif
