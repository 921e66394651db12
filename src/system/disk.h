/* Regular files on a local disk, whose end can be told without a read that returns nothing. Files
 * under /proc come a page at a time, and those of a network or of FUSE in any pieces. */
#ifndef EMTB_SYSTEM_DISK_H
#define EMTB_SYSTEM_DISK_H

#include <stdbool.h>
#include <sys/types.h>

/* False too where there is no way to tell. */
bool is_on_disk(int directory);

/* As openat, in a directory that is on a disk. It also fails if the name leads to another mount, so
 * after any failure openat has the last word. */
int open_on_disk(int directory, const char *name, int flags);

/* As read, at the start of a regular file that was opened so. *is_all says that it has no more. */
ssize_t read_from_disk(int fd, void *buffer, size_t size, bool *is_all);

#endif
