/* Reads the entries of an open directory, some at a time. */
#ifndef EMTB_SYSTEM_LISTING_H
#define EMTB_SYSTEM_LISTING_H

#include <dirent.h>
#include <stdbool.h>
#include <sys/types.h>

enum file_kind {
    FILE_UNKNOWN, /* only stat can tell */
    FILE_REGULAR,
    FILE_DIRECTORY,
    FILE_LINK,
    FILE_SPECIAL
};

enum file_kind file_kind_of_mode(mode_t mode);

/* Set fd and zero the rest. The descriptor stays the caller's. */
struct listing {
    int fd;
    bool ended;
    DIR *stream; /* only where the kernel is not asked directly */
};

/* A name may be of any length: NTFS and FUSE give more than NAME_MAX bytes. */
typedef void listing_visitor(void *context, const char *name, enum file_kind kind);

/* Visits some more entries, leaving out . and .. Returns 0, or an errno value, which ends it. */
int listing_read(struct listing *listing, listing_visitor *visit, void *context);
/* Needed only to stop before the end. */
void listing_close(struct listing *listing);

#endif
