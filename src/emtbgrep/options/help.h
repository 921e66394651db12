/* The text of --help. */
#ifndef EMTBGREP_OPTIONS_HELP_H
#define EMTBGREP_OPTIONS_HELP_H

_Noreturn void fail_usage(void);
void print_help(void);

#endif
