/* UTF-8. A byte that is not part of a valid sequence is the one character INVALID_BYTE. */
#ifndef EMTB_UNICODE_UTF8_H
#define EMTB_UNICODE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    FIRST_SURROGATE = 0xD800,
    LAST_SURROGATE = 0xDFFF,
    BYTE_ORDER_MARK = 0xFEFF,
    MAX_CODE_POINT = 0x10FFFF,
    INVALID_BYTE = 0x110000,
    MAX_UTF8_LENGTH = 4
};

struct character {
    uint32_t code;
    uint32_t length;
};

static inline bool utf8_is_continuation(uint8_t byte)
{
    return (byte & 0xC0) == 0x80;
}

/* The first character of text; length is at least 1. */
static inline struct character utf8_decode(const uint8_t *text, size_t length)
{
    const struct character invalid = {INVALID_BYTE, 1};
    const uint32_t lead = text[0];
    if (lead < 0x80)
        return (struct character){lead, 1};
    if (lead < 0xC2 || length < 2 || !utf8_is_continuation(text[1]))
        return invalid;
    uint32_t code = (lead & 0x1F) << 6 | (text[1] & 0x3FU);
    if (lead < 0xE0)
        return (struct character){code, 2};
    if (length < 3 || !utf8_is_continuation(text[2]))
        return invalid;
    code = (code & 0x3FF) << 6 | (text[2] & 0x3FU);
    if (lead < 0xF0)
        return code < 0x800 || (code & 0xF800) == 0xD800 ? invalid : (struct character){code, 3};
    if (length < 4 || !utf8_is_continuation(text[3]))
        return invalid;
    code = code << 6 | (text[3] & 0x3FU);
    return code < 0x10000 || code > MAX_CODE_POINT ? invalid : (struct character){code, 4};
}

/* The last character of text, the same one that decoding forwards ends on; length is at least 1. */
static inline struct character utf8_decode_last(const uint8_t *text, size_t length)
{
    if (length >= 2 && text[length - 2] >= 0xC2 && text[length - 2] < 0xE0 &&
        utf8_is_continuation(text[length - 1]))
        return utf8_decode(text + length - 2, 2);
    size_t back = 1;
    while (back < MAX_UTF8_LENGTH && back < length && utf8_is_continuation(text[length - back]))
        back++;
    const struct character last = utf8_decode(text + length - back, back);
    return last.length == back ? last : (struct character){INVALID_BYTE, 1};
}

/* The first character of a text that is not empty. In byte mode that is its first byte. */
static inline struct character decode_character(const char *text, size_t length, bool utf8)
{
    const uint8_t *bytes = (const uint8_t *)text;
    return utf8 ? utf8_decode(bytes, length) : (struct character){*bytes, 1};
}

static inline size_t utf8_length(uint32_t code)
{
    return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

/* Returns the number of bytes written. */
static inline size_t utf8_encode(uint32_t code, uint8_t bytes[static MAX_UTF8_LENGTH])
{
    if (code < 0x80) {
        bytes[0] = (uint8_t)code;
        return 1;
    }
    const size_t length = utf8_length(code);
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        bytes[i] = (uint8_t)(0x80 | (code & 0x3F));
    bytes[0] = (uint8_t)(0xFF00U >> length | code);
    return length;
}

#endif
