#include "emtbgrep/walk/walk.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/exit.h"

struct walk_level {
    struct directory *directory;
    dev_t device;
    ino_t inode;
    bool exhausted;
    size_t next;
    size_t length;
    _Alignas(struct dirent64) char listing[16 << 10];
};

/* A walk holds a descriptor for each level of the tree. */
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

/* ---- Directories ---- */

static struct directory *new_directory(const struct directory *parent, const char *name, int fd)
{
    size_t parent_length = parent ? parent->prefix_length : 0;
    size_t length = strlen(name);
    bool needs_slash = length > 0;
    while (length > 0 && name[length - 1] == '/')
        length--;
    struct directory *directory =
        cli_allocated(malloc(sizeof *directory + parent_length + length + 1));
    atomic_init(&directory->users, 1);
    directory->fd = fd;
    directory->prefix_length = parent_length + length + needs_slash;
    if (parent)
        memcpy(directory->prefix, parent->prefix, parent_length);
    *(char *)mempcpy(directory->prefix + parent_length, name, length) = '/';
    return directory;
}

static void release_directory(struct directory *directory)
{
    if (directory && atomic_fetch_sub(&directory->users, 1) == 1) {
        (void)close(directory->fd);
        free(directory);
    }
}

void batch_release(struct batch *batch)
{
    release_directory(batch->directory);
}

static bool is_being_walked(const struct walk *walk, const struct stat *status)
{
    for (size_t i = 0; i < walk->levels.count; i++)
        if (walk->levels.items[i]->inode == status->st_ino &&
            walk->levels.items[i]->device == status->st_dev)
            return true;
    return false;
}

/* ---- Batches ---- */

static void add_entry(struct batch *batch, struct directory *directory, const char *name,
                      enum entry_kind kind, int error)
{
    if (directory && batch->count == 0) {
        atomic_fetch_add(&directory->users, 1);
        batch->directory = directory;
    }
    if (directory) {
        size_t size = strlen(name) + 1;
        name = memcpy(batch->names + batch->names_length, name, size);
        batch->names_length += size;
    }
    batch->entries[batch->count++] =
        (struct entry){name, kind, error, "warning: recursive directory loop"};
}

static bool is_full(const struct batch *batch)
{
    return batch->count == BATCH_ENTRIES || batch->names_length + NAME_MAX >= sizeof batch->names;
}

/* ---- Walking ---- */

/* An empty name stands for the working directory, whose entries' paths have no prefix. */
static void enter(struct walk *walk, struct batch *batch, struct directory *parent,
                  const char *name)
{
    const char *path = *name ? name : ".";
    bool follow = !parent || walk->scope->follow_links;
    int fd = open_entry(parent, path, O_DIRECTORY | (follow ? 0 : O_NOFOLLOW));
    struct stat status;
    bool failed = fd < 0 || fstat(fd, &status) != 0;
    if (failed || is_being_walked(walk, &status)) {
        add_entry(batch, parent, path, failed ? ENTRY_ERROR : ENTRY_LOOP, errno);
        if (fd >= 0)
            (void)close(fd);
        return;
    }

    struct walk_level *level = cli_allocated(malloc(sizeof *level));
    level->directory = new_directory(parent, name, fd);
    level->device = status.st_dev;
    level->inode = status.st_ino;
    level->exhausted = false;
    level->next = level->length = 0;
    PUSH(walk->levels, level);
    if (walk->scope->ignore_files && parent)
        ignore_enter(&walk->ignore, name, fd);
    else if (walk->scope->ignore_files)
        ignore_start(&walk->ignore, path, fd);
}

static void leave(struct walk *walk)
{
    struct walk_level *level = walk->levels.items[--walk->levels.count];
    release_directory(level->directory);
    free(level);
    if (walk->scope->ignore_files)
        ignore_leave(&walk->ignore);
}

