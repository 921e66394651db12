/* The text of --help. */
#ifndef EMTBGREP_OPTIONS_HELP_H
#define EMTBGREP_OPTIONS_HELP_H

#include <stdbool.h>

_Noreturn void fail_usage(void);
void print_help(bool as_gnu_grep);

#endif
