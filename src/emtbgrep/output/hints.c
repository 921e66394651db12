#include "emtbgrep/output/hints.h"

#include <sys/stat.h>
#include <unistd.h>

#include "system/bsd.h"

static bool is_welcome(const struct config *config)
{
    return config->hints && isatty(STDERR_FILENO);
}

void hint_before_search(const struct query *query)
{
    const struct config *config = query->config;
    if (!config->multiline && config->format.line_end == '\n' &&
        emtb_pattern_has(query->pattern, EMTB_TRAIT_NEEDS_LF) && is_welcome(config))
        warnx("the pattern needs a line feed, which no line holds; --multiline lets a match span "
              "lines");
    if (query->misspells_lf && !config->no_messages)
        warnx("warning: with -%c, \\n is the letter n; write a newline itself, or use -P",
              config->dialect);
}

static bool names_a_directory(const struct scope *scope)
{
    for (size_t i = 0; i < scope->operand_count; i++) {
        struct stat status;
        if (stat(scope->operands[i], &status) == 0 && S_ISDIR(status.st_mode))
            return true;
    }
    return false;
}

void hint_after_search(const struct query *query, bool selected, bool trouble)
{
    const struct config *config = query->config;
    if (trouble && config->scope.directories == DIRECTORIES_READ && is_welcome(config) &&
        names_a_directory(&config->scope))
        warnx("-r searches the files under a directory");
    if (!selected && query->looks_basic && is_welcome(config))
        warnx("here \\|, \\(, \\+ and \\{ stand for themselves; -G reads them as operators");
}
