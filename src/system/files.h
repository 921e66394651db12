/* Files and pipes. */
#ifndef EMTB_SYSTEM_FILES_H
#define EMTB_SYSTEM_FILES_H

#include <sys/types.h>

/* Where the file's hole at from ends: from itself if there is none, or no way to tell. It may move
 * the file's offset. */
off_t next_data(int fd, off_t from);

/* Lets a pipe hold at least size bytes, where that can be asked for. Other files are left alone. */
void widen_pipe(int fd, int size);

/* As openat, for a directory in which names are only looked up. Where the system allows, that needs
 * no permission to list it. */
int open_for_lookup(int directory, const char *path);

/* Closes the descriptors from first to last, which are all open and only for reading. */
void close_all(int first, int last);

#endif
