/* Completion scripts for the shells, made from the table of options. */
#ifndef EMTBGREP_OPTIONS_COMPLETIONS_H
#define EMTBGREP_OPTIONS_COMPLETIONS_H

/* In the order of the option's choices. */
enum shell {
    SHELL_BASH,
    SHELL_ZSH,
    SHELL_FISH
};

void print_completions(enum shell shell);

#endif
