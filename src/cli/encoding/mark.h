/* Byte-order marks. */
#ifndef EMTB_CLI_ENCODING_MARK_H
#define EMTB_CLI_ENCODING_MARK_H

#include <stdbool.h>
#include <stddef.h>

struct mark {
    const char *bytes;
    size_t length;
    const char *encoding; /* NULL for UTF-8, which needs no conversion */
};

/* The mark that starts the text, or NULL. Binary data can start with the same bytes, so one of
 * UTF-16 or UTF-32 counts only if what follows it decodes like text. */
const struct mark *find_mark(const char *text, size_t length, char line_end);
/* Whether find_mark would do better with more of the text. It never waits beyond a whole line. */
bool mark_needs_more(const char *text, size_t length, char line_end);
/* Whether the text starts with the bytes of a mark, whatever follows. */
bool starts_like_mark(const char *text, size_t length);

#endif
