#include "system/files.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>
#ifdef HAVE_CLOSE_RANGE
#include <sys/syscall.h>
#endif

_Static_assert(sizeof(off_t) >= 8, "files over 2 GB need 64-bit offsets");

off_t next_data(int fd, off_t from)
{
#ifdef HAVE_SEEK_DATA
    off_t data = lseek(fd, from, SEEK_DATA);
    if (data < 0 && errno == ENXIO)
        data = lseek(fd, 0, SEEK_END);
    return data > from ? data : from;
#else
    (void)fd;
    return from;
#endif
}

void widen_pipe(int fd, int size)
{
#ifdef HAVE_F_SETPIPE_SZ
    int present = fcntl(fd, F_GETPIPE_SZ);
    if (present > 0 && present < size)
        (void)fcntl(fd, F_SETPIPE_SZ, size);
#else
    (void)fd;
    (void)size;
#endif
}

int open_for_lookup(int directory, const char *path)
{
#if defined HAVE_O_PATH
    const int access = O_PATH;
#elif defined O_SEARCH
    const int access = O_SEARCH;
#else
    const int access = O_RDONLY;
#endif
    return openat(directory, path, access | O_DIRECTORY);
}

void close_all(int first, int last)
{
#ifdef HAVE_CLOSE_RANGE
    /* Linux before 5.9 lacks the call, and a sandbox may refuse it. */
    if (first < last && syscall(SYS_close_range, first, last, 0) == 0)
        return;
#endif
    for (int fd = first; fd <= last; fd++)
        (void)close(fd);
}