static void visit_operand(struct walk *walk, struct batch *batch, const char *path)
{
    const struct scope *scope = walk->scope;
    struct stat status;
    if (strcmp(path, "-") == 0) {
        add_entry(batch, NULL, path, ENTRY_STDIN, 0);
    } else if (stat(path, &status) != 0) {
        add_entry(batch, NULL, path, ENTRY_ERROR, errno);
    } else if (S_ISDIR(status.st_mode)) {
        if (scope->directories == DIRECTORIES_SKIP || globs_exclude(&scope->directory_globs, path))
            return;
        if (scope->directories == DIRECTORIES_RECURSE)
            enter(walk, batch, NULL, path);
        else
            add_entry(batch, NULL, path, ENTRY_FILE, 0);
    } else if ((S_ISREG(status.st_mode) || scope->devices != DEVICES_SKIP) &&
               !globs_exclude(&scope->file_globs, path)) {
        /* A file that claims to be empty may be a pipe in all but name, as some in /proc are. */
        bool is_file = S_ISREG(status.st_mode) && status.st_size > 0;
        add_entry(batch, NULL, path, is_file ? ENTRY_FILE : ENTRY_MAY_WAIT, 0);
    }
}

static bool is_excluded(const struct walk *walk, const char *name, bool is_directory)
{
    const struct scope *scope = walk->scope;
    return globs_exclude(is_directory ? &scope->directory_globs : &scope->file_globs, name) ||
           (scope->ignore_files && ignore_excludes(&walk->ignore, name, is_directory));
}

/* Returns false if the entry must wait for the next batch. */
static bool visit_entry(struct walk *walk, struct batch *batch, struct directory *directory,
                        const struct dirent64 *entry)
{
    const struct scope *scope = walk->scope;
    const char *name = entry->d_name;
    if (name[0] == '.' && !name[1 + (name[1] == '.')])
        return true;

    unsigned type = entry->d_type;
    int error = 0;
    if (type == DT_UNKNOWN || (type == DT_LNK && scope->follow_links)) {
        struct stat status;
        int flags = scope->follow_links ? 0 : AT_SYMLINK_NOFOLLOW;
        error = fstatat(directory->fd, name, &status, flags) == 0 ? 0 : errno;
        type = error ? DT_UNKNOWN : IFTODT(status.st_mode);
    }

    if (type == DT_LNK || is_excluded(walk, name, type == DT_DIR))
        return true;
    if (type == DT_DIR && batch->count > 0)
        return false;
    if (type == DT_DIR)
        enter(walk, batch, directory, name);
    else if (type == DT_REG || error)
        add_entry(batch, directory, name, error ? ENTRY_ERROR : ENTRY_FILE, error);
    else if (scope->devices == DEVICES_READ)
        add_entry(batch, directory, name, ENTRY_MAY_WAIT, 0);
    return true;
}

static void list_more(struct walk_level *level, struct batch *batch)
{
    ssize_t length = getdents64(level->directory->fd, level->listing, sizeof level->listing);
    if (length < 0 && errno == EINTR)
        return;
    if (length < 0)
        add_entry(batch, level->directory, ".", ENTRY_ERROR, errno);
    level->exhausted = length <= 0;
    level->next = 0;
    level->length = length < 0 ? 0 : (size_t)length;
}

/* Goes on in the deepest directory until the batch is full or the directory changes. */
static void walk_directory(struct walk *walk, struct batch *batch)
{
    size_t depth = walk->levels.count;
    struct walk_level *level = walk->levels.items[depth - 1];
    while (!is_full(batch) && walk->levels.count == depth) {
        if (level->exhausted) {
            leave(walk);
            return;
        }
        if (level->next == level->length) {
            list_more(level, batch);
            continue;
        }
        const struct dirent64 *entry = (const void *)(level->listing + level->next);
        if (!visit_entry(walk, batch, level->directory, entry))
            return;
        level->next += entry->d_reclen;
    }
}

bool walk_next(struct walk *walk, struct batch *batch)
{
    const struct scope *scope = walk->scope;
    batch->directory = NULL;
    batch->count = batch->names_length = 0;
    while (batch->count == 0) {
        if (walk->levels.count > 0) {
            walk_directory(walk, batch);
        } else if (walk->operands_done < scope->operand_count) {
            visit_operand(walk, batch, scope->operands[walk->operands_done++]);
        } else if (walk->operands_done++ > 0) {
            return false;
        } else if (scope->directories == DIRECTORIES_RECURSE) {
            enter(walk, batch, NULL, "");
        } else {
            visit_operand(walk, batch, "-");
        }
    }
    return true;
}

void walk_free(struct walk *walk)
{
    while (walk->levels.count > 0)
        leave(walk);
    free(walk->levels.items);
    ignore_free(&walk->ignore);
}
