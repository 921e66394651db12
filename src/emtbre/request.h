/* What the command line asks for. */
#ifndef EMTBRE_REQUEST_H
#define EMTBRE_REQUEST_H

#include "syntax/parse.h"

enum command {
    COMMAND_EXPLAIN,
    COMMAND_AUTOMATON,
    COMMAND_ZPC,
    COMMAND_EXPAND,
    COMMAND_EQUIV,
    COMMAND_WORDS,
    COMMAND_CONDENSE
};

enum format {
    FORMAT_TEXT,
    FORMAT_DOT,
    FORMAT_JSON
};

enum automaton_kind {
    KIND_POSITION,
    KIND_CONTINUATION,
    KIND_EQUATION,
    KIND_FOLLOW
};

struct request {
    enum command command;
    struct pattern_text patterns[2];
    size_t pattern_count;
    const char *word_file; /* for condense without a pattern */
    emtb_options options;
    enum format format;
    enum automaton_kind kind;
    emtb_syntax syntax;
    size_t count;
    bool reasons;
    bool ranges;
    bool verbose;
};

/* Ends the program on bad arguments, and after --help or --version. */
struct request read_request(int argc, char **argv);

const char *kind_name(enum automaton_kind kind);

#endif
