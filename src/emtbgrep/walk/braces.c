#include "emtbgrep/walk/braces.h"

#include <stdlib.h>
#include <string.h>

#include "cli/exit.h"
#include "emtbgrep/walk/wildcard.h"

/* Each group multiplies the globs. This bounds the bytes of them all, the half-expanded too. */
#define EXPANSION_LIMIT ((size_t)1 << 20)

static const char *find_flaw(const char *glob)
{
    const char *flaw = NULL;
    size_t depth = 0;
    bool has_empty_component = !*glob || *glob == '/';
    for (const char *at = glob; !flaw && *at; at = wildcard_token_end(at, &flaw)) {
        if (*at == '}' && depth-- == 0)
            return "a } has no {";
        depth += *at == '{';
        has_empty_component |= at[0] == '/' && (!at[1] || at[1] == '/');
    }
    return flaw                  ? flaw
           : depth > 0           ? "a { is not closed"
           : has_empty_component ? "a part of the path is empty"
                                 : NULL;
}

/* The first of those bytes that stands for itself outside any further braces, or the glob's end. */
static const char *find_outermost(const char *at, const char *bytes)
{
    const char *flaw = NULL;
    for (size_t depth = 0; *at && (depth > 0 || !strchr(bytes, *at));
         at = wildcard_token_end(at, &flaw)) {
        depth += *at == '{';
        depth -= *at == '}';
    }
    return at;
}

/* Appends a glob for each alternative of the group that opens there. As in ripgrep, an empty
 * alternative counts only if all are empty. */
static void expand_group(byte_array *pending, const char *glob, const char *open)
{
    const char *rest = find_outermost(open + 1, "}") + 1;
    size_t before = pending->count;
    for (const char *start = open + 1, *end; start < rest && pending->count <= EXPANSION_LIMIT;
         start = end + 1) {
        end = find_outermost(start, ",}");
        if (end == start && (*end == ',' || pending->count > before))
            continue;
        bytes_append(pending, glob, (size_t)(open - glob));
        bytes_append(pending, start, (size_t)(end - start));
        bytes_append(pending, rest, strlen(rest) + 1);
    }
}

const char *add_alternatives(rule_array *rules, struct rule model)
{
    const char *flaw = find_flaw(model.glob);
    byte_array pending = {0};
    bytes_append(&pending, model.glob, strlen(model.glob) + 1);
    free(model.glob);
    for (size_t done = 0; !flaw && done < pending.count;) {
        model.glob = cli_allocated(strdup(pending.items + done));
        done += strlen(model.glob) + 1;
        const char *open = find_outermost(model.glob, "{");
        if (!*open) {
            rules_add(rules, model);
            continue;
        }
        expand_group(&pending, model.glob, open);
        free(model.glob);
        if (pending.count > EXPANSION_LIMIT)
            flaw = "its alternatives exceed the limit of 1 MB";
    }
    free(pending.items);
    return flaw;
}
