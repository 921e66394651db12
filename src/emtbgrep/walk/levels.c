#include "emtbgrep/walk/levels.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/exit.h"
#include "system/disk.h"
#include "system/files.h"

#define OPEN_LEVELS 12

/* ---- Entries ---- */

static void add_record(void *context, const char *name, enum inode_kind kind)
{
    byte_array *records = context;
    size_t size = strlen(name) + 1;
    char *record = bytes_reserve(records, 1 + size);
    record[0] = (char)kind;
    memcpy(record + 1, name, size);
    records->count += 1 + size;
}

static size_t record_size(const char *record)
{
    return 1 + strlen(record + 1) + 1;
}

static void list_more(struct level *level)
{
    level->error = listing_read(&level->listing, add_record, &level->records);
}

static void list_all(struct level *level)
{
    while (!level->listing.ended)
        list_more(level);
}

static int compare_records(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a + 1, *(const char *const *)b + 1);
}

static void sort_records(byte_array *records)
{
    ARRAY(const char *) order = {0};
    for (size_t at = 0; at < records->count; at += record_size(records->items + at))
        PUSH(order, records->items + at);
    if (order.count > 0)
        qsort(order.items, order.count, sizeof *order.items, compare_records);
    byte_array sorted = {0};
    for (size_t i = 0; i < order.count; i++)
        bytes_append(&sorted, order.items[i], record_size(order.items[i]));
    free(order.items);
    free(records->items);
    *records = sorted;
}

const char *level_peek(struct level *level, enum inode_kind *kind)
{
    while (level->next_record == level->records.count) {
        if (level->listing.ended)
            return NULL;
        level->next_record = level->records.count = 0;
        list_more(level);
    }
    const char *record = level->records.items + level->next_record;
    *kind = (enum inode_kind)record[0];
    return record + 1;
}

void level_advance(struct level *level)
{
    level->next_record += record_size(level->records.items + level->next_record);
}

/* ---- Opening a level again ---- */

static bool is_level(const struct level *level, const struct stat *status)
{
    return level->inode == status->st_ino && level->device == status->st_dev;
}

/* Returns the descriptor if it is of the level's directory. Otherwise closes it, and fails. */
static int confirmed(const struct level *level, int fd)
{
    struct stat status;
    if (fd < 0 || (fstat(fd, &status) == 0 && is_level(level, &status)))
        return fd;
    (void)close(fd);
    errno = ENOENT;
    return -1;
}

/* A component at a time, since the whole may be longer than the system takes. */
static int open_long_path(const char *path)
{
    char *copy = cli_allocated(strdup(path));
    int fd = open_for_lookup(AT_FDCWD, *path == '/' ? "/" : ".");
    int error = errno;
    char *rest;
    for (char *name = strtok_r(copy, "/", &rest); name && fd >= 0;
         name = strtok_r(NULL, "/", &rest)) {
        int parent = fd;
        fd = open_for_lookup(parent, name);
        error = errno;
        (void)close(parent);
    }
    free(copy);
    errno = error;
    return fd;
}

/* The child's .. leads elsewhere if the child was reached through a link, or has been moved. */
static void reopen(struct level *level, const struct directory *child)
{
    int fd = child->fd < 0 ? -1 : confirmed(level, open_for_lookup(child->fd, ".."));
    level->directory = directory_new(NULL, child->prefix, level->prefix_length, fd);
    level->directory->is_on_disk = level->is_on_disk;
    if (fd < 0)
        level->directory->fd = confirmed(level, open_long_path(level->directory->prefix));
    if (level->directory->fd < 0 && level->next_record < level->records.count) {
        level->error = errno;
        level->next_record = level->records.count;
    }
}

/* ---- Going down and up ---- */

static void close_level(struct level *level)
{
    list_all(level);
    directory_release(level->directory);
    level->directory = NULL;
}

void levels_enter(level_array *levels, struct directory *directory, const struct stat *status,
                  bool sorted)
{
    const size_t depth = levels->count;
    directory->is_on_disk = depth > 0 && levels->items[depth - 1].device == status->st_dev
                                ? levels->items[depth - 1].is_on_disk
                                : is_on_disk(directory->fd);
    if (levels->count >= OPEN_LEVELS)
        close_level(&levels->items[levels->count - OPEN_LEVELS]);
    struct level level = {.directory = directory,
                          .prefix_length = directory->prefix_length,
                          .device = status->st_dev,
                          .inode = status->st_ino,
                          .is_on_disk = directory->is_on_disk,
                          .listing.fd = directory->fd};
    if (sorted) {
        list_all(&level);
        sort_records(&level.records);
    }
    PUSH(*levels, level);
}

void levels_leave(level_array *levels)
{
    struct level *level = &levels->items[--levels->count];
    if (levels->count > 0 && !level[-1].directory)
        reopen(&level[-1], level->directory);
    listing_close(&level->listing);
    directory_release(level->directory);
    free(level->records.items);
}

bool levels_hold(const level_array *levels, const struct stat *status)
{
    for (size_t i = 0; i < levels->count; i++)
        if (is_level(&levels->items[i], status))
            return true;
    return false;
}
