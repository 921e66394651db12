/* The globs of --include, --exclude and --exclude-dir. */
#ifndef EMTBGREP_WALK_GLOBS_H
#define EMTBGREP_WALK_GLOBS_H

#include <locale.h>
#include <stdbool.h>

#include "emtbgrep/base/array.h"

struct glob {
    char *text;
    bool include;
};

/* Empty when zeroed. */
struct globs {
    ARRAY(struct glob) list;
    locale_t locale; /* in which to match, or 0 for the C locale */
};

void globs_add(struct globs *globs, const char *text, size_t length, bool include);
/* Excludes each line of the file. */
void globs_add_file(struct globs *globs, const char *path);
/* Makes ? and brackets stand for a UTF-8 character. Call it after the last glob is added. */
void globs_use_utf8(struct globs *globs);
/* A glob may match the whole path or what follows any slash in it. */
bool globs_exclude(const struct globs *globs, const char *path);
void globs_free(struct globs *globs);

#endif
