#include "emtbgrep/input/closing.h"

#include <sys/resource.h>
#include <unistd.h>

#include "system/files.h"

enum {
    /* The lowest free descriptor is always the next, so one from here on shows that all are used.
     */
    WAITING_FDS = 31,
    AMPLE_LIMIT = 512 /* on open files, under which those that wait might be missed */
};

void closing_start(struct closing *closing)
{
    struct rlimit limit;
    atomic_init(&closing->waiting, 0);
    closing->may_wait = getrlimit(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_cur >= AMPLE_LIMIT;
}

void close_waiting(struct closing *closing)
{
    for (unsigned fds = atomic_exchange(&closing->waiting, 0); fds;) {
        unsigned past_run = fds + (fds & -fds);
        close_all(__builtin_ctz(fds), __builtin_ctz(past_run) - 1);
        fds &= past_run;
    }
}

void close_soon(struct closing *closing, int fd)
{
    if (closing->may_wait && fd > STDERR_FILENO && fd < WAITING_FDS) {
        atomic_fetch_or(&closing->waiting, 1U << fd);
    } else {
        (void)close(fd);
        close_waiting(closing);
    }
}
