#include "emtbgrep/input/decode.h"

#include <errno.h>
#include <stdint.h>
#include <string.h>

/* UTF-32LE comes before UTF-16LE, whose mark starts its own. */
static const struct mark marks[] = {
    {"\xEF\xBB\xBF", 3, NULL},   {"\xFF\xFE\0\0", 4, "UTF-32LE"}, {"\0\0\xFE\xFF", 4, "UTF-32BE"},
    {"\xFF\xFE", 2, "UTF-16LE"}, {"\xFE\xFF", 2, "UTF-16BE"},     {NULL, 0, NULL},
};

const struct mark *find_mark(const char *text, size_t length)
{
    for (const struct mark *mark = marks; mark->bytes; mark++)
        if (length >= mark->length && text[0] == mark->bytes[0] &&
            memcmp(text, mark->bytes, mark->length) == 0)
            return mark;
    return NULL;
}

bool may_become_mark(const char *text, size_t length)
{
    for (const struct mark *mark = marks; mark->bytes; mark++)
        if (length < mark->length && memcmp(text, mark->bytes, length) == 0)
            return true;
    return false;
}

static bool is_open(iconv_t converter)
{
    return (intptr_t)converter != -1;
}

bool decoder_open(struct decoder *decoder, const char *encoding)
{
    *decoder = (struct decoder){encoding, iconv_open("UTF-8", encoding), 0};
    return is_open(decoder->converter);
}

void decoder_close(struct decoder *decoder)
{
    (void)iconv_close(decoder->converter);
}

/* The size of a letter in the encoding. It is the second letter that tells, as a mark may come
 * with the first. */
static size_t measure_unit(const char *encoding)
{
    iconv_t encoder = iconv_open(encoding, "UTF-8");
    if (!is_open(encoder))
        return 1;
    size_t size = 0;
    for (int round = 0; round < 2; round++) {
        char letter = 'a';
        char encoded[DECODER_ROOM];
        size_t room = sizeof encoded;
        (void)iconv(encoder, &(char *){&letter}, &(size_t){1}, &(char *){encoded}, &room);
        size = sizeof encoded - room;
    }
    (void)iconv_close(encoder);
    return size ? size : 1;
}

size_t decoder_convert(struct decoder *decoder, char **input, size_t *input_length, bool final,
                       char *output, size_t room)
{
    static const char replacement[] = {'\xEF', '\xBF', '\xBD'};
    char *next = output;
    while (*input_length > 0 &&
           iconv(decoder->converter, input, input_length, &next, &room) == (size_t)-1) {
        if (errno == E2BIG || (errno == EINVAL && !final) || room < sizeof replacement)
            break;
        /* Skipping less than a whole unit would garble all that follows. */
        if (!decoder->unit)
            decoder->unit = measure_unit(decoder->encoding);
        size_t skipped = decoder->unit < *input_length ? decoder->unit : *input_length;
        *input += skipped;
        *input_length -= skipped;
        next = mempcpy(next, replacement, sizeof replacement);
        room -= sizeof replacement;
    }
    /* Some encodings hold a letter back in case an accent follows. */
    if (final && *input_length == 0)
        (void)iconv(decoder->converter, NULL, NULL, &next, &room);
    return (size_t)(next - output);
}
