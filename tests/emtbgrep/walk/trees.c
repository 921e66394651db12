/* Directories, links, and the globs of --include and --exclude. */
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/shell.h"

SHELL_SUITE(trees);

Test(trees, names_and_links)
{
    PREPARE("mkdir -p d/e; echo x >d/e/f; ln -s e/f d/link; ln -s d top; mkfifo fifo");
    EXPECT("emtbgrep -r x", "d/e/f:x\n");
    EXPECT("emtbgrep -r x . top d//", "./d/e/f:x\ntop/e/f:x\nd/e/f:x\n");
    EXPECT("emtbgrep -r x d/link", "x\n");
    EXPECT("emtbgrep -R x d | sort", "d/e/f:x\nd/link:x\n");
    EXPECT("emtbgrep x d d/link", "d/link:x\n", "emtbgrep: d: Is a directory\n", 2);
    EXPECT("emtbgrep -d skip -D skip x d fifo", .status = 1);
    EXPECT("echo x >fifo & emtbgrep -R --include=fifo x", "fifo:x\n");
}

Test(trees, loops_and_dangling_links)
{
    PREPARE("mkdir -p d/e; echo x >d/e/f; ln -s .. d/e/up");
    EXPECT("emtbgrep -R x d", "d/e/f:x\n", "emtbgrep: d/e/up: warning: recursive directory loop\n");
    PREPARE("rm d/e/up; ln -s self d/self");
    EXPECT("emtbgrep -R x d", "d/e/f:x\n", "emtbgrep: d/self: Too many levels*", 2);
    EXPECT("emtbgrep -r x d", "d/e/f:x\n");
}

static void write_word(int directory, const char *name)
{
    int fd = openat(directory, name, O_WRONLY | O_CREAT, 0666);
    cr_assert(fd >= 0 && write(fd, "x\n", 2) == 2 && close(fd) == 0);
}

Test(trees, deeper_than_the_limits_on_paths_and_open_files)
{
    /* Files come before the directory and after it, so the walk needs each level again. */
    int directory = open(".", O_RDONLY);
    for (size_t depth = 0; depth < 1100; depth++) {
        int parent = directory;
        cr_assert(mkdirat(parent, "down", 0777) == 0);
        directory = openat(parent, "down", O_RDONLY);
        cr_assert(close(parent) == 0);
        write_word(directory, "a");
        write_word(directory, "z");
    }
    cr_assert(close(directory) == 0);
    EXPECT("ulimit -n 256; emtbgrep -rh x down | wc -l", "2200\n");
    EXPECT("echo a >down/.gitignore; ulimit -n 40; emtbgrep -rl --ignore-files x down | wc -c",
           "3029950\n", .once = true);
}

Test(trees, more_files_than_may_be_open)
{
    PREPARE("mkdir d; for i in $(seq 700); do echo x >d/$i; done");
    EXPECT("for limit in 16 600; do (ulimit -n $limit; emtbgrep -rh x d | wc -l); done",
           "700\n700\n");
}

Test(trees, deep_through_links)
{
    /* Here no level is the .. of the one below it. */
    PREPARE("mkdir $(seq 60); for i in $(seq 60); do echo $i >$i/z; done\n"
            "for i in $(seq 59); do ln -s ../$((i + 1)) $i/next; done; seq 60 -1 1 >wanted");
    EXPECT("ulimit -n 40; emtbgrep -Rh --sort=path . 1 | cmp - wanted", .status = 0);
    EXPECT("ulimit -n 40; emtbgrep -Rh . ~/1 | sort -rn | cmp - wanted", .status = 0);
}

Test(trees, a_level_that_is_lost_on_the_way_up)
{
    /* The search waits at the pipe, far below, while the top two levels are moved apart. */
    PREPARE(
        "bottom=t/$(seq -s/ 20); mkdir -p $bottom; mkfifo $bottom/pipe; echo x | tee t/z >t/1/z");
    EXPECT("{ exec 3>t/$(seq -s/ 20)/pipe; mv t/1 u; mv t v; } & emtbgrep -R --sort=path x t",
           "t/1/z:x\n", "emtbgrep: t/.: No such file or directory\n", 2, .once = true);
}

Test(trees, entries_as_other_file_systems_list_them)
{
    PREPARE("mkdir -p d/e; ln -s e d/link; mkfifo d/pipe; cd d; for f in $(seq 20) e/f; do echo x "
            ">$f; done");
    EXPECT("FAULT=kindless emtbgrep-faulty -r x d | wc -l", "21\n", .once = true);
    /* Beside each of the 21 files is one with a name of that many bytes, which cannot be opened. */
    EXPECT("for bytes in 300 511 512 765 4000; do export FAULT=long-names FAULT_AT=$bytes\n"
           "emtbgrep-faulty -r x d 2>err | wc -l; grep -cE \"/[0-9f]{$bytes}: \" err; done | uniq",
           "21\n", .once = true);
}

Test(trees, globs)
{
    PREPARE("mkdir -p d/e; for f in d/a.c d/b.h d/é.c d/e/c.c; do echo x >$f; done\n"
            "printf '\\357\\273\\277*.h \\r\\n\\nc.*\\n' >list");
    EXPECT("emtbgrep -rl --include='?.c' --exclude=a.c x d | sort", "d/e/c.c\nd/é.c\n");
    EXPECT("emtbgrep -rl --exclude='*.c' --include=a.c x d | sort", "d/a.c\nd/b.h\n");
    EXPECT("emtbgrep -rl --exclude-from=list x d | sort", "d/a.c\nd/é.c\n");
    EXPECT("emtbgrep -rl --exclude-dir=e/ --include='[a-c].c' x d", "d/a.c\n");
    EXPECT("emtbgrep -l --exclude=e/c.c x d/e/c.c d/a.c", "d/a.c\n");
    EXPECT("emtbgrep -rl --exclude-dir='.*' --include=a.c x", "d/a.c\n");
}
