#include "emtbgrep/walk/directory.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "cli/exit.h"

struct directory *directory_new(const struct directory *parent, const char *name, size_t length,
                                int fd)
{
    size_t parent_length = parent ? parent->prefix_length : 0;
    bool needs_slash = length > 0;
    while (length > 0 && name[length - 1] == '/')
        length--;
    struct directory *directory =
        cli_allocated(malloc(sizeof *directory + parent_length + length + sizeof "/"));
    atomic_init(&directory->users, 1);
    directory->fd = fd;
    directory->is_on_disk = false;
    directory->prefix_length = parent_length + length + needs_slash;
    if (parent)
        memcpy(directory->prefix, parent->prefix, parent_length);
    memcpy(directory->prefix + parent_length, name, length);
    directory->prefix[parent_length + length] = '/';
    directory->prefix[directory->prefix_length] = '\0';
    return directory;
}

struct directory *directory_share(struct directory *directory)
{
    atomic_fetch_add(&directory->users, 1);
    return directory;
}

void directory_release(struct directory *directory)
{
    if (!directory || atomic_fetch_sub(&directory->users, 1) > 1)
        return;
    if (directory->fd >= 0)
        (void)close(directory->fd);
    free(directory);
}

const char *entry_path(const struct directory *directory, const char *name, byte_array *path)
{
    path->count = 0;
    if (directory)
        bytes_append(path, directory->prefix, directory->prefix_length);
    bytes_append(path, name, strlen(name) + 1);
    return path->items;
}

/* Each thread may hold a directory and a file. */
static void raise_open_file_limit(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max;
        (void)setrlimit(RLIMIT_NOFILE, &limit);
    }
}

int open_entry(const struct directory *directory, const char *name, int flags)
{
    for (bool raised = false;;) {
        int fd = openat(directory ? directory->fd : AT_FDCWD, name, flags | O_RDONLY | O_NOCTTY);
        if (fd < 0 && errno == EMFILE && !raised) {
            raise_open_file_limit();
            raised = true;
        } else if (fd >= 0 || errno != EINTR) {
            return fd;
        }
    }
}
