/* The text of --help. */
#ifndef EMTBGREP_HELP_H
#define EMTBGREP_HELP_H

#define USAGE "Usage: emtbgrep [OPTION]... PATTERNS [FILE]...\n"

void print_help(void);

#endif
