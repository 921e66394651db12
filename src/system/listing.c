#include "system/listing.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

enum inode_kind inode_kind_of_mode(mode_t mode)
{
    return S_ISREG(mode)   ? INODE_REGULAR
           : S_ISDIR(mode) ? INODE_DIRECTORY
           : S_ISLNK(mode) ? INODE_LINK
                           : INODE_SPECIAL;
}

#ifdef HAVE_D_TYPE
#define KIND_OF(entry)                                                                             \
    ((entry)->d_type == DT_UNKNOWN ? INODE_UNKNOWN                                                 \
                                   : inode_kind_of_mode((mode_t)DTTOIF((entry)->d_type)))
#else
#define KIND_OF(entry) INODE_UNKNOWN
#endif

static bool is_dots(const char *name)
{
    return name[0] == '.' && !name[1 + (name[1] == '.')];
}

void listing_close(struct listing *listing)
{
    if (listing->stream)
        (void)closedir(listing->stream);
    listing->stream = NULL;
    listing->ended = true;
}

static int end_with(struct listing *listing, int error)
{
    listing_close(listing);
    return error;
}

#ifdef HAVE_GETDENTS64

/* This spares each directory a second descriptor, an allocation and four system calls. */
int listing_read(struct listing *listing, listing_visitor *visit, void *context)
{
    _Alignas(struct dirent64) char records[16 << 10];
    ssize_t length = getdents64(listing->fd, (void *)records, sizeof records);
    if (length < 0 && errno == EINTR)
        return 0;
    if (length <= 0)
        return end_with(listing, length < 0 ? errno : 0);
    for (ssize_t at = 0; at < length;) {
        const struct dirent64 *entry = (const void *)(records + at);
        if (!is_dots(entry->d_name))
            visit(context, entry->d_name, KIND_OF(entry));
        at += entry->d_reclen;
    }
    return 0;
}

#else

#define ENTRIES_AT_A_TIME 512

/* The stream takes over the descriptor that it is given. Returns 0 or an errno value. */
static int open_stream(struct listing *listing)
{
    int copy = dup(listing->fd);
    if (copy < 0)
        return errno;
    listing->stream = fdopendir(copy);
    if (listing->stream)
        return 0;
    int error = errno;
    (void)close(copy);
    return error;
}

int listing_read(struct listing *listing, listing_visitor *visit, void *context)
{
    int error = listing->stream ? 0 : open_stream(listing);
    if (!listing->stream)
        return end_with(listing, error);
    for (unsigned i = 0; i < ENTRIES_AT_A_TIME; i++) {
        errno = 0;
        const struct dirent *entry = readdir(listing->stream);
        if (!entry)
            return errno == EINTR ? 0 : end_with(listing, errno);
        if (!is_dots(entry->d_name))
            visit(context, entry->d_name, KIND_OF(entry));
    }
    return 0;
}

#endif
