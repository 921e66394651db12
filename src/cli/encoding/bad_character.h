/* Where a character that iconv refuses ends. iconv does not say, and skipping too little or too
 * much would garble the text that follows. */
#ifndef EMTB_CLI_ENCODING_BAD_CHARACTER_H
#define EMTB_CLI_ENCODING_BAD_CHARACTER_H

#include <iconv.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* What trying an encoding's converter on each byte shows. */
struct encoding_survey {
    size_t unit; /* bytes in a code unit; if there are several, the rest is not filled in */
    bool shifts; /* some bytes change the meaning of those that follow */
    bool multibyte;
    int line_feed; /* the byte, or -1 */
    /* The ASCII character that each byte is alone, or one of the enumeration below. */
    int16_t alone[UINT8_MAX + 1];
};

enum {
    BYTE_SHIFTS = -1,
    BYTE_LEADS = -2,
    BYTE_OTHER = -3
};

static inline bool converter_is_open(iconv_t converter)
{
    return (intptr_t)converter != -1;
}

/* Returns false, with errno set, if iconv cannot convert from the encoding. */
bool survey_encoding(struct encoding_survey *survey, const char *encoding);

/* The length of the character at which the converter has stopped, or 0 if that depends on text
 * yet to come; never on text beyond the line's end. Unless the encoding shifts, the converter must
 * hold nothing back. */
size_t bad_character_length(const struct encoding_survey *survey, iconv_t converter, char *text,
                            size_t length, bool final);

#endif
