/* Which files to search, as the command line says it. */
#ifndef EMTBGREP_WALK_SCOPE_H
#define EMTBGREP_WALK_SCOPE_H

#include "emtbgrep/base/array.h"
#include "emtbgrep/walk/globs.h"
#include "emtbgrep/walk/rules.h"

/* These three list their values in the order of the option's choices. */
enum directories {
    DIRECTORIES_READ,
    DIRECTORIES_RECURSE,
    DIRECTORIES_SKIP
};

enum devices {
    DEVICES_READ,
    DEVICES_SKIP,
    DEVICES_READ_OPERANDS
};

enum sort {
    SORT_NONE,
    SORT_PATH
};

enum path_rule_kind {
    PATH_RULE_GLOB,
    PATH_RULE_TYPE,
    PATH_RULE_TYPE_NOT
};

struct path_rule {
    enum path_rule_kind kind;
    const char *argument;
};

struct scope {
    char *const *operands;
    size_t operand_count;
    enum directories directories;
    enum devices devices;
    enum sort sort;
    size_t max_depth; /* SIZE_MAX for any */
    bool follow_links;
    bool ignore_files;
    bool utf8; /* names are */
    struct globs file_globs;
    struct globs directory_globs;
    ARRAY(struct path_rule) path_rules; /* -g, -t and --type-not, in the order given */

    /* What scope_prepare makes of those. */
    rule_array glob_rules;
    rule_array type_rules;
    bool needs_glob; /* a file that no glob takes is skipped */
    bool needs_type;
    char *working_directory; /* if a glob may meet an absolute path */
};

/* Call it once the members above are set. An unknown type or a bad glob ends the program. */
void scope_prepare(struct scope *scope);
void scope_free(struct scope *scope);

/* What -g says of an entry, given its path as it is printed. That overrides types and ignore files.
 */
enum verdict scope_glob_verdict(const struct scope *scope, struct candidate entry);
bool scope_skips_type(const struct scope *scope, const struct candidate *entry);

#endif
