#include "emtbgrep/walk/git/ignore.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "emtbgrep/input/whole_file.h"
#include "emtbgrep/walk/git/settings.h"
#include "system/files.h"

struct ignore_level {
    size_t path_length; /* up to the names of its entries */
    bool is_top;        /* of a work tree, which the rules above do not reach */
    bool any_case;
    rule_array rules;
};

/* Git takes the bytes as they are, so a file in UTF-16 has next to no rules. */
static void read_rules(rule_array *rules, const struct git_files *files, const char *path,
                       enum git_file_owner owner)
{
    byte_array text = git_file_read(files, path, owner);
    struct text_line line;
    struct rule rule;
    for (size_t offset = 0; next_text_line(&text, &offset, true, &line);)
        if (rule_parse(&rule, line.text, line.length, VERDICT_SKIP))
            rules_add(rules, rule);
    free(text.items);
}

static void read_repository(struct ignore_level *level, const struct git_files *files)
{
    struct repository repository;
    level->is_top = repository_find(&repository, files);
    if (!level->is_top)
        return;
    struct git_settings settings = git_settings_read(files, &repository);
    level->any_case = settings.ignore_case;
    if (settings.excludes_file)
        read_rules(&level->rules, files, settings.excludes_file, OF_USER);
    char *exclude = concatenate(repository.common_prefix, "info/exclude");
    read_rules(&level->rules, files, exclude, OF_REPOSITORY);
    free(exclude);
    free(settings.excludes_file);
    repository_free(&repository);
}

static const struct ignore_level *deepest(const struct ignore *ignore)
{
    return &ignore->levels.items[ignore->levels.count - 1];
}

void ignore_enter(struct ignore *ignore, const char *name, const struct directory *directory)
{
    const struct git_files files = {directory, &ignore->complaints};
    bytes_append(&ignore->path, name, strlen(name));
    PUSH(ignore->path, '/');
    struct ignore_level level = {.path_length = ignore->path.count,
                                 .any_case = ignore->levels.count > 0 && deepest(ignore)->any_case};
    read_repository(&level, &files);
    read_rules(&level.rules, &files, ".gitignore", OF_WORK_TREE);
    PUSH(ignore->levels, level);
}

void ignore_leave(struct ignore *ignore)
{
    rules_free(&ignore->levels.items[--ignore->levels.count].rules);
    ignore->path.count = ignore->levels.count > 0 ? deepest(ignore)->path_length : 0;
}

static void leave_all(struct ignore *ignore)
{
    while (ignore->levels.count > 0)
        ignore_leave(ignore);
}

/* Enters a directory above the operand, unless it lies outside any work tree. */
static void enter_parent(struct ignore *ignore, const char *name, const char *path, size_t length)
{
    struct directory *directory = directory_new(NULL, path, length, -1);
    char *git = concatenate(directory->prefix, ".git");
    if (ignore->levels.count > 0 || access(git, F_OK) == 0) {
        directory->fd = open_for_lookup(AT_FDCWD, directory->prefix);
        if (directory->fd < 0) {
            git_complain(&(struct git_files){directory, &ignore->complaints}, ".gitignore", errno,
                         NULL);
            leave_all(ignore);
        } else {
            ignore_enter(ignore, name, directory);
            if (!ignore->levels.items[0].is_top)
                leave_all(ignore);
        }
    }
    free(git);
    directory_release(directory);
}

void ignore_start(struct ignore *ignore, const struct directory *directory)
{
    leave_all(ignore);
    char *path = realpath(*directory->prefix ? directory->prefix : ".", NULL);
    if (!path) {
        git_complain(&(struct git_files){directory, &ignore->complaints}, "../.gitignore", errno,
                     NULL);
        ignore_enter(ignore, "", directory);
        return;
    }
    char *names = concatenate(path, "");
    const char *name = "";
    char *rest;
    for (const char *child = strtok_r(names, "/", &rest); child;
         child = strtok_r(NULL, "/", &rest)) {
        enter_parent(ignore, name, path, (size_t)(child - names));
        name = child;
    }
    ignore_enter(ignore, name, directory);
    free(names);
    free(path);
}

bool ignore_skips(struct ignore *ignore, struct candidate entry)
{
    if (strcmp(entry.name, ".git") == 0)
        return true;
    memcpy(bytes_reserve(&ignore->path, entry.name_length + 1), entry.name, entry.name_length + 1);
    /* The deepest file with a rule that matches decides. */
    for (size_t i = ignore->levels.count; i-- > 0;) {
        const struct ignore_level *level = &ignore->levels.items[i];
        entry.path = ignore->path.items + level->path_length;
        enum verdict verdict = rules_verdict(&level->rules, &entry, level->any_case);
        if (verdict != VERDICT_NONE || level->is_top)
            return verdict == VERDICT_SKIP;
    }
    return false;
}

void ignore_free(struct ignore *ignore)
{
    leave_all(ignore);
    free(ignore->levels.items);
    free(ignore->path.items);
    for (size_t i = 0; i < ignore->complaints.count; i++)
        free(ignore->complaints.items[i].path);
    free(ignore->complaints.items);
}
