/* Git's globs. They match bytes, in any locale. Only a slash matches a slash, except that a
 * component which is just ** stands for any number of components, or at the end for at least one.
 */
#ifndef EMTBGREP_WALK_WILDCARD_H
#define EMTBGREP_WALK_WILDCARD_H

#include <stdbool.h>

/* A glob that is malformed matches nothing. any_case applies to ASCII letters. */
bool wildcard_matches(const char *glob, const char *path, bool any_case);

/* The end of the byte, escape or bracket expression that starts the glob. Sets *flaw if there is
 * something wrong with it, and returns NULL if it has no end. */
const char *wildcard_token_end(const char *glob, const char **flaw);

#endif
