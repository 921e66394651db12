/* Random patterns select the lines that the system's GNU grep selects, or both refuse them. */
#include <criterion/criterion.h>
#include <fcntl.h>
#include <regex.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/random.h"
#include "syntax/parsing.h"

enum {
    LINE_COUNT = 300,
    TEXT_SIZE = 1 << 13
};

/* What a pattern selects, as grep -n prints it, or REFUSED. */
struct answer {
    char text[TEXT_SIZE];
};

#define REFUSED "refused"

/* Patterns on which we differ on purpose, because GNU grep's two matchers contradict each other
 * there or it refuses what has a plain meaning. They are matched bytewise. */
static const struct {
    const char *mode; /* letters that the mode must all have, with u for UTF-8 */
    const char *shape;
} differences[] = {
    /* In C.UTF-8 it has no collation, and so no ranges, beyond ASCII. */
    {"u", "\\[.*(-[\x80-\xFF]|[\x80-\xFF]-|\\[[.=][\x80-\xFF])"},
    /* Ignoring case, it orders a range's ends as capitals, and may miss an escaped small letter. */
    {"i", "\\[.*-|\\\\[ac-rt-vx-z]"},
    /* One matcher repeats an assertion, or the empty word; the other drops the quantifier's first
     * character, and misreads a ) after it. Which of them decides depends on the locale. */
    {"Eu", "([$^]|\\\\[bB<>`'])[*+?{]|(^|[(|])[*+?]*\\{"},
    {"E", "([$^]|\\\\[bB<>`']|^|[(|])[*+?{]+(\\)|[^}]*\\}.*[{)])"},
    {"G", "\\\\[bB<>`'](\\*|\\\\[+?{])"},
    /* One matcher sees an anchor in $) and $|, and one a count in {1\,2}. */
    {"G", "\\$[)|]"},
    {"", "\\{.*\\\\[,0]"},
    /* After [.a.]--, one matcher ends the range at - and the other at the next character. */
    {"", "\\.\\]--"},
    /* It wraps the pattern's text in a group, which a stray ) then closes. */
    {"Ex", "\\)"},
    {"Ew", "\\)"},
};

static char text[TEXT_SIZE];

static bool differs_on_purpose(const char *mode, const char *pattern)
{
    bool differs = false;
    for (size_t i = 0; i < COUNT_OF(differences) && !differs; i++) {
        if (differences[i].mode[strspn(differences[i].mode, mode)])
            continue;
        regex_t shape;
        cr_assert_eq(regcomp(&shape, differences[i].shape, REG_EXTENDED | REG_NOSUB), 0);
        differs = regexec(&shape, pattern, 0, NULL, 0) == 0;
        regfree(&shape);
    }
    return differs;
}

/* Gives the text to grep with these two arguments. */
static struct answer ask_grep(bool bytes, const char *flags, const char *pattern)
{
    int input[2];
    int output[2];
    cr_assert(pipe2(input, O_CLOEXEC) == 0 && pipe2(output, O_CLOEXEC) == 0);
    cr_assert_eq(write(input[1], text, strlen(text)), (ssize_t)strlen(text));
    close(input[1]);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input[0], STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output[1], STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    char *const arguments[] = {"grep", (char *)flags, "-ane", (char *)pattern, NULL};
    char *const environment[] = {bytes ? "LC_ALL=C" : "LC_ALL=C.UTF-8", NULL};
    pid_t child = 0;
    const bool started = posix_spawnp(&child, "grep", &actions, NULL, arguments, environment) == 0;
    posix_spawn_file_actions_destroy(&actions);
    close(input[0]);
    close(output[1]);

    struct answer answer = {0};
    FILE *printed = fdopen(output[0], "r");
    cr_assert_lt(fread(answer.text, 1, sizeof answer.text, printed), sizeof answer.text);
    fclose(printed);
    int status = 0;
    if (!started || waitpid(child, &status, 0) != child || !WIFEXITED(status) ||
        WEXITSTATUS(status) > 1)
        return (struct answer){REFUSED};
    return answer;
}

static bool print_line(void *end, const emtb_line *line)
{
    *(char **)end +=
        sprintf(*(char **)end, "%d:%.*s\n", (int)line->number, (int)line->length, line->text);
    return true;
}

static struct answer ask_library(const char *mode, const char *source)
{
    const emtb_options options = options_for(mode);
    emtb_pattern *pattern = emtb_compile(source, strlen(source), &options, NULL);
    if (!pattern)
        return (struct answer){REFUSED};
    struct answer answer = {0};
    char *end = answer.text;
    emtb_matcher *matcher = emtb_matcher_new(pattern);
    emtb_visit_lines(matcher, text, strlen(text), EMTB_LINES_NUMBERED, print_line, &end);
    emtb_matcher_free(matcher);
    emtb_pattern_free(pattern);
    return answer;
}

static void make_text(struct random *random)
{
    static const char *const letters[] = {"a", "a", "a", "b", "b", "A", "B", "é", "É", "1",
                                          "2", " ", "_", "-", ",", ":", ".", "*", "+", "?",
                                          "^", "$", "|", "(", ")", "[", "]", "{", "}", "\\"};
    char *end = stpcpy(text, "\n");
    for (size_t line = 0; line < LINE_COUNT; line++) {
        if (line < COUNT_OF(letters))
            end = stpcpy(end, letters[line]);
        else
            for (size_t left = random_between(random, 2, 5); left > 0; left--)
                end = stpcpy(end, RANDOM_ITEM(random, letters));
        end = stpcpy(end, "\n");
    }
}

