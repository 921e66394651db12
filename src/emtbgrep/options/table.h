/* The one list of options, which feeds the parser, --help and the shells' completions. */
#ifndef EMTBGREP_OPTIONS_TABLE_H
#define EMTBGREP_OPTIONS_TABLE_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

/* The keys of the options that have no letter. */
enum option_key {
    OPTION_AND = UCHAR_MAX + 1,
    OPTION_BINARY_FILES,
    OPTION_COLOR,
    OPTION_COLUMN,
    OPTION_COMPLETIONS,
    OPTION_COUNT_MATCHES,
    OPTION_DECOMPRESS,
    OPTION_ENCODING,
    OPTION_EXCERPT,
    OPTION_EXCLUDE,
    OPTION_EXCLUDE_DIR,
    OPTION_EXCLUDE_FROM,
    OPTION_FILES,
    OPTION_GROUP_SEPARATOR,
    OPTION_HELP,
    OPTION_IGNORE_FILES,
    OPTION_INCLUDE,
    OPTION_JSON,
    OPTION_LABEL,
    OPTION_LINE_BUFFERED,
    OPTION_LINE_LIMIT,
    OPTION_MAX_DEPTH,
    OPTION_MULTILINE,
    OPTION_NO_GROUP_SEPARATOR,
    OPTION_NO_IGNORE_CASE,
    OPTION_NOT,
    OPTION_NULL_RULE,
    OPTION_PATTERN_LIMIT,
    OPTION_REPLACE,
    OPTION_SORT,
    OPTION_STEP_LIMIT,
    OPTION_TYPE_LIST,
    OPTION_TYPE_NOT,
    OPTION_VIMGREP
};

/* An option that is added must not make an abbreviation ambiguous that used to work. */
enum abbreviation {
    ABBREVIATE_ALWAYS,
    ABBREVIATE_UNLESS_GREP, /* is the program's name: GNU grep lacks the option */
    ABBREVIATE_NEVER
};

struct option_entry {
    int key;              /* its letter, or an option_key */
    const char *name;     /* NULL if it has only a letter */
    const char *argument; /* what --help calls it, FILE for a path; NULL if it takes none */
    const char *help;     /* NULL for an old spelling that is not advertised */
    const char *choices;  /* of the argument, between single spaces */
    bool optional;        /* the argument is */
    const char *alias;    /* a second name */
    const char *heading;  /* of the section of --help that starts here */
    enum abbreviation abbreviation;
};

#define OPTION_COUNT 77
extern const struct option_entry option_table[];

static inline bool option_has_letter(const struct option_entry *option)
{
    return option->key <= UCHAR_MAX;
}

#endif
