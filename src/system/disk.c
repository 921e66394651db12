#include "system/disk.h"

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <unistd.h>

#ifdef HAVE_OPENAT2

#include <linux/magic.h>
#include <linux/openat2.h>
#include <sys/syscall.h>
#include <sys/vfs.h>

enum {
    /* A fault cuts a read short too, but at the edge of a page or, in memory, of a cache line. */
    FAULT_ALIGNMENT = 64
};

/* These read through the page cache, and no signal that the process survives interrupts them. */
static bool is_disk_type(uint32_t type)
{
    return type == EXT4_SUPER_MAGIC || type == XFS_SUPER_MAGIC || type == BTRFS_SUPER_MAGIC ||
           type == F2FS_SUPER_MAGIC || type == TMPFS_MAGIC;
}

bool is_on_disk(int directory)
{
    struct statfs status;
    if (fstatfs(directory, &status) != 0 || !is_disk_type((uint32_t)status.f_type))
        return false;
    /* Linux before 5.6 lacks the call, and a sandbox may refuse it. */
    int fd = open_on_disk(directory, ".", O_RDONLY);
    return fd >= 0 && close(fd) == 0;
}

int open_on_disk(int directory, const char *name, int flags)
{
    struct open_how how = {.flags = (unsigned)(flags | O_LARGEFILE), .resolve = RESOLVE_NO_XDEV};
    return (int)syscall(SYS_openat2, directory, name, &how, sizeof how);
}

/* It is the kernel that is trusted, and not a read that a preloaded library may have replaced. */
ssize_t read_from_disk(int fd, void *buffer, size_t size, bool *is_all)
{
    ssize_t length = syscall(SYS_read, fd, buffer, size);
    *is_all = length > 0 && (size_t)length < size && length % FAULT_ALIGNMENT != 0;
    return length;
}

#else

bool is_on_disk(int directory)
{
    (void)directory;
    return false;
}

int open_on_disk(int directory, const char *name, int flags)
{
    (void)directory;
    (void)name;
    (void)flags;
    errno = ENOSYS;
    return -1;
}

ssize_t read_from_disk(int fd, void *buffer, size_t size, bool *is_all)
{
    *is_all = false;
    return read(fd, buffer, size);
}

#endif
