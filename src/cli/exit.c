#include "cli/exit.h"

#include <err.h>
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* These failures can strike while other threads run, so they end by _exit, not exit. */

void *cli_allocated(void *memory)
{
    if (!memory)
        cli_fail_memory();
    return memory;
}

void cli_fail_memory(void)
{
    warnx("out of memory");
    _exit(CLI_EXIT_TROUBLE);
}

void cli_fail_write(int error)
{
    if (error == EPIPE) {
        (void)signal(SIGPIPE, SIG_DFL);
        (void)raise(SIGPIPE);
    } else {
        warnx("write error: %s", strerror(error));
    }
    _exit(CLI_EXIT_TROUBLE);
}

int cli_close_stdout(int status)
{
    if (fflush(stdout) != 0)
        cli_fail_write(errno);
    if (ferror(stdout))
        cli_fail_write(EIO);
    /* Some file systems report a failed write only now. EBADF: it was never open, nor needed. */
    if (fclose(stdout) != 0 && errno != EBADF)
        cli_fail_write(errno);
    return status;
}
