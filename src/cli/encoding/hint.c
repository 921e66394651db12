#include "cli/encoding/hint.h"

#include <string.h>

#include "cli/characters.h"
#include "cli/encoding/mark.h"

#define UTF16_SAMPLE_SIZE 1024
#define LINE_END_SAMPLE_SIZE ((size_t)64 << 10)

/* Text in UTF-16 has no control characters but white space, and some ASCII, if only its line
 * ends. Against it speak the units that other readings would give: in the wrong byte order that
 * ASCII has a low byte of zero, and text in single bytes has newlines with no zero beside them. */
static bool looks_like_utf16(const char *text, size_t length, size_t low_byte)
{
    size_t ascii = 0;
    size_t against = 0;
    bool has_line = false;
    for (size_t at = 0; at + 1 < length; at += 2) {
        unsigned char low = (unsigned char)text[at + low_byte];
        unsigned char high = (unsigned char)text[at + 1 - low_byte];
        if (high == 0 && low < ' ' && (low < '\t' || low > '\r'))
            return false;
        ascii += high == 0 && low < 0x80;
        against += low == 0 || (low == '\n' && high != 0);
        has_line |= high == 0 && low == '\n';
    }
    return ascii > against + 1 && (has_line || ascii > length / 4 + 1);
}

const char *utf16_hint(const char *text, size_t length)
{
    if (length > UTF16_SAMPLE_SIZE)
        length = UTF16_SAMPLE_SIZE;
    if (starts_like_mark(text, length))
        return "starts like a byte-order mark but does not go on as text, so is searched as "
               "bytes; see --encoding";
    if (length == 0 || !memchr(text, '\0', length))
        return NULL;
    if (looks_like_utf16(text, length, 0))
        return "looks like UTF-16 without a byte-order mark; try --encoding=UTF-16LE";
    if (looks_like_utf16(text, length, 1))
        return "looks like UTF-16 without a byte-order mark; try --encoding=UTF-16BE";
    return NULL;
}

const char *line_end_hint(const char *text, size_t length)
{
    if (length > LINE_END_SAMPLE_SIZE)
        length = LINE_END_SAMPLE_SIZE;
    if (memchr(text, '\n', length) || !memchr(text, '\r', length - 1) || memchr(text, '\0', length))
        return NULL;
    return "lines end in CR alone, so it is searched as one line; convert it with tr '\\r' '\\n'";
}

void utf8_sample_feed(struct utf8_sample *sample, const char *text, size_t length)
{
    for (size_t at = 0; sample->wanted > 0; sample->wanted--) {
        at += cli_ascii_length(text + at, length - at);
        if (at == length)
            return;
        size_t step = cli_character_length(text + at, length - at);
        sample->valid += step > 0;
        sample->malformed += step == 0;
        at += step ? step : 1;
    }
}

const char *utf8_sample_hint(const struct utf8_sample *sample, bool lenient)
{
    if (sample->malformed <= (lenient ? sample->valid : 0))
        return NULL;
    return "not UTF-8, so non-ASCII characters may not match; name its encoding, as in "
           "--encoding=latin1";
}
