/* Takes the options off the command line, by the table and with getopt_long. */
#ifndef EMTBGREP_OPTIONS_NEXT_OPTION_H
#define EMTBGREP_OPTIONS_NEXT_OPTION_H

#include <getopt.h>

#include "emtbgrep/options/table.h"

#define OPTION_DIGITS "0123456789"

struct command_line {
    int argc;
    char **argv;
    char letters[sizeof OPTION_DIGITS + 2 * OPTION_COUNT];
    struct option names[2 * OPTION_COUNT + 2]; /* first those that may be abbreviated */
    size_t abbreviable;
    bool word_ended; /* with the last option taken */
};

void command_line_start(struct command_line *line, int argc, char **argv, bool as_gnu_grep);
/* Returns an option's key, a digit of -NUM, '?' after a message, or -1 at the end. It sets optarg
 * and optind. */
int next_option(struct command_line *line);

#endif
