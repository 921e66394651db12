#include "syntax/bracket.h"

struct element {
    struct member member;
    bool bounds_range; /* it may be either end of one */
};

/* Reads [:name:], [=c=] or [.c.]. */
static struct element read_delimited(struct cursor *cursor)
{
    const size_t start = cursor->at;
    const char closer[] = {cursor->text[start + 1], ']', '\0'};
    struct cursor inside = *cursor;
    inside.at = start + 2;
    for (cursor->at = inside.at; !sees(cursor, closer); cursor->at++)
        if (at_end(cursor))
            MALFORMED(cursor, start, "unmatched [%c, which %s should close", closer[0], closer);
    inside.length = cursor->at;
    cursor->at += 2;

    if (closer[0] == ':') {
        class_id id = 0;
        if (!emtb_find_posix_class(inside.text + inside.at, inside.length - inside.at, &id))
            MALFORMED(cursor, start,
                      "unknown class; the names are alnum, alpha, blank, cntrl, digit, graph, "
                      "lower, print, punct, space, upper and xdigit");
        return (struct element){class_member(id, false), false};
    }
    const bool empty = at_end(&inside);
    const uint32_t code = empty ? 0 : read_character(&inside);
    if (empty || !at_end(&inside))
        MALFORMED(cursor, start, "[%c and %s must enclose one character", closer[0], closer);
    return (struct element){character_member(code), closer[0] == '.'};
}

static struct element read_element(struct cursor *cursor)
{
    if (sees(cursor, "[:") || sees(cursor, "[=") || sees(cursor, "[."))
        return read_delimited(cursor);
    const bool escaped = cursor->dialect == EMTB_DIALECT_DEFAULT && sees(cursor, "\\");
    const struct member member =
        escaped ? emtb_read_escape(cursor) : character_member(read_character(cursor));
    return (struct element){member, member.kind == MEMBER_CHARACTER};
}

static bool sees_range_hyphen(const struct cursor *cursor)
{
    return peek(cursor, 0) == '-' && peek(cursor, 1) != ']' && peek(cursor, 1) != END_OF_PATTERN;
}

/* Reads an element or a range. Returns whether it was one character, written as itself. */
static bool read_item(struct cursor *cursor, struct set_maker *maker)
{
    const size_t start = cursor->at;
    struct cursor plain = *cursor;
    (void)read_character(&plain);
    const struct element low = read_element(cursor);
    if (!sees_range_hyphen(cursor)) {
        emtb_note_member(maker, low.member);
        return cursor->at == plain.at;
    }
    const size_t hyphen = cursor->at++;
    const struct element high = read_element(cursor);
    if (!low.bounds_range || !high.bounds_range)
        MALFORMED(cursor, hyphen, "a class cannot bound a range; for a hyphen, put it last");
    if (low.member.code > high.member.code)
        MALFORMED(cursor, start, "reversed range: its first character comes after its last");
    if (sees_range_hyphen(cursor))
        MALFORMED(cursor, cursor->at, "a range cannot start another; for a hyphen, put it last");
    emtb_note_interval(maker, low.member.code, high.member.code);
    return false;
}

/* Whether plain characters look like a class that lacks its outer brackets, as :space: does. */
static bool resembles_class(const char *text, size_t length)
{
    size_t colons = 0;
    while (colons < length && text[colons] == ':')
        colons++;
    return colons > 0 && colons < length && text[length - 1] == ':';
}

uint32_t emtb_read_bracket(struct cursor *cursor, struct set_maker *maker, bool caseless)
{
    const size_t start = cursor->at++;
    const bool negated = skip(cursor, "^");
    const size_t first = cursor->at;
    bool all_plain = true;
    bool escapes_closer = false;
    do {
        if (at_end(cursor))
            MALFORMED(cursor, start, "unmatched [%s",
                      escapes_closer ? "; in brackets \\] is a ], and a backslash is \\\\" : "");
        escapes_closer |= cursor->dialect == EMTB_DIALECT_DEFAULT && sees(cursor, "\\]");
        all_plain &= read_item(cursor, maker);
    } while (!skip(cursor, "]"));
    if (all_plain && resembles_class(cursor->text + first, cursor->at - 1 - first))
        MALFORMED(cursor, start, "a class goes inside brackets: [[:space:]], not [:space:]");
    return emtb_make_set(maker, cursor, start, negated, caseless);
}
