/* The functions of cli/encoding/text_file.h, for arrays of bytes. */
#ifndef EMTBGREP_INPUT_WHOLE_FILE_H
#define EMTBGREP_INPUT_WHOLE_FILE_H

#include "cli/encoding/text_file.h"
#include "emtbgrep/base/array.h"

/* Appends the file's text, heeding a byte-order mark if asked to. Returns 0 or an errno value. */
int read_text(int fd, bool marks, byte_array *text);
/* The same for a file that an option names, "-" being standard input. An error is fatal. */
void read_named_text(const char *path, bool marks, byte_array *text);
/* An error is fatal. */
void decode_text(byte_array *text, const char *encoding);

static inline bool next_text_line(const byte_array *text, size_t *offset, bool crlf,
                                  struct text_line *line)
{
    return cli_next_line(text->items, text->count, offset, crlf, line);
}

#endif
