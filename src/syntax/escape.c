#include "syntax/escape.h"

static int hex_value(int byte)
{
    if (is_digit(byte))
        return byte - '0';
    const int lower = byte | ('a' - 'A');
    return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

/* Reads HH or {H...}. */
static uint32_t read_hex(struct cursor *cursor, size_t start)
{
    const bool braced = skip(cursor, "{");
    uint32_t code = 0;
    size_t digits = 0;
    for (; (braced || digits < 2) && hex_value(peek(cursor, 0)) >= 0; digits++, cursor->at++)
        if (code <= MAX_CODE_POINT)
            code = code * 16 + (uint32_t)hex_value(peek(cursor, 0));
    if (braced ? digits == 0 || !skip(cursor, "}") : digits < 2)
        MALFORMED(cursor, start, "\\x takes two hexadecimal digits, or any number in braces");
    if (!cursor->utf8 && code > UINT8_MAX)
        MALFORMED(cursor, start, "\\x is above FF, and in byte mode a character is one byte");
    if (code > MAX_CODE_POINT)
        MALFORMED(cursor, start, "\\x is above 10FFFF, the last code point");
    if (code >= 0xD800 && code <= 0xDFFF)
        MALFORMED(cursor, start, "\\x names a surrogate, which UTF-8 cannot hold");
    return code;
}

/* Reads L, {name} or {^name}. */
static struct member read_property(struct cursor *cursor, size_t start, bool negated)
{
    const bool braced = skip(cursor, "{");
    if (braced && skip(cursor, "^"))
        negated = !negated;
    const char *name = cursor->text + cursor->at;
    const char *close = braced ? memchr(name, '}', cursor->length - cursor->at) : NULL;
    if (braced ? !close : !is_letter(peek(cursor, 0)))
        MALFORMED(cursor, start, "\\p and \\P take a name in braces, as in \\p{Lu} or \\p{Greek}");
    const size_t length = braced ? (size_t)(close - name) : 1;
    class_id id = 0;
    if (!emtb_find_property(name, length, &id))
        MALFORMED(cursor, start, "no general category or script has this name");
    cursor->at += braced ? length + 1 : length;
    return class_member(id, negated);
}

/* The escapes by letter or digit that only the default dialect has. */
static struct member read_extra(struct cursor *cursor, size_t start, int letter)
{
    switch (letter) {
    case 'd':
    case 'D':
        return class_member(CLASS_DIGIT, letter == 'D');
    case 'p':
    case 'P':
        return read_property(cursor, start, letter == 'P');
    case 'x':
        return character_member(read_hex(cursor, start));
    case 't':
        return character_member('\t');
    case 'n':
        return character_member('\n');
    case 'v':
        return character_member('\v');
    case 'f':
        return character_member('\f');
    case 'r':
        return character_member('\r');
    case 'b':
    case 'B':
        MALFORMED(cursor, start, "\\%c is an assertion and cannot stand in brackets", letter);
    case 'g':
    case 'k':
        UNSUPPORTED(cursor, start, "back-references (\\%c) are not supported", letter);
    case 'K':
        UNSUPPORTED(cursor, start, "\\K is not supported");
    default:
        MALFORMED(cursor, start, "unknown escape \\%c", letter);
    }
}

struct member emtb_read_escape(struct cursor *cursor)
{
    const size_t start = cursor->at++;
    const int byte = peek(cursor, 0);
    if (byte == END_OF_PATTERN)
        MALFORMED(cursor, start, "trailing backslash");
    const uint32_t code = read_character(cursor);
    if (byte == 'w' || byte == 'W')
        return class_member(CLASS_WORD, byte == 'W');
    if (byte == 's' || byte == 'S')
        return class_member(CLASS_SPACE, byte == 'S');
    if (byte >= '1' && byte <= '9')
        UNSUPPORTED(cursor, start, "back-references (\\%c) are not supported", byte);
    if (cursor->dialect == EMTB_DIALECT_DEFAULT && (is_letter(byte) || byte == '0'))
        return read_extra(cursor, start, byte);
    return character_member(code);
}
