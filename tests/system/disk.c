#include "system/disk.h"

#include <fcntl.h>
#include <unistd.h>

#include "support/shell.h"
#include "system/files.h"

SHELL_SUITE(disk);

static bool is_read_at_once(int directory, const char *name, size_t size, ssize_t length)
{
    char buffer[8192];
    bool is_all = false;
    const int fd = open_on_disk(directory, name, O_RDONLY);
    cr_assert_eq(read_from_disk(fd, buffer, size, &is_all), length, "%s", name);
    cr_assert_eq(close(fd), 0);
    return is_all;
}

Test(disk, only_a_ragged_short_read_is_all)
{
    const int directory = open(".", O_RDONLY);
    if (!is_on_disk(directory))
        cr_skip_test("the scratch directory is not known to be on a disk");
    PREPARE("head -c 100 /dev/zero >ragged; head -c 4096 /dev/zero >page; ln -s /dev/null link");
    cr_assert(is_read_at_once(directory, "ragged", 101, 100));
    cr_assert_not(is_read_at_once(directory, "ragged", 100, 100));
    cr_assert_not(is_read_at_once(directory, "page", 8192, 4096));
    cr_assert_lt(open_on_disk(directory, "link", O_RDONLY), 0);
    cr_assert_eq(close(directory), 0);
}

Test(disk, made_up_files_are_not_on_one)
{
    require("test -d /proc/self");
    const int directory = open("/proc/self", O_RDONLY);
    cr_assert_not(is_on_disk(directory));
    cr_assert_eq(close(directory), 0);
}

Test(disk, a_range_is_closed_and_no_more)
{
    enum {
        FIRST = 100,
        END = 105
    };
    for (int fd = FIRST; fd < END; fd++)
        cr_assert_eq(dup2(STDERR_FILENO, fd), fd);
    close_all(FIRST + 1, END - 2);
    for (int fd = FIRST; fd < END; fd++)
        cr_assert_eq(close(fd) == 0, fd == FIRST || fd == END - 1, "%d", fd);
}
