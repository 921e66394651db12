#include "emtbgrep/walk/git/variables.h"

#include <stdlib.h>
#include <string.h>

#include "emtbgrep/base/array.h"

#define BLANKS " \t\r"
#define NAME_BYTES "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-"

/* The functions that read return where they stopped, or NULL if the text is malformed. */

static const char *read_name(const char *at, const char *allowed, byte_array *key)
{
    size_t length = strspn(at, allowed);
    bytes_append(key, at, length);
    return length > 0 ? at + length : NULL;
}

static const char *read_subsection(const char *at, byte_array *key)
{
    at += strspn(at, BLANKS);
    if (*at++ != '"')
        return NULL;
    for (; *at != '"'; at++) {
        at += *at == '\\';
        if (!*at || *at == '\n')
            return NULL;
        PUSH(*key, *at);
    }
    PUSH(*key, '.');
    return at + 1;
}

/* Leaves what the section's keys start with. */
static const char *read_section(const char *at, byte_array *key)
{
    key->count = 0;
    at = read_name(at + 1, NAME_BYTES ".", key);
    PUSH(*key, '.');
    if (at && *at != ']')
        at = read_subsection(at, key);
    return at && *at == ']' ? at + 1 : NULL;
}

static const char *read_escape(const char *at, byte_array *value)
{
    static const char letters[] = "ntb\\\"";
    static const char meanings[] = "\n\t\b\\\"";
    at += at[0] == '\r' && at[1] == '\n';
    const char *letter = memchr(letters, *at, sizeof letters - 1);
    if (letter)
        PUSH(*value, meanings[letter - letters]);
    return letter || *at == '\n' ? at + 1 : NULL;
}

static const char *read_value(const char *at, byte_array *value)
{
    value->count = 0;
    size_t without_blanks = 0;
    bool quoted = false;
    while (at && *at && *at != '\n' && (quoted || !strchr("#;", *at))) {
        char byte = *at++;
        bool is_blank = !quoted && strchr(BLANKS, byte);
        if (byte == '\\')
            at = read_escape(at, value);
        else if (byte == '"')
            quoted = !quoted;
        else if (!is_blank || value->count > 0)
            PUSH(*value, byte);
        if (!is_blank)
            without_blanks = value->count;
    }
    value->count = without_blanks;
    PUSH(*value, '\0');
    return quoted ? NULL : at;
}

bool visit_variables(const char *text, variable_visitor *visit, void *context)
{
    byte_array key = {0};
    byte_array value = {0};
    size_t section_length = 0;
    const char *at = text;
    while (at && *(at += strspn(at, BLANKS "\n"))) {
        if (*at == '#' || *at == ';') {
            at += strcspn(at, "\n");
        } else if (*at == '[') {
            at = read_section(at, &key);
            section_length = key.count;
        } else {
            key.count = section_length;
            at = read_name(at, NAME_BYTES, &key);
            PUSH(key, '\0');
            bool has_value = at && *(at += strspn(at, BLANKS)) == '=';
            if (has_value)
                at = read_value(at + 1, &value);
            else if (at && *at != '\n')
                at = NULL;
            if (at)
                visit(context, key.items, has_value ? value.items : NULL);
        }
    }
    free(key.items);
    free(value.items);
    return at;
}
