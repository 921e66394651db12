/* A rule and a path are both sequences of components. A component of a rule is a glob for one of
 * the path's, or ** for any number of them. */
#include "emtbgrep/walk/ignore.h"

#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/exit.h"
#include "emtbgrep/input/text_file.h"

struct rule {
    char *components; /* each ended by NUL, and all of them by an empty one */
    bool negated;
    bool directories_only;
    bool anchored;  /* otherwise it is one component, for a name at any depth */
    char last_byte; /* that a name must have, or NUL for any */
};

struct ignore_level {
    char *name;
    bool is_root; /* of a repository, which the rules above do not reach */
    ARRAY(struct rule) rules;
};

/* ---- Reading rules ---- */

/* The length of the escape, bracket expression or byte that starts the text; 0 if it is unfinished.
 */
static size_t token_length(const char *text, size_t length)
{
    if (text[0] == '\\')
        return length > 1 ? 2 : 0;
    if (text[0] != '[')
        return 1;
    size_t first = 1 + (size_t)(length > 1 && (text[1] == '!' || text[1] == '^'));
    for (size_t at = first; at < length; at += 1 + (size_t)(text[at] == '\\'))
        if (text[at] == ']' && at > first)
            return at + 1;
    return 0;
}

static bool is_any_depth(const char *component)
{
    return component[0] == '*' && component[1] == '*' && !component[strspn(component, "*")];
}

/* Returns NULL for a rule that git never matches: one with an unfinished token or an empty
 * component. */
static char *split_components(const char *text, size_t length)
{
    char *components = cli_allocated(calloc(length + sizeof "\0*\0", 1));
    char *component = components;
    char *next = components;
    size_t at = 0;
    for (size_t step; at < length && (step = token_length(text + at, length - at)); at += step) {
        if (text[at + step - 1] != '/')
            next = mempcpy(next, text + at, step);
        else if (next > component)
            component = ++next;
        else
            break;
    }
    if (at < length || next == component) {
        free(components);
        return NULL;
    }
    /* A final ** stands for at least one component. */
    if (is_any_depth(component))
        next[1] = '*';
    return components;
}

static size_t without_trailing_spaces(const char *text, size_t length)
{
    size_t end = 0;
    for (size_t at = 0; at < length; at++) {
        bool escape = text[at] == '\\' && at + 1 < length;
        at += escape;
        if (escape || text[at] != ' ')
            end = at + 1;
    }
    return end;
}

static void add_rule(struct ignore_level *level, const char *text, size_t length)
{
    length = without_trailing_spaces(text, strnlen(text, length));
    if (length == 0 || text[0] == '#')
        return;
    struct rule rule = {.negated = text[0] == '!'};
    const char *end = text + length;
    text += rule.negated;
    rule.directories_only = end > text && end[-1] == '/';
    end -= rule.directories_only;
    rule.anchored = memchr(text, '/', (size_t)(end - text));
    text += rule.anchored && text[0] == '/';
    rule.components = split_components(text, (size_t)(end - text));
    if (!rule.components)
        return;
    if (!strchr("*?]", end[-1]))
        rule.last_byte = end[-1];
    PUSH(level->rules, rule);
}

/* As in git, a file that cannot be read holds no rules. */
static void read_rules(struct ignore_level *level, int directory, const char *path)
{
    int fd = openat(directory, path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY);
    if (fd < 0)
        return;
    byte_array text = {0};
    struct stat status;
    if (fstat(fd, &status) == 0 && S_ISREG(status.st_mode) && read_text(fd, true, &text) == ENOMEM)
        cli_fail_memory();
    (void)close(fd);
    bytes_append(&text, "\n", 1);
    struct text_line line;
    for (size_t offset = 0; next_text_line(&text, &offset, true, &line);)
        add_rule(level, line.text, line.length);
    free(text.items);
}

/* ---- Levels ---- */

static bool is_repository(int directory)
{
    return faccessat(directory, ".git", F_OK, 0) == 0;
}

void ignore_enter(struct ignore *ignore, const char *name, int fd)
{
    struct ignore_level level = {.name = cli_allocated(strdup(name)), .is_root = is_repository(fd)};
    if (level.is_root)
        read_rules(&level, fd, ".git/info/exclude");
    read_rules(&level, fd, ".gitignore");
    PUSH(ignore->levels, level);
}

void ignore_leave(struct ignore *ignore)
{
    struct ignore_level *level = &ignore->levels.items[--ignore->levels.count];
    for (size_t i = 0; i < level->rules.count; i++)
        free(level->rules.items[i].components);
    free(level->rules.items);
    free(level->name);
}

void ignore_free(struct ignore *ignore)
{
    while (ignore->levels.count > 0)
        ignore_leave(ignore);
    free(ignore->levels.items);
    *ignore = (struct ignore){0};
}

/* Enters the directories above an absolute path, from the first that is a repository. Returns the
 * path's last component. */
static const char *enter_parents(struct ignore *ignore, char *path)
{
    const char *name = "";
    int fd = open("/", O_PATH);
    char *rest = path;
    for (const char *child; (child = strtok_r(rest, "/", &rest)); name = child) {
        if (ignore->levels.count > 0 || is_repository(fd))
            ignore_enter(ignore, name, fd);
        int parent = fd;
        fd = openat(parent, child, O_PATH);
        if (parent >= 0)
            (void)close(parent);
    }
    if (fd >= 0)
        (void)close(fd);
    return name;
}

void ignore_start(struct ignore *ignore, const char *path, int fd)
{
    ignore_free(ignore);
    char *absolute = realpath(path, NULL);
    if (!absolute && errno == ENOMEM)
        cli_fail_memory();
    ignore_enter(ignore, absolute ? enter_parents(ignore, absolute) : "", fd);
    free(absolute);
}

/* ---- Matching ---- */

static const char *next_component(const char *component)
{
    return component + strlen(component) + 1;
}

/* The path is the names of count levels and then one more name. On a mismatch only the last **
 * takes one more component, as it can stand in for any earlier one's doing so. */
static bool matches_path(const char *component, const struct ignore_level *levels, size_t count,
                         const char *name)
{
    const char *after_any = NULL;
    size_t retry = 0;
    for (size_t at = 0; at <= count;) {
        if (is_any_depth(component)) {
            component = after_any = next_component(component);
            retry = at;
        } else if (*component && fnmatch(component, at < count ? levels[at].name : name, 0) == 0) {
            component = next_component(component);
            at++;
        } else if (after_any) {
            component = after_any;
            at = ++retry;
        } else {
            return false;
        }
    }
    return !*component;
}

bool ignore_excludes(const struct ignore *ignore, const char *name, bool is_directory)
{
    if (strcmp(name, ".git") == 0)
        return true;
    char last_byte = name[strlen(name) - 1];
    /* The deepest file's last matching rule decides. */
    for (size_t depth = 0; depth < ignore->levels.count; depth++) {
        const struct ignore_level *level = &ignore->levels.items[ignore->levels.count - 1 - depth];
        for (size_t i = level->rules.count; i-- > 0;) {
            const struct rule *rule = &level->rules.items[i];
            if ((!rule->last_byte || rule->last_byte == last_byte) &&
                (is_directory || !rule->directories_only) &&
                matches_path(rule->components, level + 1, rule->anchored ? depth : 0, name))
                return !rule->negated;
        }
        if (level->is_root)
            break;
    }
    return false;
}
