#include "syntax/grammar/captures.h"

uint32_t emtb_begin_capture(struct arena *arena, struct captures *captures,
                            const struct cursor *cursor, struct name name)
{
    const uint32_t number = ++captures->count;
    uint32_t other = 0;
    if (name.length == 0)
        return number;
    if (!emtb_dictionary_find(&captures->numbers, name.text, name.length, &other))
        emtb_dictionary_add(arena, &captures->numbers, name.text, name.length, number);
    else if (is_perl(cursor) && !(cursor->modes & MODE_REPEATED_NAMES))
        MALFORMED(cursor, (size_t)(name.text - cursor->text),
                  "two groups have this name, which only (?J) allows");
    else if (!emtb_dictionary_find(&captures->repeated, name.text, name.length, &other))
        emtb_dictionary_add(arena, &captures->repeated, name.text, name.length, number);
    return number;
}

void emtb_end_capture(struct captures *captures, uint32_t number)
{
    if (number <= 9)
        captures->ended |= (uint16_t)(1U << number);
}

/* Reads the digits after a backslash, unless they are an octal escape. */
static bool read_bare_number(struct cursor *cursor, const struct captures *captures,
                             struct reference *reference)
{
    const uint32_t first = (uint32_t)(peek(cursor, 1) - '0');
    if (!has_perl_forms(cursor)) {
        if (!(captures->ended >> first & 1))
            MALFORMED(cursor, reference->offset,
                      "invalid back-reference: no group %u ends before it in its branch", first);
        reference->number = first;
        cursor->at += 2;
        return true;
    }
    cursor->at++;
    (void)read_number(cursor, &reference->number);
    if (reference->number <= 9 || first >= 8 || reference->number <= captures->count)
        return true;
    if (!is_perl(cursor) && first <= captures->count)
        MALFORMED(cursor, reference->offset,
                  "this is a back-reference and a digit to -E, and octal to -P; write \\g{%u} or "
                  "\\o{...}",
                  first);
    cursor->at = reference->offset;
    return false;
}

/* Reads what follows \g: a number, perhaps with a sign, or in braces either that or a name. */
static void read_numbered(struct cursor *cursor, const struct captures *captures,
                          struct reference *reference)
{
    if (sees(cursor, "<") || sees(cursor, "'"))
        UNSUPPORTED(cursor, reference->offset, "recursion is not supported");
    const bool braced = skip(cursor, "{");
    const bool back = skip(cursor, "-");
    const bool forward = !back && skip(cursor, "+");
    uint32_t number = 0;
    const bool has_digits = read_number(cursor, &number);
    if (braced && !back && !forward && !has_digits) {
        reference->name = emtb_read_name(cursor, "}");
        return;
    }
    if (number == 0 || (braced && !skip(cursor, "}")))
        MALFORMED(cursor, reference->offset,
                  "\\g takes a group's number or name, as in \\g{1}, \\g{-1} or \\g{name}");
    if (back)
        reference->number = number <= captures->count ? captures->count + 1 - number : 0;
    else
        reference->number = forward ? captures->count + number : number;
}

static struct name read_bracketed_name(struct cursor *cursor, size_t start)
{
    if (skip(cursor, "<"))
        return emtb_read_name(cursor, ">");
    if (skip(cursor, "{"))
        return emtb_read_name(cursor, "}");
    if (!skip(cursor, "'"))
        MALFORMED(cursor, start, "\\k takes a group's name, as in \\k<name>");
    return emtb_read_name(cursor, "'");
}

bool emtb_read_reference(struct cursor *cursor, const struct captures *captures,
                         struct reference *reference)
{
    *reference = (struct reference){.offset = cursor->at};
    if (sees(cursor, "\\") && peek(cursor, 1) >= '1' && peek(cursor, 1) <= '9')
        return read_bare_number(cursor, captures, reference);
    if (!has_perl_forms(cursor))
        return false;
    if (skip(cursor, "\\g"))
        read_numbered(cursor, captures, reference);
    else if (skip(cursor, "\\k"))
        reference->name = read_bracketed_name(cursor, reference->offset);
    else if (skip(cursor, "(?P="))
        reference->name = emtb_read_name(cursor, ")");
    return cursor->at > reference->offset;
}

void emtb_resolve_references(const struct captures *captures, const struct cursor *cursor,
                             uint32_t earlier_groups)
{
    for (size_t i = 0; i < captures->references.count; i++) {
        const struct reference *reference = &captures->references.items[i];
        const struct name name = reference->name;
        uint32_t number = reference->number;
        if (name.length &&
            emtb_dictionary_find(&captures->repeated, name.text, name.length, &number))
            UNSUPPORTED(cursor, reference->offset,
                        "a back-reference to a name that several groups have is not supported");
        const bool exists =
            name.length ? emtb_dictionary_find(&captures->numbers, name.text, name.length, &number)
                        : number >= 1 && number <= captures->count;
        if (!exists)
            MALFORMED(cursor, reference->offset,
                      "invalid back-reference: the pattern has no such group");
        reference->node->group = earlier_groups + number;
    }
}
