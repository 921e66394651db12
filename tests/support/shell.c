#include "support/shell.h"

#include <fcntl.h>
#include <fnmatch.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/bits.h"
#include "support/random.h"

static struct text scratch;

void enter_scratch_directory(void)
{
    const char *parent = getenv("TMPDIR");
    text_add_format(&scratch, "%s/emtbgrep-XXXXXX", parent && *parent ? parent : "/tmp");
    cr_assert(mkdtemp(scratch.bytes) && chdir(scratch.bytes) == 0);

    struct text path = {0};
    /* Criterion cannot start under ThreadSanitizer, so these tests can run another build's
     * programs. */
    const char *programs = getenv("BUILD_DIR");
    text_add_format(&path, "%s:%s", programs ? programs : BUILD_DIR, getenv("PATH"));
    setenv("PATH", path.bytes, 1);
    text_free(&path);
    /* With -q and on fatal errors, emtbgrep exits without joining its threads, on purpose. */
    const char *options = getenv("TSAN_OPTIONS");
    struct text lenient = {0};
    text_add_format(&lenient, "%s report_thread_leaks=0 atexit_sleep_ms=0", options ? options : "");
    setenv("TSAN_OPTIONS", lenient.bytes, 1);
    text_free(&lenient);
    setenv("SOURCE_DIR", SOURCE_DIR, 1);
    setenv("HOME", scratch.bytes, 1);
    setenv("LC_ALL", "C.UTF-8", 1);
    static const char *const unwanted[] = {"GREP_COLOR",      "GREP_COLORS", "POSIXLY_CORRECT",
                                           "XDG_CONFIG_HOME", "GIT_DIR",     "GIT_WORK_TREE",
                                           "GIT_INDEX_FILE",  NULL};
    for (const char *const *name = unwanted; *name; name++)
        unsetenv(*name);
    (void)signal(SIGPIPE, SIG_DFL);
}

void leave_scratch_directory(void)
{
    PREPARE("cd / && rm -rf \"$HOME\"");
    text_free(&scratch);
}

static struct text read_back(FILE *file)
{
    struct text text = {0};
    text_add(&text, "");
    rewind(file);
    char buffer[4096];
    for (size_t length; (length = fread(buffer, 1, sizeof buffer, file)) > 0;) {
        for (size_t at = 0; at < length; at++) {
            size_t plain = strnlen(buffer + at, length - at);
            text_add_bytes(&text, buffer + at, plain);
            at += plain;
            if (at < length)
                text_add(&text, "^@");
        }
    }
    (void)fclose(file);
    return text;
}

struct result run(struct tuning tuning, const char *command)
{
    struct text script = {0};
    text_add_format(&script, "emtbgrep() { command emtbgrep -j%zu \"$@\"; }\n", tuning.threads);
    if (tuning.block_size > 0)
        text_add_format(&script, "export EMTBGREP_BLOCK_SIZE=%zu\n", tuning.block_size);
    text_add(&script, command);

    FILE *out = tmpfile();
    FILE *err = tmpfile();
    cr_assert(out && err);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, fileno(out), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(err), STDERR_FILENO);
    /* The time limit only keeps a hang from stopping the whole suite. */
    char *arguments[] = {"timeout", "300", "sh", "-c", script.bytes, NULL};
    pid_t child;
    int status;
    cr_assert_eq(posix_spawnp(&child, arguments[0], &actions, NULL, arguments, environ), 0);
    cr_assert_eq(waitpid(child, &status, 0), child);
    posix_spawn_file_actions_destroy(&actions);
    text_free(&script);
    return (struct result){read_back(out), read_back(err),
                           WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status)};
}

void result_free(struct result *result)
{
    text_free(&result->out);
    text_free(&result->err);
}

/* Shows long outputs from a little before their first difference. */
static void report(struct tuning tuning, const char *command, const struct result *result,
                   const char *out, const char *err, int status)
{
    size_t same = 0;
    while (out[same] && out[same] == result->out.bytes[same])
        same++;
    size_t from = same > 200 ? same - 200 : 0;
    cr_assert_fail("%s\nblock size %zu, %zu threads: status %d, wanted %d\n"
                   "--- output\n%.600s\n--- wanted\n%.600s\n--- errors\n%.3000s\n--- wanted\n%s",
                   command, tuning.block_size, tuning.threads, result->status, status,
                   result->out.bytes + from, out + from, result->err.bytes, err);
}

void check(struct expectation expectation)
{
    static const struct tuning tunings[] = {{0, 1}, {1, 1}, {3, 3}};
    const char *out = expectation.out ? expectation.out : "";
    const char *err = expectation.err ? expectation.err : "";
    /* Scaled down, the commands share the tunings out among them. */
    const size_t count =
        expectation.once ? 1 : smaller(scaled_rounds(COUNT_OF(tunings)), COUNT_OF(tunings));
    const size_t first = expectation.once ? 0 : strlen(expectation.command);
    for (size_t turn = first; turn < first + count; turn++) {
        const size_t i = turn % COUNT_OF(tunings);
        struct result result = run(tunings[i], expectation.command);
        if (strcmp(result.out.bytes, out) != 0 || result.status != expectation.status ||
            fnmatch(err, result.err.bytes, 0) != 0)
            report(tunings[i], expectation.command, &result, out, err, expectation.status);
        result_free(&result);
    }
}

void expect_same(struct tuning tuning, const char *command, const char *reference)
{
    struct result wanted = run(USUAL_TUNING, reference);
    struct result result = run(tuning, command);
    if (strcmp(result.out.bytes, wanted.out.bytes) != 0 || result.status != wanted.status ||
        strcmp(result.err.bytes, wanted.err.bytes) != 0)
        report(tuning, command, &result, wanted.out.bytes, wanted.err.bytes, wanted.status);
    result_free(&result);
    result_free(&wanted);
}

void write_file(const char *path, const struct text *text)
{
    FILE *file = fopen(path, "w");
    cr_assert(file);
    if (text->length > 0)
        cr_assert_eq(fwrite(text->bytes, 1, text->length, file), text->length);
    cr_assert_eq(fclose(file), 0);
}

void require(const char *command)
{
    struct result result = run(USUAL_TUNING, command);
    result_free(&result);
    if (result.status != 0)
        cr_skip_test("needs: %s", command);
}
