#include "syntax/grammar/escape.h"

/* At least 16 for what is no digit. */
static uint32_t digit_value(int byte)
{
    if (is_digit(byte))
        return (uint32_t)(byte - '0');
    return is_letter(byte) ? (uint32_t)((byte | ('a' - 'A')) - 'a' + 10) : UINT32_MAX;
}

/* Reads at most so many digits, and returns whether there were at least so many. */
static bool read_digits(struct cursor *cursor, uint32_t radix, size_t least, size_t most,
                        uint32_t *code)
{
    size_t digits = 0;
    for (*code = 0; digits < most && digit_value(peek(cursor, 0)) < radix; digits++, cursor->at++)
        if (*code <= MAX_CODE_POINT)
            *code = *code * radix + digit_value(peek(cursor, 0));
    return digits >= least;
}

static bool read_digits_and_brace(struct cursor *cursor, uint32_t radix, uint32_t *code)
{
    return read_digits(cursor, radix, 1, SIZE_MAX, code) && skip(cursor, "}");
}

static struct member coded_member(const struct cursor *cursor, size_t start, uint32_t code)
{
    if (!cursor->utf8 && code > UINT8_MAX)
        MALFORMED(cursor, start, "the code is above FF, and in byte mode a character is one byte");
    if (code > MAX_CODE_POINT)
        MALFORMED(cursor, start, "the code is above 10FFFF, the last code point");
    if (code >= FIRST_SURROGATE && code <= LAST_SURROGATE)
        MALFORMED(cursor, start, "the code is that of a surrogate, which UTF-8 cannot hold");
    return character_member(code);
}

/* Reads HH or {H...}. Perl makes do with fewer than two digits. */
static struct member read_hex(struct cursor *cursor, size_t start)
{
    uint32_t code = 0;
    if (skip(cursor, "{") ? !read_digits_and_brace(cursor, 16, &code)
                          : !read_digits(cursor, 16, is_perl(cursor) ? 0 : 2, 2, &code))
        MALFORMED(cursor, start, "\\x takes two hexadecimal digits, or any number in braces");
    return coded_member(cursor, start, code);
}

static struct member read_braced_octal(struct cursor *cursor, size_t start)
{
    uint32_t code = 0;
    if (!skip(cursor, "{") || !read_digits_and_brace(cursor, 8, &code))
        MALFORMED(cursor, start, "\\o takes octal digits in braces, as in \\o{33}");
    return coded_member(cursor, start, code);
}

static struct member read_bare_octal(struct cursor *cursor, size_t start)
{
    uint32_t code = 0;
    cursor->at = start + 1;
    (void)read_digits(cursor, 8, 1, 3, &code);
    return coded_member(cursor, start, code);
}

/* Reads {U+H...}. */
static struct member read_named(struct cursor *cursor, size_t start)
{
    uint32_t code = 0;
    if (!sees(cursor, "{"))
        MALFORMED(cursor, start, "\\N cannot stand in brackets");
    if (!skip(cursor, "{U+") || !read_digits_and_brace(cursor, 16, &code) || !cursor->utf8)
        UNSUPPORTED(cursor, start,
                    "\\N{name} is not supported, but for \\N{U+20AC} and its like in UTF-8 mode");
    return coded_member(cursor, start, code);
}

static struct member read_control(struct cursor *cursor, size_t start)
{
    const int byte = peek(cursor, 0);
    if (byte < ' ' || byte > '~')
        MALFORMED(cursor, start, "\\c takes a printable ASCII character, as in \\cM");
    cursor->at++;
    return character_member((uint32_t)(is_letter(byte) ? byte & ~('a' - 'A') : byte) ^ 0x40U);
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
    if (!emtb_find_property(name, length, is_perl(cursor), &id))
        MALFORMED(cursor, start,
                  "no general category, script or supported binary property has this name");
    cursor->at += braced ? length + 1 : length;
    return class_member(id, negated);
}

/* The escapes by letter or digit that GNU's dialects lack. */
static struct member read_perl_escape(struct cursor *cursor, size_t start, int letter)
{
    switch (letter) {
    case 'd':
    case 'D':
        return class_member(CLASS_DIGIT, letter == 'D');
    case 'h':
    case 'H':
        return class_member(CLASS_HORIZONTAL, letter == 'H');
    case 'p':
    case 'P':
        return read_property(cursor, start, letter == 'P');
    case 'x':
        return read_hex(cursor, start);
    case 'o':
        return read_braced_octal(cursor, start);
    case 'N':
        return read_named(cursor, start);
    case 'c':
        return read_control(cursor, start);
    case 'a':
        return character_member('\a');
    case 'e':
        return character_member(0x1B);
    case 't':
        return character_member('\t');
    case 'n':
        return character_member('\n');
    case 'v':
        return is_perl(cursor) ? class_member(CLASS_VERTICAL, false) : character_member('\v');
    case 'V':
        return class_member(CLASS_VERTICAL, true);
    case 'f':
        return character_member('\f');
    case 'r':
        return character_member('\r');
    case 'A':
    case 'b':
    case 'B':
    case 'K':
    case 'z':
    case 'Z':
        MALFORMED(cursor, start, "\\%c is an assertion and cannot stand in brackets", letter);
    case 'g':
    case 'k':
    case 'R':
        MALFORMED(cursor, start, "\\%c cannot stand in brackets", letter);
    case 'C':
        UNSUPPORTED(cursor, start, "\\C, one byte of a character, is not supported");
    case 'G':
        UNSUPPORTED(cursor, start, "\\G, the end of the match before, is not supported");
    case 'X':
        UNSUPPORTED(cursor, start, "\\X, a grapheme cluster, is not supported");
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
        return class_member(word_class(cursor->dialect), byte == 'W');
    if (byte == 's' || byte == 'S')
        return class_member(CLASS_SPACE, byte == 'S');
    if (!has_perl_forms(cursor))
        return character_member(code);
    if (byte >= '0' && byte <= '7')
        return read_bare_octal(cursor, start);
    if (byte == 'b' && is_perl(cursor))
        return character_member('\b');
    return is_letter(byte) ? read_perl_escape(cursor, start, byte) : character_member(code);
}
