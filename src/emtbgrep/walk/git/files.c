#include "emtbgrep/walk/git/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/exit.h"
#include "emtbgrep/input/whole_file.h"

#define UTF8_MARK "\xEF\xBB\xBF"
#define UTF8_MARK_LENGTH (sizeof UTF8_MARK - 1)

char *concatenate(const char *first, const char *second)
{
    byte_array text = {0};
    bytes_append(&text, first, strlen(first));
    bytes_append(&text, second, strlen(second) + 1);
    return text.items;
}

char *resolve_path(const char *prefix, const char *path)
{
    return concatenate(*path == '/' ? "" : prefix, path);
}

void git_complain(const struct git_files *files, const char *path, int error, const char *warning)
{
    if (error == ENOMEM)
        cli_fail_memory();
    char *shown = resolve_path(files->directory->prefix, path);
    /* Only a file with an absolute path is met again and again. */
    for (size_t i = 0; *path == '/' && i < files->complaints->count; i++) {
        if (strcmp(files->complaints->items[i].path, shown) == 0) {
            free(shown);
            return;
        }
    }
    PUSH(*files->complaints, (struct complaint){shown, error, warning});
}

/* Returns 0 or an errno value. What is not a regular file counts as empty, as /dev/null should. */
static int read_bytes(const struct directory *directory, const char *path, int flags,
                      byte_array *text)
{
    int fd = open_entry(directory, path, O_NONBLOCK | flags);
    if (fd < 0)
        return errno;
    struct stat status;
    int error = fstat(fd, &status) != 0   ? errno
                : S_ISREG(status.st_mode) ? read_text(fd, false, text)
                                          : 0;
    (void)close(fd);
    return error;
}

byte_array git_file_read(const struct git_files *files, const char *path, enum git_file_owner owner)
{
    byte_array text = {0};
    int error = read_bytes(files->directory, path, owner == OF_WORK_TREE ? O_NOFOLLOW : 0, &text);
    if (error == ELOOP && owner == OF_WORK_TREE)
        git_complain(files, path, 0, "warning: it is a symbolic link, which git does not heed");
    else if (error == EACCES && owner == OF_USER)
        git_complain(files, path, 0, "warning: there is no permission to read it");
    else if (error && error != ENOENT && error != ENOTDIR)
        git_complain(files, path, error, NULL);
    if (error) {
        free(text.items);
        return (byte_array){0};
    }
    if (text.count >= UTF8_MARK_LENGTH && memcmp(text.items, UTF8_MARK, UTF8_MARK_LENGTH) == 0) {
        text.count -= UTF8_MARK_LENGTH;
        memmove(text.items, text.items + UTF8_MARK_LENGTH, text.count);
    }
    bytes_append(&text, "\n", sizeof "\n");
    text.count--;
    return text;
}
