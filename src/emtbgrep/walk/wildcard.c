#include "emtbgrep/walk/wildcard.h"

#include <string.h>

typedef unsigned char byte;

/* A byte of a path, held against one token of a glob. */
struct trial {
    byte spellings[2]; /* in either case, or twice the same */
    bool matches;
    const char *flaw;
};

static void try_range(struct trial *trial, byte first, byte last)
{
    for (size_t i = 0; i < 2; i++)
        trial->matches |= first <= trial->spellings[i] && trial->spellings[i] <= last;
}

static const char *fail(struct trial *trial, const char *flaw)
{
    trial->flaw = flaw;
    return NULL;
}

/* The functions that take a place in the glob return where what they read ends, or NULL. */

static const char *read_byte(struct trial *trial, const char *at, byte *value)
{
    at += *at == '\\';
    *value = (byte)*at;
    return *at ? at + 1 : fail(trial, "it ends in a backslash");
}

static const char *try_class(struct trial *trial, const char *at)
{
    static const struct {
        const char *name;
        const char *ranges; /* the first and last byte of each */
    } classes[] = {
        {"[:alnum:]", "09AZaz"},   {"[:alpha:]", "AZaz"},
        {"[:blank:]", "\t\t  "},   {"[:cntrl:]", "\1\37\177\177"},
        {"[:digit:]", "09"},       {"[:graph:]", "!~"},
        {"[:lower:]", "az"},       {"[:print:]", " ~"},
        {"[:punct:]", "!/:@[`{~"}, {"[:space:]", "\t\n\r\r  "},
        {"[:upper:]", "AZ"},       {"[:xdigit:]", "09AFaf"},
    };
    for (size_t i = 0; i < sizeof classes / sizeof *classes; i++) {
        size_t length = strlen(classes[i].name);
        if (strncmp(at, classes[i].name, length) != 0)
            continue;
        for (const char *range = classes[i].ranges; *range; range += 2)
            try_range(trial, (byte)range[0], (byte)range[1]);
        return at + length;
    }
    return fail(trial, "it names an unknown class");
}

static bool starts_class(const char *at)
{
    const char *end = at[0] == '[' && at[1] == ':' ? strchr(at + 2, ']') : NULL;
    return end && end > at + 2 && end[-1] == ':';
}

static const char *try_member(struct trial *trial, const char *at)
{
    if (!*at)
        return fail(trial, "a [ is not closed");
    if (starts_class(at))
        return try_class(trial, at);
    byte first;
    at = read_byte(trial, at, &first);
    try_range(trial, first, first);
    if (!at || at[0] != '-' || !at[1] || at[1] == ']')
        return at;
    byte last;
    at = read_byte(trial, at + 1, &last);
    try_range(trial, first, last);
    if (at && last < first)
        trial->flaw = "a range ends before it starts";
    return at;
}

static const char *try_bracket(struct trial *trial, const char *at)
{
    bool negated = at[1] == '!' || at[1] == '^';
    at += 1 + negated;
    do
        at = try_member(trial, at);
    while (at && *at != ']');
    trial->matches = trial->matches != negated && trial->spellings[0] != '/';
    return at ? at + 1 : NULL;
}

static const char *try_token(struct trial *trial, const char *at)
{
    if (*at == '[')
        return try_bracket(trial, at);
    if (*at == '?') {
        trial->matches = trial->spellings[0] != '/';
        return at + 1;
    }
    byte value;
    at = read_byte(trial, at, &value);
    try_range(trial, value, value);
    return at;
}

const char *wildcard_token_end(const char *glob, const char **flaw)
{
    struct trial trial = {.flaw = *flaw};
    const char *end = try_token(&trial, glob);
    *flaw = trial.flaw;
    return end;
}

/* The rest of the glob if its first token matches, or NULL. */
static const char *after_match(const char *glob, byte value, bool any_case)
{
    bool has_other_case = any_case && 'a' <= (value | ' ') && (value | ' ') <= 'z';
    struct trial trial = {.spellings = {value, has_other_case ? value ^ ' ' : value}};
    const char *end = try_token(&trial, glob);
    return trial.matches ? end : NULL;
}

/* Where matching went on after a star. */
struct retry {
    const char *glob;
    const char *path;
};

/* On a mismatch only the last * takes one more byte, or else the last ** one more component, as
 * each can stand in for any earlier one's doing so. So no glob takes exponential time. */
bool wildcard_matches(const char *glob, const char *path, bool any_case)
{
    struct retry star = {0};
    struct retry double_star = {0};
    for (const char *at = glob, *next; *at || *path;) {
        if (*at == '*') {
            bool starts_component = at == glob || at[-1] == '/';
            size_t stars = strspn(at, "*");
            at += stars;
            star = (struct retry){at, path};
            if (starts_component && stars > 1 && !*at)
                return true;
            if (starts_component && stars > 1 && *at == '/') {
                double_star = (struct retry){++at, path};
                star.glob = NULL;
            }
        } else if (*at && *path && (next = after_match(at, (byte)*path, any_case))) {
            at = next;
            if (*path++ == '/')
                star.glob = NULL;
        } else if (star.glob && *star.path && *star.path != '/') {
            at = star.glob;
            path = ++star.path;
        } else if (double_star.glob && (next = strchr(double_star.path, '/'))) {
            at = double_star.glob;
            path = double_star.path = next + 1;
            star.glob = NULL;
        } else {
            return false;
        }
    }
    return true;
}
