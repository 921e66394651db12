/* How bytes are read as lines, and the blocks that result. */
#ifndef EMTBGREP_INPUT_TEXT_FORMAT_H
#define EMTBGREP_INPUT_TEXT_FORMAT_H

#include <stdbool.h>
#include <stddef.h>

struct text_format {
    char line_end;
    bool nul_is_binary; /* and ends a line too */
    bool marks;         /* heed a byte-order mark */
    bool decompress;
    bool whole; /* all of a text is one block, to which the line limit applies */
    const char *encoding;
    size_t block_size;
    size_t line_limit;
};

static inline bool nul_ends_lines(const struct text_format *format)
{
    return format->nul_is_binary || format->line_end == '\0';
}

struct block {
    char *text;
    size_t length;
    bool last; /* it is known that no block follows */
    bool read_only;
    bool one_line; /* it is known that nothing before its last byte ends a line */
};

#endif
