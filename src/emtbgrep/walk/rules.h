/* Lists of rules in the syntax of .gitignore, which -g and the file types use too. */
#ifndef EMTBGREP_WALK_RULES_H
#define EMTBGREP_WALK_RULES_H

#include <stdbool.h>

#include "emtbgrep/base/array.h"

enum verdict {
    VERDICT_NONE,
    VERDICT_TAKE,
    VERDICT_SKIP
};

struct rule {
    char *glob;
    enum verdict verdict;
    bool directories_only;
    bool anchored;  /* otherwise the glob is for a name at any depth */
    char last_byte; /* that a name must have, or NUL for any */
};

/* Empty when zeroed. */
typedef ARRAY(struct rule) rule_array;

/* Reads a line, in which ! reverses the usual verdict. Returns false for a blank or a comment;
 * otherwise the glob is from malloc. */
bool rule_parse(struct rule *rule, const char *line, size_t length, enum verdict usual);
/* Takes over the rule's glob. */
void rules_add(rule_array *rules, struct rule rule);
void rules_free(rule_array *rules);

/* An entry of a directory. */
struct candidate {
    const char *path; /* from where the rules are anchored */
    const char *name;
    size_t name_length;
    bool is_directory;
};

/* That of the last rule that matches. */
enum verdict rules_verdict(const rule_array *rules, const struct candidate *candidate,
                           bool any_case);

#endif
