/* Files that are read whole and hold an item on each line: patterns, words, globs, ignore rules. */
#ifndef EMTB_CLI_ENCODING_TEXT_FILE_H
#define EMTB_CLI_ENCODING_TEXT_FILE_H

#include <stdbool.h>
#include <stddef.h>

/* Release it with free(bytes), even after an error. */
struct cli_text {
    char *bytes;
    size_t length;
};

/* Reads all of a file; if marks is set and it starts with one, as UTF-8 without that. Returns 0 or
 * an errno value, which is EFBIG if the file has more bytes than the limit. */
int cli_read_text(int fd, bool marks, size_t limit, struct cli_text *text);
/* The same for a file that an option names, "-" being standard input. */
int cli_read_named_text(const char *path, bool marks, size_t limit, struct cli_text *text);
/* Replaces the text with the same in UTF-8. Returns 0 or an errno value. */
int cli_decode_text(struct cli_text *text, const char *encoding);

struct text_line {
    const char *text;
    size_t length;
};

/* Takes the line at *offset, without its LF or, if crlf is set, its CR LF. False at the end. */
bool cli_next_line(const char *text, size_t length, size_t *offset, bool crlf,
                   struct text_line *line);

#endif
