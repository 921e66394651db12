#include "emtbgrep/walk/rules.h"

#include <stdlib.h>
#include <string.h>

#include "cli/exit.h"
#include "emtbgrep/walk/wildcard.h"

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

bool rule_parse(struct rule *rule, const char *line, size_t length, enum verdict usual)
{
    const char *end = line + without_trailing_spaces(line, strnlen(line, length));
    if (end == line || line[0] == '#')
        return false;
    *rule = (struct rule){.verdict = usual};
    if (line[0] == '!') {
        rule->verdict = usual == VERDICT_SKIP ? VERDICT_TAKE : VERDICT_SKIP;
        line++;
    }
    rule->directories_only = end > line && end[-1] == '/';
    end -= rule->directories_only;
    rule->anchored = memchr(line, '/', (size_t)(end - line));
    line += rule->anchored && line[0] == '/';
    rule->glob = cli_allocated(strndup(line, (size_t)(end - line)));
    return true;
}

void rules_add(rule_array *rules, struct rule rule)
{
    size_t length = strlen(rule.glob);
    if (length > 0 && !strchr("*?]", rule.glob[length - 1]))
        rule.last_byte = rule.glob[length - 1];
    PUSH(*rules, rule);
}

void rules_free(rule_array *rules)
{
    for (size_t i = 0; i < rules->count; i++)
        free(rules->items[i].glob);
    free(rules->items);
}

enum verdict rules_verdict(const rule_array *rules, const struct candidate *candidate,
                           bool any_case)
{
    char last_byte = candidate->name[candidate->name_length - 1];
    for (size_t i = rules->count; i-- > 0;) {
        const struct rule *rule = &rules->items[i];
        /* A letter's two cases differ in the bit of the space. */
        bool may_match = !rule->last_byte || (rule->last_byte | ' ') == (last_byte | ' ');
        if (may_match && (candidate->is_directory || !rule->directories_only) &&
            wildcard_matches(rule->glob, rule->anchored ? candidate->path : candidate->name,
                             any_case))
            return rule->verdict;
    }
    return VERDICT_NONE;
}
