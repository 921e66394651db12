#include "emtbgrep/options/settle.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/exit.h"
#include "cli/settings.h"
#include "emtbgrep/options/help.h"
#include "system/affinity.h"
#include "system/bsd.h"

/* Small enough to stay in the second-level cache from the read to the search. */
#define DEFAULT_BLOCK_SIZE ((size_t)256 << 10)
#define MAX_BLOCK_SIZE ((size_t)64 << 20)

static void refuse(bool both, const char *one, const char *other)
{
    if (both)
        errx(CLI_EXIT_TROUBLE, "%s conflicts with %s", one, other);
}

static void refuse_conflicts(const struct config *config)
{
    bool excerpt = config->excerpt != UNLIMITED;
    bool no_lines = config->report != REPORT_LINES;
    const char *reports = "-c, -l, -L and --count-matches";
    refuse(excerpt && config->only_matching, "--excerpt", "-o");
    refuse(excerpt && config->json, "--excerpt", "--json");
    refuse(config->json && no_lines, "--json", reports);
    refuse(config->multiline && excerpt, "--multiline", "--excerpt");
    refuse(config->multiline && config->format.line_end == '\0', "--multiline", "-z");
    refuse(config->multiline && config->clauses.count > 0, "--multiline", "--and and --not");
    refuse(config->lists_files && config->json, "--files", "--json");
    refuse(config->lists_files && no_lines, "--files", reports);
    refuse(config->lists_files && config->sources.count + config->clauses.count > 0, "--files",
           "-e, -f, --and and --not");
}

static void settle_operands(struct config *config, const struct unsettled *given, char **operands,
                            size_t count)
{
    size_t patterns = config->sources.count == 0 && !config->lists_files;
    if (count < patterns)
        fail_usage();
    if (patterns)
        PUSH(config->sources, (struct pattern_source){operands[0], false});
    config->scope.operands = operands + patterns;
    config->scope.operand_count = count - patterns;
    if (!given->names_given)
        config->names = config->scope.operand_count > 1 || config->vimgrep ? NAMES_ALWAYS
                                                                           : NAMES_IN_DIRECTORIES;
    if (given->implies_recursion)
        config->scope.directories = DIRECTORIES_RECURSE;
    if (config->scope.follow_links && config->scope.devices == DEVICES_READ_OPERANDS)
        config->scope.devices = DEVICES_READ;
}

static size_t block_size_from_environment(void)
{
    static const char variable[] = "EMTBGREP_BLOCK_SIZE";
    const char *text = getenv(variable);
    size_t size = text && *text ? cli_parse_size(variable, text) : DEFAULT_BLOCK_SIZE;
    if (size == 0 || size > MAX_BLOCK_SIZE)
        errx(CLI_EXIT_TROUBLE, "%s: '%s' is not from 1 to %zuM", variable, text,
             MAX_BLOCK_SIZE >> 20);
    return size;
}

static void settle_text(struct config *config, const struct unsettled *given)
{
    struct text_format *format = &config->format;
    enum cli_locale locale = config->as_gnu_grep ? cli_installed_locale() : cli_locale();
    config->utf8 = locale == CLI_LOCALE_UTF8 || format->encoding;
    format->marks =
        !given->raw && ((locale != CLI_LOCALE_C && !config->as_gnu_grep) || format->encoding);
    config->invalid_is_binary = config->as_gnu_grep && config->utf8 && !config->json &&
                                config->binary_files != BINARY_AS_TEXT;
    format->nul_is_binary = format->line_end != '\0' && config->binary_files != BINARY_AS_TEXT;
    format->block_size = block_size_from_environment();
    config->scope.utf8 = locale == CLI_LOCALE_UTF8;
    scope_prepare(&config->scope);
}

static bool is_null_device(const struct stat *status)
{
    struct stat null;
    return S_ISCHR(status->st_mode) && stat("/dev/null", &null) == 0 &&
           status->st_rdev == null.st_rdev;
}

/* Returns whether standard output is a terminal. */
static bool settle_destination(struct config *config)
{
    struct stat status;
    if (config->exit_on_match || fstat(STDOUT_FILENO, &status) != 0)
        status = (struct stat){0};
    if (config->exit_on_match || is_null_device(&status))
        config->report = REPORT_NOTHING;
    if (config->report != REPORT_LINES && config->report != REPORT_COUNT && config->max_count > 1)
        config->max_count = 1;

    config->guard_output =
        S_ISREG(status.st_mode) && config->report == REPORT_LINES && config->max_count > 1;
    config->output_device = status.st_dev;
    config->output_inode = status.st_ino;
    return S_ISCHR(status.st_mode) && isatty(STDOUT_FILENO);
}

static bool terminal_has_colors(void)
{
    const char *terminal = getenv("TERM");
    return terminal && strcmp(terminal, "dumb") != 0;
}

static void settle_output(struct config *config, const struct unsettled *given)
{
    bool terminal = settle_destination(config);
    config->line_buffered |= terminal;
    config->hints = !config->no_messages && !config->as_gnu_grep;
    if (given->color == WHEN_ALWAYS ||
        (given->color == WHEN_AUTO && terminal && terminal_has_colors()))
        config->colors = colors_from_environment(config->invert);

    bool prints_lines = config->report == REPORT_LINES;
    config->line_numbers =
        prints_lines && (config->line_numbers || config->json || config->columns);
    struct context_length before = given->before.given ? given->before : given->around;
    struct context_length after = given->after.given ? given->after : given->around;
    if (prints_lines) {
        config->before = before.lines;
        config->after = after.lines;
    }
    if (config->json || (!before.given && !after.given))
        config->group_separator = NULL;
}

void settle_config(struct config *config, const struct unsettled *given, char **words, size_t count)
{
    if (given->count && config->report == REPORT_LINES)
        config->report = REPORT_COUNT;
    refuse_conflicts(config);
    settle_operands(config, given, words, count);
    config->threads_by_default = config->threads == 0;
    if (config->threads_by_default)
        config->threads = count_allowed_cores();
    settle_text(config, given);
    settle_output(config, given);
}
