#include "cli/exit.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "system/bsd.h"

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
        warnc(error, "write error");
    }
    _exit(CLI_EXIT_TROUBLE);
}

void cli_write_stdout(const char *bytes, size_t length)
{
    while (length > 0) {
        ssize_t written = write(STDOUT_FILENO, bytes, length);
        if (written >= 0) {
            bytes += written;
            length -= (size_t)written;
        } else if (errno == EAGAIN) {
            (void)poll(&(struct pollfd){.fd = STDOUT_FILENO, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            cli_fail_write(errno);
        }
    }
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
