#include "emtbgrep/options/replacement.h"

#include <stdlib.h>
#include <string.h>

#include "system/bsd.h"

#define DIGITS "0123456789"
#define NAME_CHARACTERS DIGITS "ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz"

/* $name or ${name}. Any other dollar sign is text. */
struct reference {
    const char *name;
    size_t name_length; /* 0 if it is none */
    size_t length;
};

static struct reference reference_at(const char *dollar)
{
    bool braced = dollar[1] == '{';
    const char *name = dollar + 1 + braced;
    size_t length = braced ? strcspn(name, "}$ ") : strspn(name, NAME_CHARACTERS);
    if (braced && name[length] != '}')
        length = 0;
    return (struct reference){name, length, length + (braced ? 3 : 1)};
}

static size_t find_group(struct reference reference, const emtb_pattern *pattern)
{
    size_t digits = strspn(reference.name, DIGITS);
    size_t groups = emtb_pattern_groups(pattern);
    size_t group = digits == reference.name_length
                       ? strtoul(reference.name, NULL, 10)
                       : emtb_pattern_group_number(pattern, reference.name, reference.name_length);
    if (group <= groups)
        return group;
    int length = (int)reference.name_length;
    if (digits == reference.name_length)
        warnx("--replace: there is no group %.*s; the pattern has %zu", length, reference.name,
              groups);
    else if (digits == 0)
        warnx("--replace: no group is named '%.*s'; $$ is a dollar sign", length, reference.name);
    else
        warnx("--replace: no group is named '%.*s'; put the number in braces, as in ${%.*s}%.*s",
              length, reference.name, (int)digits, reference.name, length - (int)digits,
              reference.name + digits);
    return EMTB_UNSET;
}

bool replacement_parse(struct replacement *replacement, const char *text,
                       const emtb_pattern *pattern)
{
    while (*text) {
        struct reference reference = *text == '$' ? reference_at(text) : (struct reference){0};
        if (reference.name_length == 0) {
            text += text[0] == '$' && text[1] == '$';
            size_t length = 1 + strcspn(text + 1, "$");
            PUSH(replacement->pieces, (struct replacement_piece){text, length, 0});
            text += length;
            continue;
        }
        size_t group = find_group(reference, pattern);
        if (group == EMTB_UNSET)
            return false;
        PUSH(replacement->pieces, (struct replacement_piece){.group = group});
        if (group > replacement->last_group)
            replacement->last_group = group;
        text += reference.length;
    }
    return true;
}
