#include "syntax/group.h"

#include <stdlib.h>

struct written_range {
    struct range range;
    size_t offset;
};

static emtb_mark read_mark(struct cursor *cursor)
{
    if (skip(cursor, "~"))
        return EMTB_MARK_TILDE;
    return skip(cursor, "_") ? EMTB_MARK_BAR : EMTB_MARK_NONE;
}

static void skip_spaces(struct cursor *cursor)
{
    while (peek(cursor, 0) == ' ')
        cursor->at++;
}

static uint32_t read_factor_number(struct cursor *cursor)
{
    skip_spaces(cursor);
    const size_t start = cursor->at;
    uint32_t number = 0;
    if (!read_number(cursor, &number))
        MALFORMED(cursor, start, "expected the number of a factor");
    if (number == 0)
        MALFORMED(cursor, start, "factors are counted from 1");
    skip_spaces(cursor);
    return number;
}

static struct written_range read_range(struct cursor *cursor)
{
    skip_spaces(cursor);
    const size_t start = cursor->at;
    struct range range = {.mark = read_mark(cursor)};
    if (range.mark == EMTB_MARK_NONE)
        MALFORMED(cursor, start, "expected a range: ~ for a tilde or _ for a bar, as in ~1-2");
    range.first = read_factor_number(cursor);
    range.last = skip(cursor, "-") ? read_factor_number(cursor) : range.first;
    if (range.first > range.last)
        MALFORMED(cursor, start, "reversed range: its first factor comes after its last");
    return (struct written_range){range, start};
}

static int compare_ranges(const void *a, const void *b)
{
    const struct written_range *left = a;
    const struct written_range *right = b;
    if (left->range.first != right->range.first)
        return left->range.first < right->range.first ? -1 : 1;
    if (left->range.last != right->range.last)
        return left->range.last < right->range.last ? -1 : 1;
    return (left->offset > right->offset) - (left->offset < right->offset);
}

/* The cursor is just past the {. */
static void read_range_list(struct cursor *cursor, struct arena *arena, struct opening *opening)
{
    skip_spaces(cursor);
    if (sees(cursor, "}"))
        MALFORMED(cursor, cursor->at, "the range list is empty");
    LIST(struct written_range) written = {0};
    do {
        const struct written_range next = read_range(cursor);
        if (next.range.last > opening->last_factor) {
            opening->last_factor = next.range.last;
            opening->last_factor_offset = next.offset;
        }
        PUSH(arena, written, next);
    } while (skip(cursor, ","));
    if (!skip(cursor, "}"))
        MALFORMED(cursor, cursor->at, "expected , or } in the range list");

    qsort(written.items, written.count, sizeof(struct written_range), compare_ranges);
    struct range previous = {0};
    for (size_t i = 0; i < written.count; i++) {
        const struct range range = written.items[i].range;
        if (range.first != previous.first || range.last != previous.last)
            PUSH(arena, opening->ranges, range);
        else if (range.mark != previous.mark)
            MALFORMED(cursor, written.items[i].offset, "the range %u-%u has both a tilde and a bar",
                      range.first, range.last);
        previous = range;
    }
}

/* The cursor is just past the (?. */
static void refuse_irregular_forms(const struct cursor *cursor, size_t start)
{
    if (sees(cursor, "=") || sees(cursor, "!"))
        UNSUPPORTED(cursor, start,
                    "lookahead is not supported; to say that E may not be empty, use a bar: (?_E)");
    if (sees(cursor, "<=") || sees(cursor, "<!"))
        UNSUPPORTED(cursor, start, "lookbehind is not supported");
    if (sees(cursor, "P="))
        UNSUPPORTED(cursor, start, "back-references are not supported");
    if (sees(cursor, ">"))
        UNSUPPORTED(cursor, start, "atomic groups are not supported");
    if (sees(cursor, "("))
        UNSUPPORTED(cursor, start, "conditional groups are not supported");
    if (sees(cursor, "R") || sees(cursor, "&") || sees(cursor, "P>") || is_digit(peek(cursor, 0)))
        UNSUPPORTED(cursor, start, "recursion is not supported");
}

static void skip_name(struct cursor *cursor, const char *closer)
{
    const size_t start = cursor->at;
    while (is_letter(peek(cursor, 0)) || peek(cursor, 0) == '_' ||
           (cursor->at > start && is_digit(peek(cursor, 0))))
        cursor->at++;
    if (cursor->at == start || !skip(cursor, closer))
        MALFORMED(cursor, cursor->at,
                  "a group's name is a letter or _, then letters, digits or _, and ends with %s",
                  closer);
}

/* Reads the rest of (?:, (?i:, (?-i:, (?i) or (?-i). */
static void read_flags(struct cursor *cursor, size_t start, struct opening *opening)
{
    const bool cleared = skip(cursor, "-");
    const bool flagged = skip(cursor, "i");
    if (flagged)
        opening->caseless = !cleared;
    if (is_letter(peek(cursor, 0)))
        UNSUPPORTED(cursor, cursor->at, "the flag %c is not supported; the only flag is one i",
                    peek(cursor, 0));
    if (flagged && skip(cursor, ")"))
        opening->kind = GROUP_SETTING;
    else if ((cleared && !flagged) || !skip(cursor, ":"))
        MALFORMED(cursor, start,
                  "unknown kind of group; (? may go on with ~ _ { : i) -i) i: -i: or <name>");
}

/* The groups that only the default dialect has. */
static void read_extra(struct cursor *cursor, size_t start, struct opening *opening)
{
    /* GNU grep -E would drop the star, and a search for the word SKIP is not what was meant. */
    if (peek(cursor, 0) == '*' && peek(cursor, 1) >= 'A' && peek(cursor, 1) <= 'Z')
        UNSUPPORTED(cursor, start, "verbs such as (*SKIP) are not supported");
    if (!skip(cursor, "?"))
        return;
    refuse_irregular_forms(cursor, start);
    if (skip(cursor, "<") || skip(cursor, "P<"))
        skip_name(cursor, ">");
    else if (skip(cursor, "'"))
        skip_name(cursor, "'");
    else
        read_flags(cursor, start, opening);
}

struct opening emtb_read_opening(struct cursor *cursor, struct arena *arena, bool caseless)
{
    struct opening opening = {.kind = GROUP_PLAIN, .caseless = caseless};
    if (cursor->dialect == EMTB_DIALECT_BASIC)
        return opening;
    if (sees(cursor, "?~") || sees(cursor, "?_")) {
        cursor->at++;
        opening.kind = GROUP_MARKED;
        opening.mark = read_mark(cursor);
    } else if (skip(cursor, "?{")) {
        opening.kind = GROUP_LISTED;
        read_range_list(cursor, arena, &opening);
    } else if (cursor->dialect == EMTB_DIALECT_DEFAULT) {
        read_extra(cursor, cursor->at - 1, &opening);
    }
    return opening;
}
