/* The text of --help. */
#ifndef EMTBGREP_OPTIONS_HELP_H
#define EMTBGREP_OPTIONS_HELP_H

#define USAGE "Usage: emtbgrep [OPTION]... PATTERNS [FILE]...\n"

void print_help(void);

#endif
