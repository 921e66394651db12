/* Reads the entries of an open directory, some at a time. */
#ifndef EMTB_SYSTEM_LISTING_H
#define EMTB_SYSTEM_LISTING_H

#include <dirent.h>
#include <stdbool.h>
#include <sys/types.h>

enum inode_kind {
    INODE_UNKNOWN, /* only stat can tell */
    INODE_REGULAR,
    INODE_DIRECTORY,
    INODE_LINK,
    INODE_SPECIAL
};

enum inode_kind inode_kind_of_mode(mode_t mode);

/* Set fd and zero the rest. The descriptor stays the caller's. */
struct listing {
    int fd;
    bool ended;
    DIR *stream; /* only where the kernel is not asked directly */
};

/* A name may be of any length: NTFS and FUSE give more than NAME_MAX bytes. */
typedef void listing_visitor(void *context, const char *name, enum inode_kind kind);

/* Visits some more entries, leaving out . and .. Returns 0, or an errno value, which ends it. */
int listing_read(struct listing *listing, listing_visitor *visit, void *context);
/* Needed only to stop before the end. */
void listing_close(struct listing *listing);

#endif
