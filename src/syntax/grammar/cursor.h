/* A place in a pattern's text, and the small steps that every part of the parser takes from it. */
#ifndef EMTB_SYNTAX_GRAMMAR_CURSOR_H
#define EMTB_SYNTAX_GRAMMAR_CURSOR_H

#include <string.h>

#include "base/arena.h"
#include "unicode/utf8.h"

enum {
    END_OF_PATTERN = -1
};

/* What the flags in (?imnsxJU) set. */
enum mode {
    MODE_CASELESS = 1 << 0,
    MODE_MULTILINE = 1 << 1,
    MODE_NO_CAPTURE = 1 << 2, /* by a group without a name */
    MODE_DOT_ALL = 1 << 3,
    MODE_SPACED = 1 << 4,          /* white space and comments after # do not count */
    MODE_SPACED_BRACKETS = 1 << 5, /* nor do blanks in brackets */
    MODE_REPEATED_NAMES = 1 << 6,
    MODE_UNGREEDY = 1 << 7
};

struct name {
    const char *text;
    size_t length;
};

struct cursor {
    const char *text; /* in UTF-8 mode, known to be valid */
    size_t length;
    size_t at;
    emtb_dialect dialect;
    bool utf8;
    bool quoting;   /* between \Q and \E */
    unsigned modes; /* an OR of enum mode */
    struct failure *failure;
};

#define MALFORMED(cursor, offset, ...)                                                             \
    emtb_fail((cursor)->failure, EMTB_ERROR_SYNTAX, offset, __VA_ARGS__)
#define UNSUPPORTED(cursor, offset, ...)                                                           \
    emtb_fail((cursor)->failure, EMTB_ERROR_UNSUPPORTED, offset, __VA_ARGS__)

static inline bool is_perl(const struct cursor *cursor)
{
    return cursor->dialect == EMTB_DIALECT_PERL;
}

/* The default dialect has those of Perl's forms that mean nothing else to grep -E. */
static inline bool has_perl_forms(const struct cursor *cursor)
{
    return cursor->dialect == EMTB_DIALECT_DEFAULT || is_perl(cursor);
}

/* The byte that far ahead, or END_OF_PATTERN. */
static inline int peek(const struct cursor *cursor, size_t ahead)
{
    const size_t at = cursor->at + ahead;
    return at < cursor->length ? (uint8_t)cursor->text[at] : END_OF_PATTERN;
}

static inline bool at_end(const struct cursor *cursor)
{
    return cursor->at == cursor->length;
}

static inline bool sees(const struct cursor *cursor, const char *string)
{
    for (size_t i = 0; string[i]; i++)
        if (peek(cursor, i) != (uint8_t)string[i])
            return false;
    return true;
}

static inline bool skip(struct cursor *cursor, const char *string)
{
    if (!sees(cursor, string))
        return false;
    cursor->at += strlen(string);
    return true;
}

/* One of ( ) | + ? { }, which the basic dialect writes after a backslash. */
static inline bool sees_operator(const struct cursor *cursor, char symbol)
{
    if (cursor->dialect == EMTB_DIALECT_BASIC)
        return peek(cursor, 0) == '\\' && peek(cursor, 1) == symbol;
    return peek(cursor, 0) == symbol && !cursor->quoting;
}

static inline bool skip_operator(struct cursor *cursor, char symbol)
{
    if (!sees_operator(cursor, symbol))
        return false;
    cursor->at += cursor->dialect == EMTB_DIALECT_BASIC ? 2 : 1;
    return true;
}

/* The cursor is not at the end. */
static inline uint32_t read_character(struct cursor *cursor)
{
    const struct character character =
        decode_character(cursor->text + cursor->at, cursor->length - cursor->at, cursor->utf8);
    cursor->at += character.length;
    return character.code;
}

static inline bool is_digit(int byte)
{
    return byte >= '0' && byte <= '9';
}

static inline bool is_letter(int byte)
{
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
}

/* Reads decimal digits, if there are any. A number above INT32_MAX reads as that. */
static inline bool read_number(struct cursor *cursor, uint32_t *number)
{
    const size_t start = cursor->at;
    uint64_t value = 0;
    for (; is_digit(peek(cursor, 0)); cursor->at++) {
        value = value * 10 + (uint64_t)(peek(cursor, 0) - '0');
        value = value < INT32_MAX ? value : INT32_MAX;
    }
    *number = (uint32_t)value;
    return cursor->at > start;
}

/* Skips each \Q and \E that is next, and notes whether the text after them is quoted. */
void emtb_skip_quote_marks(struct cursor *cursor);
/* Skips those, comments, and white space that does not count. */
void emtb_skip_ignored(struct cursor *cursor);

/* Reads a group's name and its closer. */
struct name emtb_read_name(struct cursor *cursor, const char *closer);

#endif
