/* Small files that are read whole and hold an item on each line: patterns, globs, ignore rules. */
#ifndef EMTBGREP_INPUT_TEXT_FILE_H
#define EMTBGREP_INPUT_TEXT_FILE_H

#include <stdbool.h>

#include "emtbgrep/base/array.h"

/* Appends the file's text, heeding a byte-order mark if asked to. Returns 0 or an errno value. */
int read_text(int fd, bool marks, byte_array *text);
/* The same for a file that an option names, "-" being standard input. An error is fatal. */
void read_named_text(const char *path, bool marks, byte_array *text);

struct text_line {
    const char *text;
    size_t length;
};

/* Takes the line at *offset, without its LF or, if crlf is set, its CR LF. False at the end. */
bool next_text_line(const byte_array *text, size_t *offset, bool crlf, struct text_line *line);

#endif