static void make_pattern(struct random *random, const char *const *pieces, size_t count, char *end)
{
    for (size_t left = random_between(random, 1, 6); left > 0; left--)
        end = stpcpy(end, pieces[random_below(random, count)]);
}

/* The dialect is -E or -G. Each pattern is the prefix, some pieces and the suffix. */
static void compare(size_t rounds, const char *dialect, const char *prefix,
                    const char *const *pieces, size_t count, const char *suffix)
{
    const struct answer version = ask_grep(true, "--version", "");
    if (!strstr(version.text, "(GNU grep) 3.8\n"))
        cr_skip_test("needs GNU grep 3.8");
    static const char *const flags[] = {"", "", "", "", "", "i", "x", "w"};
    struct random random = random_seeded(count);
    make_text(&random);
    for (size_t left = scaled_rounds(rounds), tries = 100 * left; left > 0; tries--) {
        cr_assert_gt(tries, 0, "nearly every pattern is taken for one that differs on purpose");
        const bool bytes = random_one_in(&random, 2);
        char middle[128];
        char pattern[160];
        char grep_flags[8];
        char mode[16];
        make_pattern(&random, pieces, count, middle);
        snprintf(pattern, sizeof pattern, "%s%s%s", prefix, middle, suffix);
        snprintf(grep_flags, sizeof grep_flags, "%s%s", dialect, RANDOM_ITEM(&random, flags));
        snprintf(mode, sizeof mode, "%sB%s", grep_flags, bytes ? "b" : "u");
        if (differs_on_purpose(mode, pattern))
            continue;
        const struct answer ours = ask_library(mode, pattern);
        /* In UTF-8 its -w overlooks an empty match where a longer one starts. */
        if (strstr(mode, "wBu") && strncmp(ours.text, "1:\n", 3) == 0)
            continue;
        left--;
        const struct answer theirs = ask_grep(bytes, grep_flags, pattern);
        size_t same = 0;
        while (ours.text[same] && ours.text[same] == theirs.text[same])
            same++;
        while (same > 0 && ours.text[same - 1] != '\n')
            same--;
        cr_expect(strcmp(ours.text, theirs.text) == 0, "%s '%s': grep has %.*s where we have %.*s",
                  mode, pattern, (int)strcspn(theirs.text + same, "\n"), theirs.text + same,
                  (int)strcspn(ours.text + same, "\n"), ours.text + same);
    }
}

#define COMMON_PIECES                                                                              \
    "a", "a", "b", "A", "é", "1", "2", ",", " ", ".", "*", "+", "?", "^", "$", "|", "(", ")", "{", \
        "}", "[", "]", "\\", "[ab]", "[^a]", "\\w", "\\W", "\\s", "\\S", "\\b", "\\B", "\\<",      \
        "\\>", "\\`", "\\'"

Test(gnu_grep, extended_expressions)
{
    static const char *const pieces[] = {COMMON_PIECES, "(",   ")",    "|",    "(a|b)", "()",
                                         "{1",          "{2}", "{,1}", "{1,}", "{,}",   "{2,1}"};
    compare(500, "-E", "", pieces, COUNT_OF(pieces), "");
}

Test(gnu_grep, basic_expressions)
{
    static const char *const pieces[] = {COMMON_PIECES, "\\(",     "\\)",      "\\|",  "\\+",
                                         "\\?",         "\\{",     "\\}",      "\\(^", "$\\)",
                                         "\\(a\\)",     "\\{2\\}", "\\{,1\\}", "\\{1,"};
    compare(500, "-G", "", pieces, COUNT_OF(pieces), "");
}

Test(gnu_grep, brackets)
{
    static const char *const pieces[] = {
        "a",         "b",         "B",         "1",         "é",         "-",
        "-",         "^",         "]",         "[",         ":",         ".",
        "=",         "\\",        "a-b",       "[:alpha:]", "[:upper:]", "[:lower:]",
        "[:punct:]", "[:space:]", "[:alnum:]", "[=a=]",     "[.-.]",     "[.a.]"};
    compare(500, "-E", "[", pieces, COUNT_OF(pieces), "]");
}

/* No group here is repeated or can be empty: glibc loses matches of references to those. */
Test(gnu_grep, extended_back_references)
{
    static const char *const pieces[] = {"(.)", "(a|b)", "(\\w+)", "((a)|.)", "\\1",
                                         "\\1", "\\1+",  "\\2",    "\\2?",    "\\3",
                                         ".*",  "a",     "|",      "$",       "1"};
    compare(120, "-E", "([^ ]{1,2})", pieces, COUNT_OF(pieces), "");
}

Test(gnu_grep, basic_back_references)
{
    static const char *const pieces[] = {"\\(.\\)", "\\([ab]\\+\\)", "\\1",        "\\1",
                                         "\\1*",    "\\2",           "\\2\\{2\\}", ".",
                                         "b*",      "\\|",           "0"};
    compare(120, "-G", "^\\(..*\\)", pieces, COUNT_OF(pieces), "");
}
