/* Input: bytes that pick an encoding, a chunk size and the room for output; then a text. It goes
 * through the library's UTF-8 decoder and through emtbgrep's conversion to UTF-8. */
#include <string.h>

#include "base/bits.h"
#include "cli/encoding/decode.h"
#include "cli/encoding/mark.h"
#include "fuzz/fuzz.h"
#include "support/text.h"

enum {
    HEADER_BYTES = 3,
    REPLACEMENT = 0xFFFD
};

/* The character by the definition: the one scalar value whose encoding starts the text. */
static struct character decode_plainly(const uint8_t *text, size_t length)
{
    uint32_t payload = 0;
    for (uint32_t size = 1; size <= smaller(length, MAX_UTF8_LENGTH); size++) {
        payload = size == 1 ? 0 : payload << 6 | (text[size - 1] & 0x3FU);
        const uint32_t lead = size == 1 ? text[0] : text[0] & 0x7FU >> size;
        const uint32_t code = lead << (6 * (size - 1)) | payload;
        uint8_t encoded[MAX_UTF8_LENGTH];
        if (code <= MAX_CODE_POINT && (code < 0xD800 || code > 0xDFFF) &&
            utf8_encode(code, encoded) == size && memcmp(encoded, text, size) == 0)
            return (struct character){code, size};
    }
    return (struct character){INVALID_BYTE, 1};
}

/* Returns whether the text is valid. */
static bool check_utf8(const uint8_t *text, size_t length)
{
    bool valid = true;
    for (size_t at = 0; at < length;) {
        const struct character expected = decode_plainly(text + at, length - at);
        const struct character forwards = utf8_decode(text + at, length - at);
        at += expected.length;
        const struct character backwards = utf8_decode_last(text, at);
        REQUIRE(forwards.code == expected.code && forwards.length == expected.length);
        REQUIRE(backwards.code == expected.code && backwards.length == expected.length);
        valid &= expected.code != INVALID_BYTE;
    }
    return valid;
}

static struct text convert(const char *encoding, const uint8_t *text, size_t length, size_t chunk,
                           size_t room)
{
    struct decoder decoder;
    REQUIRE(decoder_open(&decoder, encoding));
    char *copy = memcpy(must_reallocate(NULL, length), text, length);
    char *output = must_reallocate(NULL, room);
    struct text converted = {0};
    text_clear(&converted);
    char *input = copy;
    size_t waiting = 0;
    for (size_t arrived = 0; arrived < length;) {
        const size_t size = smaller(chunk, length - arrived);
        arrived += size;
        waiting += size;
        for (size_t written = 1; written > 0;) {
            written = decoder_convert(&decoder, &input, &waiting, arrived == length, output, room);
            text_add_bytes(&converted, output, written);
        }
    }
    REQUIRE(waiting == 0 && input == copy + length);
    free(output);
    free(copy);
    decoder_close(&decoder);
    return converted;
}

static struct text convert_utf16_plainly(const uint8_t *text, size_t length, size_t high_byte)
{
    struct text converted = {0};
    text_clear(&converted);
    for (size_t at = 0; at < length; at += 2) {
        uint32_t units[2] = {REPLACEMENT, 0};
        for (size_t i = 0; i < 2 && at + 2 * i + 1 < length; i++)
            units[i] =
                (uint32_t)text[at + 2 * i + high_byte] << 8 | text[at + 2 * i + 1 - high_byte];
        uint32_t code = units[0] >> 11 == 0xD800 >> 11 ? REPLACEMENT : units[0];
        if (units[0] >> 10 == 0xD800 >> 10 && units[1] >> 10 == 0xDC00 >> 10) {
            code = 0x10000 + ((units[0] & 0x3FF) << 10 | (units[1] & 0x3FF));
            at += 2;
        }
        uint8_t encoded[MAX_UTF8_LENGTH];
        text_add_bytes(&converted, (const char *)encoded, utf8_encode(code, encoded));
    }
    return converted;
}

/* Frees the other. */
static void require_same(const struct text *text, struct text other)
{
    REQUIRE(text->length == other.length && memcmp(text->bytes, other.bytes, other.length) == 0);
    text_free(&other);
}

static size_t count_line_feeds(const char *text, size_t length)
{
    size_t count = 0;
    for (size_t at = 0; at < length; at++)
        count += text[at] == '\n';
    return count;
}

/* Once no more is wanted, more could only cast doubt on a mark, and not show another. */
static void check_marks(const char *text, size_t length, char line_end)
{
    size_t enough = 0;
    while (enough < length && mark_needs_more(text, enough, line_end))
        enough++;
    REQUIRE(starts_like_mark(text, enough) == starts_like_mark(text, length));
    const struct mark *mark = find_mark(text, length, line_end);
    REQUIRE(!mark || (mark->length <= length && memcmp(text, mark->bytes, mark->length) == 0));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* The first two are also converted plainly. From ASCII_LINE_ENDS on, lines end as in ASCII. */
    static const char *const encodings[] = {
        "UTF-16BE",      "UTF-16LE",       "UTF-16",         "UTF-32LE",     "UTF-32BE",
        "UCS-4",         "UTF-7",          "IBM930",         "UTF-8",        "CP1252",
        "CP1255",        "CP1258",         "KOI8-R",         "TSCII",        "ISO_6937",
        "SHIFT_JIS",     "SHIFT_JISX0213", "EUC-JP",         "EUC-JISX0213", "EUC-KR",
        "CP949",         "EUC-TW",         "BIG5-HKSCS",     "GB18030",      "ISO-2022-JP",
        "ISO-2022-JP-3", "ISO-2022-KR",    "ISO-2022-CN-EXT"};
    enum {
        ASCII_LINE_ENDS = 8
    };
    if (size < HEADER_BYTES)
        return 0;
    const uint8_t *text = data + HEADER_BYTES;
    const size_t length = size - HEADER_BYTES;
    check_utf8(text, length);
    check_marks((const char *)text, length, data[2] % 2 ? '\n' : '\0');

    const size_t choice = data[0] % COUNT_OF(encodings);
    struct text whole =
        convert(encodings[choice], text, length, SIZE_MAX, 16 * length + DECODER_ROOM);
    REQUIRE(check_utf8((const uint8_t *)whole.bytes, whole.length));
    require_same(&whole,
                 convert(encodings[choice], text, length, data[1] + 1U, DECODER_ROOM + data[2]));
    if (choice < 2)
        require_same(&whole, convert_utf16_plainly(text, length, choice));
    if (choice >= ASCII_LINE_ENDS)
        REQUIRE(count_line_feeds(whole.bytes, whole.length) ==
                count_line_feeds((const char *)text, length));
    text_free(&whole);
    return 0;
}
