#include "emtbgrep/walk/git/repository.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/exit.h"

#define SHORTEST_HASH 40

/* The file's first line, from malloc, or NULL. */
static char *read_line(const struct git_files *files, const char *prefix, const char *name)
{
    char *path = concatenate(prefix, name);
    char *line = git_file_read(files, path, OF_REPOSITORY).items;
    if (line)
        line[strcspn(line, "\r\n")] = '\0';
    free(path);
    return line;
}

/* The rest of the text if it starts so, or NULL. */
static const char *after(const char *start, const char *text)
{
    return text && strncmp(text, start, strlen(start)) == 0 ? text + strlen(start) : NULL;
}

static char *prefix_of_directory(const char *base_prefix, const char *directory)
{
    char *path = resolve_path(base_prefix, directory);
    char *prefix = concatenate(path, "/");
    free(path);
    return prefix;
}

static char *find_own_prefix(const struct git_files *files)
{
    struct stat status;
    if (fstatat(files->directory->fd, ".git", &status, 0) != 0)
        return NULL;
    if (S_ISDIR(status.st_mode))
        return concatenate(".git", "/");
    char *line = read_line(files, "", ".git");
    const char *directory = after("gitdir: ", line);
    char *prefix = directory && *directory ? prefix_of_directory("", directory) : NULL;
    free(line);
    return prefix;
}

static char *find_common_prefix(const struct git_files *files, const char *own_prefix)
{
    char *line = read_line(files, own_prefix, "commondir");
    char *prefix = line ? prefix_of_directory(own_prefix, line) : concatenate(own_prefix, "");
    free(line);
    return prefix;
}

static bool can_enter(const struct git_files *files, const char *prefix, const char *name)
{
    char *path = concatenate(prefix, name);
    bool can = faccessat(files->directory->fd, path, X_OK, 0) == 0;
    free(path);
    return can;
}

/* Returns whether it names a reference or a commit. */
static bool read_head(struct repository *repository, const struct git_files *files)
{
    char *line = read_line(files, repository->own_prefix, "HEAD");
    const char *target = after("ref:", line);
    const char *reference = target ? after("refs/", target + strspn(target, " \t")) : NULL;
    const char *branch = after("heads/", reference);
    if (branch)
        repository->branch = cli_allocated(strdup(branch));
    bool is_valid = reference || (line && strspn(line, "0123456789abcdefABCDEF") >= SHORTEST_HASH);
    free(line);
    return is_valid;
}

bool repository_find(struct repository *repository, const struct git_files *files)
{
    *repository = (struct repository){.own_prefix = find_own_prefix(files)};
    if (!repository->own_prefix)
        return false;
    repository->common_prefix = find_common_prefix(files, repository->own_prefix);
    if (read_head(repository, files) && can_enter(files, repository->common_prefix, "objects") &&
        can_enter(files, repository->common_prefix, "refs"))
        return true;
    repository_free(repository);
    return false;
}

void repository_free(struct repository *repository)
{
    free(repository->own_prefix);
    free(repository->common_prefix);
    free(repository->branch);
}
