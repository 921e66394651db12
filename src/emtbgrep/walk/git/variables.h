/* The syntax of git's configuration files. */
#ifndef EMTBGREP_WALK_GIT_VARIABLES_H
#define EMTBGREP_WALK_GIT_VARIABLES_H

#include <stdbool.h>

/* The key is "section.name" or "section.subsection.name", in the file's own case. The value is NULL
 * if there is no = sign. */
typedef void variable_visitor(void *context, const char *key, const char *value);

/* Returns false on reaching what git would refuse. */
bool visit_variables(const char *text, variable_visitor *visit, void *context);

#endif
