#include "emtbgrep/walk/walk.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void add_file(struct batch *batch, struct directory *directory, const char *name,
                     enum entry_kind kind)
{
    batch_add(batch, directory, (struct entry){.name = name, .kind = kind});
}

static void add_error(struct batch *batch, struct directory *directory, const char *name, int error)
{
    batch_add(batch, directory, (struct entry){.name = name, .kind = ENTRY_ERROR, .error = error});
}

static void add_complaint(struct batch *batch, const struct complaint *complaint)
{
    enum entry_kind kind = complaint->error ? ENTRY_ERROR : ENTRY_WARNING;
    batch_add(batch, NULL,
              (struct entry){complaint->path, kind, complaint->error, complaint->warning});
}

/* An empty name stands for the working directory, whose entries' paths have no prefix. */
static void enter(struct walk *walk, struct batch *batch, struct directory *parent,
                  const char *name)
{
    const struct scope *scope = walk->scope;
    if (walk->levels.count >= scope->max_depth)
        return;
    const char *path = *name ? name : ".";
    bool follow = !parent || scope->follow_links;
    int fd = open_entry(parent, path, O_DIRECTORY | (follow ? 0 : O_NOFOLLOW));
    struct stat status;
    if (fd < 0 || fstat(fd, &status) != 0) {
        add_error(batch, parent, path, errno);
    } else if (levels_hold(&walk->levels, &status)) {
        batch_add(
            batch, parent,
            (struct entry){path, ENTRY_WARNING, .warning = "warning: recursive directory loop"});
    } else {
        struct directory *directory = directory_new(parent, name, strlen(name), fd);
        if (scope->ignore_files && parent)
            ignore_enter(&walk->ignore, name, directory);
        else if (scope->ignore_files)
            ignore_start(&walk->ignore, directory);
        levels_enter(&walk->levels, directory, &status, scope->sort == SORT_PATH);
        return;
    }
    if (fd >= 0)
        (void)close(fd);
}

static void leave(struct walk *walk)
{
    levels_leave(&walk->levels);
    if (walk->scope->ignore_files)
        ignore_leave(&walk->ignore);
}

static void visit_operand(struct walk *walk, struct batch *batch, const char *path)
{
    const struct scope *scope = walk->scope;
    struct stat status;
    if (strcmp(path, "-") == 0) {
        add_file(batch, NULL, path, ENTRY_STDIN);
    } else if (stat(path, &status) != 0) {
        add_error(batch, NULL, path, errno);
    } else if (S_ISDIR(status.st_mode)) {
        if (scope->directories == DIRECTORIES_SKIP || globs_exclude(&scope->directory_globs, path))
            return;
        if (scope->directories == DIRECTORIES_RECURSE)
            enter(walk, batch, NULL, path);
        else
            add_file(batch, NULL, path, ENTRY_FILE);
    } else if ((S_ISREG(status.st_mode) || scope->devices != DEVICES_SKIP) &&
               !globs_exclude(&scope->file_globs, path)) {
        /* A file that claims to be empty may be a pipe in all but name, as some in /proc are. */
        bool is_file = S_ISREG(status.st_mode) && status.st_size > 0;
        add_file(batch, NULL, path, is_file ? ENTRY_FILE : ENTRY_MAY_WAIT);
    }
}

static enum verdict glob_verdict(struct walk *walk, const struct directory *directory,
                                 struct candidate entry)
{
    if (walk->scope->glob_rules.count == 0)
        return VERDICT_NONE;
    entry.path = entry_path(directory, entry.name, &walk->path);
    return scope_glob_verdict(walk->scope, entry);
}

static bool is_skipped(struct walk *walk, const struct directory *directory, const char *name,
                       bool is_directory)
{
    const struct scope *scope = walk->scope;
    if (globs_exclude(is_directory ? &scope->directory_globs : &scope->file_globs, name))
        return true;
    const struct candidate entry = {name, name, strlen(name), is_directory};
    enum verdict verdict = glob_verdict(walk, directory, entry);
    if (verdict != VERDICT_NONE)
        return verdict == VERDICT_SKIP;
    return scope_skips_type(scope, &entry) ||
           (scope->ignore_files && ignore_skips(&walk->ignore, entry));
}

/* Returns false if the entry must wait for the next batch. */
static bool visit_entry(struct walk *walk, struct batch *batch, struct directory *directory,
                        const char *name, enum inode_kind kind)
{
    const struct scope *scope = walk->scope;
    int error = 0;
    if (kind == INODE_UNKNOWN || (kind == INODE_LINK && scope->follow_links)) {
        struct stat status;
        int flags = scope->follow_links ? 0 : AT_SYMLINK_NOFOLLOW;
        error = fstatat(directory->fd, name, &status, flags) == 0 ? 0 : errno;
        kind = error ? INODE_UNKNOWN : inode_kind_of_mode(status.st_mode);
    }

    if (kind == INODE_LINK || is_skipped(walk, directory, name, kind == INODE_DIRECTORY))
        return true;
    if (kind == INODE_DIRECTORY && batch->count > 0)
        return false;
    if (kind == INODE_DIRECTORY)
        enter(walk, batch, directory, name);
    else if (error)
        add_error(batch, directory, name, error);
    else if (kind == INODE_REGULAR)
        add_file(batch, directory, name, ENTRY_FILE);
    else if (scope->devices == DEVICES_READ)
        add_file(batch, directory, name, ENTRY_MAY_WAIT);
    return true;
}

/* Goes on in the deepest directory until the batch is full or the directory changes. */
static void walk_directory(struct walk *walk, struct batch *batch)
{
    size_t depth = walk->levels.count;
    while (!batch_is_full(batch) && walk->levels.count == depth) {
        struct level *level = &walk->levels.items[depth - 1];
        enum inode_kind kind;
        const char *name = level_peek(level, &kind);
        if (!name) {
            if (level->error)
                add_error(batch, level->directory, ".", level->error);
            leave(walk);
        } else if (visit_entry(walk, batch, level->directory, name, kind)) {
            /* Entering a directory may have moved the levels. */
            level_advance(&walk->levels.items[depth - 1]);
        } else {
            return;
        }
    }
}

bool walk_next(struct walk *walk, struct batch *batch)
{
    const struct scope *scope = walk->scope;
    batch_start(batch);
    while (batch->count == 0) {
        if (walk->complaints_done < walk->ignore.complaints.count) {
            add_complaint(batch, &walk->ignore.complaints.items[walk->complaints_done++]);
        } else if (walk->levels.count > 0) {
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
    free(walk->path.items);
    ignore_free(&walk->ignore);
}
