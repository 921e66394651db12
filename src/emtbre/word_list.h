/* A file of words, one on each line, read as emtbgrep reads a file of patterns. */
#ifndef EMTBRE_WORD_LIST_H
#define EMTBRE_WORD_LIST_H

#include "cli/encoding/text_file.h"
#include "syntax/parse.h"
#include "workspace/workspace.h"

struct word_list {
    struct pattern_text *words;
    size_t count;
};

/* The path - is standard input. The words lie in the text, whose bytes the caller frees whatever
 * happens. It fails for a file that it would misread, and warns of words that may not be meant. */
struct word_list read_word_list(struct workspace *space, const char *path, struct cli_text *text);

/* For messages. */
const char *word_file_name(const char *path);

#endif
