#include "emtbgrep/walk/git/settings.h"

#include <errno.h>
#include <limits.h>
#include <pwd.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "cli/exit.h"
#include "emtbgrep/walk/git/variables.h"
#include "emtbgrep/walk/wildcard.h"
#include "system/bsd.h"

/* Git's own limit. */
#define MAX_INCLUDE_DEPTH 10

struct reading {
    const struct git_files *files;
    const struct repository *repository;
    struct git_settings settings;
    bool has_work_tree_file;
    const char *prefix; /* of the file being read */
    enum git_file_owner owner;
    unsigned depth; /* of includes */
    bool gave_up;   /* as they go round in a circle */
};

static void read_file(struct reading *reading, char *path);

/* ---- Values. Paths are from malloc, or NULL where there is none. ---- */

static bool is_true(const char *value)
{
    static const char *const falsehoods[] = {"", "false", "no", "off", "0"};
    for (size_t i = 0; value && i < sizeof falsehoods / sizeof *falsehoods; i++)
        if (strcasecmp(value, falsehoods[i]) == 0)
            return false;
    return true;
}

/* Replaces a leading ~ or ~user. Only one thread walks at a time, so getpwnam will do. */
static char *expand_home(const char *path)
{
    if (*path != '~')
        return concatenate(path, "");
    size_t length = strcspn(path, "/");
    const char *home = getenv("HOME");
    if (length > 1) {
        char *name = cli_allocated(strndup(path + 1, length - 1));
        const struct passwd *user = getpwnam(name);
        home = user ? user->pw_dir : NULL;
        free(name);
    }
    return home ? concatenate(home, path + length) : NULL;
}

static char *user_file(const char *name)
{
    const char *base = getenv("XDG_CONFIG_HOME");
    char *prefix = base && *base ? concatenate(base, "/git/") : expand_home("~/.config/git/");
    char *path = prefix ? concatenate(prefix, name) : NULL;
    free(prefix);
    return path;
}

static char *real_path(const struct reading *reading, const char *path)
{
    char *from_here = resolve_path(reading->files->directory->prefix, path);
    char *real = realpath(from_here, NULL);
    if (!real && errno == ENOMEM)
        cli_fail_memory();
    free(from_here);
    return real;
}

/* ---- The conditions of includeIf ---- */

/* A glob that ends in a slash stands for all that is below. */
static bool matches_condition(const char *start, const char *rest, const char *text, bool any_case)
{
    char *glob = concatenate(start, rest);
    char *whole = concatenate(glob, *glob && glob[strlen(glob) - 1] == '/' ? "**" : "");
    bool matches = text && wildcard_matches(whole, text, any_case);
    free(whole);
    free(glob);
    return matches;
}

static bool is_in_directory(const struct reading *reading, const char *glob, bool any_case)
{
    const char *base = strncmp(glob, "./", 2) == 0   ? reading->prefix
                       : strncmp(glob, "~/", 2) == 0 ? getenv("HOME")
                                                     : NULL;
    char *real_base = base ? real_path(reading, base) : NULL;
    char *directory = real_path(reading, reading->repository->own_prefix);
    bool matches = real_base
                       ? matches_condition(real_base, glob + 1, directory, any_case)
                       : matches_condition(*glob == '/' ? "" : "**/", glob, directory, any_case);
    free(directory);
    free(real_base);
    return matches;
}

static bool holds(const struct reading *reading, char *condition)
{
    char *argument = strchr(condition, ':');
    if (!argument)
        return false;
    *argument++ = '\0';
    if (strcmp(condition, "onbranch") == 0)
        return matches_condition("", argument, reading->repository->branch, false);
    bool any_case = strcmp(condition, "gitdir/i") == 0;
    return (any_case || strcmp(condition, "gitdir") == 0) &&
           is_in_directory(reading, argument, any_case);
}

