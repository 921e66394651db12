/* UTF-16 to UTF-8. It is the one encoding that large files often have, and iconv is slow at it. */
#ifndef EMTB_CLI_ENCODING_UTF16_H
#define EMTB_CLI_ENCODING_UTF16_H

#include <stdbool.h>
#include <stddef.h>

/* Converts from *input, advancing it, and returns the bytes written, for which it needs room for
 * twice the length. It leaves a character that is cut short, unless the input is final. What is
 * malformed becomes U+FFFD, and a last odd byte needs one more byte of room for that. */
typedef size_t utf16_converter(const char **input, size_t length, bool big_endian, bool final,
                               char *output);

utf16_converter utf16_convert;
/* The same without vectors. */
utf16_converter utf16_convert_plainly;

#endif
