#include "emtbgrep/walk/scope.h"

#include <errno.h>
#include <string.h>

#include "cli/exit.h"
#include "emtbgrep/walk/braces.h"
#include "emtbgrep/walk/file_types.h"
#include "system/bsd.h"

static void add_glob(struct scope *scope, const char *text)
{
    struct rule rule;
    if (!rule_parse(&rule, text, strlen(text), VERDICT_TAKE))
        return;
    const char *flaw = add_alternatives(&scope->glob_rules, rule);
    if (flaw)
        errx(CLI_EXIT_TROUBLE, "--glob: '%s': %s", text, flaw);
    scope->needs_glob |= rule.verdict == VERDICT_TAKE;
}

static void add_type(struct scope *scope, const char *type, enum verdict verdict)
{
    if (!add_file_type(&scope->type_rules, type, verdict))
        errx(CLI_EXIT_TROUBLE, "'%s' is not a file type; see --type-list", type);
    scope->needs_type |= verdict == VERDICT_TAKE;
}

static bool has_absolute_operand(const struct scope *scope)
{
    for (size_t i = 0; i < scope->operand_count; i++)
        if (scope->operands[i][0] == '/')
            return true;
    return false;
}

void scope_prepare(struct scope *scope)
{
    if (scope->utf8) {
        globs_use_utf8(&scope->file_globs);
        globs_use_utf8(&scope->directory_globs);
    }
    for (size_t i = 0; i < scope->path_rules.count; i++) {
        const struct path_rule *rule = &scope->path_rules.items[i];
        if (rule->kind == PATH_RULE_GLOB)
            add_glob(scope, rule->argument);
        else
            add_type(scope, rule->argument,
                     rule->kind == PATH_RULE_TYPE ? VERDICT_TAKE : VERDICT_SKIP);
    }
    if (scope->glob_rules.count > 0 && has_absolute_operand(scope)) {
        scope->working_directory = realpath(".", NULL);
        if (!scope->working_directory && errno != ENOENT)
            err(CLI_EXIT_TROUBLE, "--glob: the working directory");
    }
}

void scope_free(struct scope *scope)
{
    globs_free(&scope->file_globs);
    globs_free(&scope->directory_globs);
    free(scope->path_rules.items);
    rules_free(&scope->glob_rules);
    rules_free(&scope->type_rules);
    free(scope->working_directory);
}

/* The rest of the path if it lies in the directory, or else all of it. */
static const char *path_within(const char *directory, const char *path)
{
    size_t length = strcmp(directory, "/") == 0 ? 0 : strlen(directory);
    return strncmp(path, directory, length) == 0 && path[length] == '/' ? path + length + 1 : path;
}

enum verdict scope_glob_verdict(const struct scope *scope, struct candidate entry)
{
    if (scope->working_directory)
        entry.path = path_within(scope->working_directory, entry.path);
    entry.path = path_within(".", entry.path);
    enum verdict verdict = rules_verdict(&scope->glob_rules, &entry, false);
    bool is_unwanted = verdict == VERDICT_NONE && scope->needs_glob && !entry.is_directory;
    return is_unwanted ? VERDICT_SKIP : verdict;
}

bool scope_skips_type(const struct scope *scope, const struct candidate *entry)
{
    if (scope->type_rules.count == 0 || entry->is_directory)
        return false;
    enum verdict verdict = rules_verdict(&scope->type_rules, entry, false);
    return verdict == VERDICT_NONE ? scope->needs_type : verdict == VERDICT_SKIP;
}