static bool is_include(const struct reading *reading, const char *key)
{
    static const char section[] = "includeIf.";
    const char *name = strrchr(key, '.');
    if (strncasecmp(key, section, strlen(section)) != 0 || name < key + strlen(section))
        return strcasecmp(key, "include.path") == 0;
    const char *start = key + strlen(section);
    char *condition = cli_allocated(strndup(start, (size_t)(name - start)));
    bool included = strcasecmp(name, ".path") == 0 && holds(reading, condition);
    free(condition);
    return included;
}

/* ---- Files and variables ---- */

static void take_variable(void *context, const char *key, const char *value)
{
    struct reading *reading = context;
    struct git_settings *settings = &reading->settings;
    if (strcasecmp(key, "core.ignoreCase") == 0) {
        settings->ignore_case = is_true(value);
    } else if (strcasecmp(key, "extensions.worktreeConfig") == 0) {
        reading->has_work_tree_file = is_true(value);
    } else if (value && strcasecmp(key, "core.excludesFile") == 0) {
        free(settings->excludes_file);
        settings->excludes_file = expand_home(value);
    } else if (value && is_include(reading, key)) {
        char *path = expand_home(value);
        read_file(reading, path ? resolve_path(reading->prefix, path) : NULL);
        free(path);
    }
}

static void take_text(struct reading *reading, const char *path, const char *text)
{
    const char *slash = strrchr(path, '/');
    char *prefix = cli_allocated(strndup(path, slash ? (size_t)(slash + 1 - path) : 0));
    const char *outer_prefix = reading->prefix;
    reading->prefix = prefix;
    reading->depth++;
    if (!visit_variables(text, take_variable, reading))
        git_complain(reading->files, path, 0, "warning: it is malformed, and heeded only in part");
    reading->depth--;
    reading->prefix = outer_prefix;
    free(prefix);
}

/* Frees the path. */
static void read_file(struct reading *reading, char *path)
{
    char *text = path && !reading->gave_up
                     ? git_file_read(reading->files, path, reading->owner).items
                     : NULL;
    if (text && reading->depth > MAX_INCLUDE_DEPTH) {
        git_complain(
            reading->files, path, 0,
            "warning: includes go over 10 deep, so git's settings are heeded only in part");
        reading->gave_up = true;
    } else if (text) {
        take_text(reading, path, text);
    }
    free(text);
    free(path);
}

static void read_user_files(struct reading *reading)
{
    const char *no_system = getenv("GIT_CONFIG_NOSYSTEM");
    const char *system = getenv("GIT_CONFIG_SYSTEM");
    const char *global = getenv("GIT_CONFIG_GLOBAL");
    if (!no_system || !is_true(no_system))
        read_file(reading, concatenate(system ? system : "/etc/gitconfig", ""));
    if (global) {
        read_file(reading, concatenate(global, ""));
    } else {
        read_file(reading, user_file("config"));
        read_file(reading, expand_home("~/.gitconfig"));
    }
}

static const char *numbered_variable(const char *kind, long long number)
{
    char name[sizeof "GIT_CONFIG_VALUE_-9223372036854775808"];
    (void)snprintf(name, sizeof name, "GIT_CONFIG_%s_%lld", kind, number);
    return getenv(name);
}

static void read_environment(struct reading *reading)
{
    const char *text = getenv("GIT_CONFIG_COUNT");
    const char *complaint;
    long long count = text ? strtonum(text, 0, INT_MAX, &complaint) : 0;
    const char *key;
    for (long long i = 0; i < count && (key = numbered_variable("KEY", i)); i++)
        take_variable(reading, key, numbered_variable("VALUE", i));
}

struct git_settings git_settings_read(const struct git_files *files,
                                      const struct repository *repository)
{
    struct reading reading = {
        files, repository, {user_file("ignore"), false}, .prefix = "", .owner = OF_USER};
    read_user_files(&reading);
    reading.owner = OF_REPOSITORY;
    read_file(&reading, concatenate(repository->common_prefix, "config"));
    if (reading.has_work_tree_file)
        read_file(&reading, concatenate(repository->own_prefix, "config.worktree"));
    read_environment(&reading);
    return reading.settings;
}
