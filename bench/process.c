#include "process.h"

#include <err.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "cli/exit.h"

enum {
    PIPE_SIZE = 1 << 20 /* large, so that a grep that prints seldom waits for the harness */
};

double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

const char *locate(const char *command)
{
    const char *next = strchr(command, '/') ? NULL : getenv("PATH");
    while (next && *next) {
        const size_t length = strcspn(next, ":");
        const char *path = format("%.*s/%s", (int)length, next, command);
        if (access(path, X_OK) == 0)
            return path;
        next += length + (next[length] == ':');
    }
    return command;
}

static bool spawn(const char *const *arguments, int output, pid_t *child)
{
    posix_spawn_file_actions_t actions;
    if (posix_spawn_file_actions_init(&actions) != 0 ||
        posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO) != 0 ||
        posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0) != 0)
        cli_fail_memory();
    /* posix_spawnp changes no argument, whatever its prototype says. */
    char *const *words = NULL;
    memcpy(&words, &arguments, sizeof words);
    const int error = posix_spawnp(child, arguments[0], &actions, NULL, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error == 0;
}

/* Eight bytes at a time, to keep up with a grep that prints a gigabyte a second. */
static size_t count_newlines(const char *bytes, size_t length)
{
    const uint64_t ones = 0x0101010101010101;
    size_t count = 0;
    size_t at = 0;
    for (; at + sizeof ones <= length; at += sizeof ones) {
        uint64_t word = 0;
        memcpy(&word, bytes + at, sizeof word);
        word ^= ones * '\n';
        const uint64_t nonzero = ((word & ones * 0x7F) + ones * 0x7F) | word;
        count += (size_t)((~nonzero >> 7 & ones) * ones >> 56);
    }
    for (; at < length; at++)
        count += bytes[at] == '\n';
    return count;
}

/* Returns false if the deadline comes before the end. */
static bool drain(int input, double deadline, FILE *copy, struct outcome *outcome)
{
    static char buffer[(1 << 17) + 1];
    for (bool first = true;; first = false) {
        const double left = deadline - now();
        if (left <= 0 || poll(&(struct pollfd){input, POLLIN, 0}, 1, (int)(left * 1e3) + 1) == 0)
            return false;
        const ssize_t length = read(input, buffer, sizeof buffer - 1);
        if (length < 0)
            err(CLI_EXIT_TROUBLE, "cannot read from a pipe");
        if (length == 0)
            return true;
        buffer[length] = '\0';
        if (first)
            outcome->number = strtoul(buffer, NULL, 10);
        outcome->lines += count_newlines(buffer, (size_t)length);
        if (copy)
            fwrite(buffer, 1, (size_t)length, copy);
    }
}

struct outcome run_process(const char *const *arguments, double time_limit, FILE *copy)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        err(CLI_EXIT_TROUBLE, "cannot make a pipe");
#ifdef F_SETPIPE_SZ
    (void)fcntl(ends[0], F_SETPIPE_SZ, PIPE_SIZE);
#endif
    pid_t child = 0;
    const bool started = spawn(arguments, ends[1], &child);
    close(ends[1]);
    struct outcome outcome = {.status = NOT_STARTED};
    if (started) {
        const bool finished = drain(ends[0], now() + time_limit, copy, &outcome);
        if (!finished)
            kill(child, SIGKILL);
        int status = 0;
        if (waitpid(child, &status, 0) != child)
            err(CLI_EXIT_TROUBLE, "cannot wait for %s", arguments[0]);
        outcome.status = !finished ? TIMED_OUT : WIFEXITED(status) ? WEXITSTATUS(status) : KILLED;
    }
    close(ends[0]);
    return outcome;
}

const char *path_of(struct text text)
{
    struct written {
        struct text text;
        FILE *file;
    };
    static LIST(struct written) files;
    size_t i = 0;
    while (i < files.count &&
           (files.items[i].text.bytes != text.bytes || files.items[i].text.length != text.length))
        i++;
    if (i == files.count) {
        FILE *file = tmpfile();
        if (!file || fwrite(text.bytes, 1, text.length, file) != text.length || fflush(file) != 0)
            err(CLI_EXIT_TROUBLE, "cannot write a temporary file");
        PUSH(&lasting, files, (struct written){text, file});
    }
    return format("/dev/fd/%d", fileno(files.items[i].file));
}
