/* Runs shell commands in a directory of the test's own, with the programs on the PATH and a UTF-8
 * locale. In what they print, NUL is shown as ^@. */
#ifndef EMTB_TESTS_SUPPORT_SHELL_H
#define EMTB_TESTS_SUPPORT_SHELL_H

#include <criterion/criterion.h>

#include "support/text.h"

void enter_scratch_directory(void);
void leave_scratch_directory(void);

#define SHELL_SUITE(name)                                                                          \
    TestSuite(name, .init = enter_scratch_directory, .fini = leave_scratch_directory)

/* How the command emtbgrep cuts up its work, which must never show in its output. */
struct tuning {
    size_t block_size; /* 0 for the usual one */
    size_t threads;
};

#define USUAL_TUNING ((struct tuning){0, 1})

struct result {
    struct text out;
    struct text err;
    int status;
};

struct result run(struct tuning tuning, const char *command);
void result_free(struct result *result);

struct expectation {
    const char *command;
    const char *out; /* NULL for nothing */
    const char *err; /* a glob for all of it, or NULL for nothing */
    int status;
    bool once; /* with the usual tuning only */
};

void check(struct expectation expectation);

/* Checks the command with the usual tuning, with tiny blocks, and with tiny blocks and threads. */
#define EXPECT(...) check((struct expectation){.command = __VA_ARGS__})
/* Runs a command that must succeed in silence. */
#define PREPARE(command) EXPECT(command, .once = true)

/* Checks that two commands print the same on both streams and have the same status. */
void expect_same(struct tuning tuning, const char *command, const char *reference);

void write_file(const char *path, const struct text *text);
/* Skips the test unless the command succeeds. */
void require(const char *command);

#endif
