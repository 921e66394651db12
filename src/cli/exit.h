/* How the programs write their output and end. Their messages go through <err.h>. */
#ifndef EMTB_CLI_EXIT_H
#define EMTB_CLI_EXIT_H

#include <stddef.h>

enum {
    CLI_EXIT_YES = 0,
    CLI_EXIT_NO = 1,
    CLI_EXIT_TROUBLE = 2
};

/* Returns the result of an allocation, or ends the program if it is NULL. */
void *cli_allocated(void *memory) __attribute__((returns_nonnull));
_Noreturn void cli_fail_memory(void);

/* Ends the program after a failed write to standard output: by SIGPIPE and without a word if the
 * reader has gone, otherwise with a message. */
_Noreturn void cli_fail_write(int error);
/* Writes all of it past stdio, which gives up on a pipe that is full and does not block. */
void cli_write_stdout(const char *bytes, size_t length);
/* Closes stdout and returns the status, unless some write to it has failed. */
int cli_close_stdout(int status);

#endif
