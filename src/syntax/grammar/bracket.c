#include "syntax/grammar/bracket.h"

struct element {
    struct member member;
    bool bounds_range; /* it may be either end of one */
};

static struct element class_named(const struct cursor *cursor, size_t start, struct cursor *name)
{
    const bool extras = has_perl_forms(cursor);
    const bool negated = extras && skip(name, "^");
    const size_t length = name->length - name->at;
    class_id id = 0;
    if (extras && length == strlen("ascii") && sees(name, "ascii"))
        id = CLASS_ASCII;
    else if (extras && length == strlen("word") && sees(name, "word"))
        id = CLASS_UNICODE_WORD;
    else if (extras && length == 1 && (sees(name, "<") || sees(name, ">")))
        UNSUPPORTED(cursor, start, "[[:<:]] and [[:>:]] are not supported; use \\b");
    else if (!emtb_find_posix_class(name->text + name->at, length, &id))
        MALFORMED(cursor, start,
                  "unknown class; the names are alnum, alpha, %sblank, cntrl, digit, graph, "
                  "lower, print, punct, space, upper%s and xdigit",
                  extras ? "ascii, " : "", extras ? ", word" : "");
    return (struct element){class_member(id, negated), false};
}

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

    if (closer[0] == ':')
        return class_named(cursor, start, &inside);
    if (is_perl(cursor))
        UNSUPPORTED(cursor, start, "collating elements are not supported with -P");
    const bool empty = at_end(&inside);
    const uint32_t code = empty ? 0 : read_character(&inside);
    if (empty || !at_end(&inside))
        MALFORMED(cursor, start, "[%c and %s must enclose one character", closer[0], closer);
    return (struct element){character_member(code), closer[0] == '.'};
}

/* To Perl, an opening that nothing closes in time is ordinary characters. */
static bool sees_delimited(const struct cursor *cursor)
{
    if (!sees(cursor, "[:") && !sees(cursor, "[=") && !sees(cursor, "[."))
        return false;
    const int delimiter = peek(cursor, 1);
    for (size_t i = 2; is_perl(cursor); i++) {
        const int byte = peek(cursor, i);
        const int next = peek(cursor, i + 1);
        if (byte == '\\' && (next == ']' || next == '\\'))
            i++;
        else if (next == END_OF_PATTERN || byte == ']' || (byte == '[' && next == delimiter))
            return false;
        else if (byte == delimiter && next == ']')
            break;
    }
    return true;
}

static void skip_ignored(struct cursor *cursor)
{
    do
        emtb_skip_quote_marks(cursor);
    while ((cursor->modes & MODE_SPACED_BRACKETS) && !cursor->quoting &&
           (skip(cursor, " ") || skip(cursor, "\t")));
}

static bool sees_unquoted(const struct cursor *cursor, const char *string)
{
    return !cursor->quoting && sees(cursor, string);
}

static struct element read_element(struct cursor *cursor)
{
    if (!cursor->quoting && sees_delimited(cursor))
        return read_delimited(cursor);
    const bool escaped = has_perl_forms(cursor) && sees_unquoted(cursor, "\\");
    const struct member member =
        escaped ? emtb_read_escape(cursor) : character_member(read_character(cursor));
    return (struct element){member, member.kind == MEMBER_CHARACTER};
}

/* Skips a hyphen that has an element after it. */
static bool skip_range_hyphen(struct cursor *cursor)
{
    if (!sees_unquoted(cursor, "-"))
        return false;
    struct cursor past = *cursor;
    past.at++;
    skip_ignored(&past);
    if (at_end(&past) || sees_unquoted(&past, "]"))
        return false;
    *cursor = past;
    return true;
}

/* A class or a range has been read. Only Perl's forms let a hyphen after it be itself. */
static void check_hyphen_after(const struct cursor *cursor, const char *message)
{
    struct cursor past = *cursor;
    if (!is_perl(cursor) && skip_range_hyphen(&past) &&
        (!has_perl_forms(cursor) || sees(cursor, "--")))
        MALFORMED(cursor, cursor->at, "%s; for a hyphen, put it last", message);
}

/* Reads an element or a range. Returns whether it was one character, written as itself. */
static bool read_item(struct cursor *cursor, struct set_maker *maker)
{
    const size_t start = cursor->at;
    struct cursor plain = *cursor;
    (void)read_character(&plain);
    const struct element low = read_element(cursor);
    skip_ignored(cursor);
    const size_t hyphen = cursor->at;
    const bool is_class = low.member.kind != MEMBER_CHARACTER;
    if (is_class)
        check_hyphen_after(cursor, "a class cannot bound a range");
    if (is_class || !skip_range_hyphen(cursor)) {
        emtb_note_member(maker, low.member);
        return cursor->at == plain.at;
    }
    const struct element high = read_element(cursor);
    if (!low.bounds_range || !high.bounds_range)
        MALFORMED(cursor, hyphen, "a class cannot bound a range; for a hyphen, put it last");
    if (low.member.code > high.member.code)
        MALFORMED(cursor, start, "reversed range: its first character comes after its last");
    skip_ignored(cursor);
    check_hyphen_after(cursor, "a range cannot start another");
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

static _Noreturn void refuse_bare_class(const struct cursor *cursor, size_t start)
{
    MALFORMED(cursor, start, "a class goes inside brackets: [[:space:]], not [:space:]");
}

uint32_t emtb_read_bracket(struct cursor *cursor, struct set_maker *maker)
{
    const size_t start = cursor->at;
    if (is_perl(cursor) && sees_delimited(cursor))
        refuse_bare_class(cursor, start);
    cursor->at++;
    skip_ignored(cursor);
    const bool negated = !cursor->quoting && skip(cursor, "^");
    skip_ignored(cursor);
    const size_t first = cursor->at;
    bool all_plain = !is_perl(cursor);
    bool escapes_closer = false;
    do {
        if (at_end(cursor))
            MALFORMED(cursor, start, "unmatched [%s",
                      escapes_closer ? "; in brackets \\] is a ], and a backslash is \\\\" : "");
        escapes_closer |= has_perl_forms(cursor) && sees(cursor, "\\]");
        all_plain &= read_item(cursor, maker);
    } while (cursor->quoting || !skip(cursor, "]"));
    if (all_plain && resembles_class(cursor->text + first, cursor->at - 1 - first))
        refuse_bare_class(cursor, start);
    return emtb_make_set(maker, cursor, start, negated);
}
