#include "syntax/grammar/cursor.h"

void emtb_skip_quote_marks(struct cursor *cursor)
{
    while (has_perl_forms(cursor)) {
        if (skip(cursor, "\\E"))
            cursor->quoting = false;
        else if (!cursor->quoting && skip(cursor, "\\Q"))
            cursor->quoting = true;
        else
            return;
    }
}

/* Unicode's Pattern_White_Space. */
static bool skip_white_space(struct cursor *cursor)
{
    struct cursor past = *cursor;
    const uint32_t code = read_character(&past);
    const bool white = code == ' ' || (code >= '\t' && code <= '\r') || code == 0x85 ||
                       code == 0x200E || code == 0x200F || code == 0x2028 || code == 0x2029;
    if (white)
        cursor->at = past.at;
    return white;
}

/* Goes to the end if the byte is not there. */
static bool skip_past(struct cursor *cursor, char byte)
{
    const char *found = memchr(cursor->text + cursor->at, byte, cursor->length - cursor->at);
    cursor->at = found ? (size_t)(found - cursor->text) + 1 : cursor->length;
    return found != NULL;
}

void emtb_skip_ignored(struct cursor *cursor)
{
    const bool spaced = cursor->modes & MODE_SPACED;
    while (has_perl_forms(cursor)) {
        emtb_skip_quote_marks(cursor);
        const size_t start = cursor->at;
        if (cursor->quoting || at_end(cursor))
            return;
        if (skip(cursor, "(?#")) {
            if (!skip_past(cursor, ')'))
                MALFORMED(cursor, start, "unmatched (?#, which ) should close");
        } else if (spaced && sees(cursor, "#")) {
            (void)skip_past(cursor, '\n');
        } else if (!spaced || !skip_white_space(cursor)) {
            return;
        }
    }
}

struct name emtb_read_name(struct cursor *cursor, const char *closer)
{
    const size_t start = cursor->at;
    while (is_letter(peek(cursor, 0)) || peek(cursor, 0) == '_' ||
           (cursor->at > start && is_digit(peek(cursor, 0))))
        cursor->at++;
    const struct name name = {cursor->text + start, cursor->at - start};
    if (name.length == 0 || !skip(cursor, closer))
        MALFORMED(cursor, cursor->at,
                  "a group's name is a letter or _, then letters, digits or _, and ends with %s",
                  closer);
    return name;
}
