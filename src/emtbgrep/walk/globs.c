#include "emtbgrep/walk/globs.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "cli/exit.h"
#include "emtbgrep/input/whole_file.h"
#include "system/utf8_locale.h"

void globs_add(struct globs *globs, const char *text, size_t length, bool include)
{
    PUSH(globs->list, (struct glob){cli_allocated(strndup(text, length)), include});
}

void globs_add_file(struct globs *globs, const char *path)
{
    byte_array text = {0};
    read_named_text(path, true, &text);
    struct text_line line;
    for (size_t offset = 0; next_text_line(&text, &offset, true, &line);) {
        while (line.length > 0 && isspace((unsigned char)line.text[line.length - 1]))
            line.length--;
        if (line.length > 0)
            globs_add(globs, line.text, line.length, false);
    }
    free(text.items);
}

void globs_use_utf8(struct globs *globs)
{
    /* Loading a locale is slow, and other globs match alike without it. */
    for (size_t i = 0; i < globs->list.count && !globs->locale; i++)
        if (strpbrk(globs->list.items[i].text, "?["))
            globs->locale = new_utf8_locale();
}

static bool matches_suffix(const char *glob, const char *path)
{
    if (fnmatch(glob, path, 0) == 0)
        return true;
    for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/'))
        if (slash[1] != '/' && fnmatch(glob, slash + 1, 0) == 0)
            return true;
    return false;
}

bool globs_exclude(const struct globs *globs, const char *path)
{
    if (globs->list.count == 0)
        return false;
    locale_t previous = uselocale(globs->locale);
    size_t left = globs->list.count;
    while (left > 0 && !matches_suffix(globs->list.items[left - 1].text, path))
        left--;
    (void)uselocale(previous);
    /* The last glob that matches decides; if none does, the opposite of the first. */
    return left > 0 ? !globs->list.items[left - 1].include : globs->list.items[0].include;
}

void globs_free(struct globs *globs)
{
    for (size_t i = 0; i < globs->list.count; i++)
        free(globs->list.items[i].text);
    free(globs->list.items);
    if (globs->locale)
        freelocale(globs->locale);
}
