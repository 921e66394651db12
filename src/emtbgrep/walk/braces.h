/* Alternatives in a glob, as in *.{c,h}. They may be nested. */
#ifndef EMTBGREP_WALK_BRACES_H
#define EMTBGREP_WALK_BRACES_H

#include "emtbgrep/walk/rules.h"

/* Adds a rule like the model for each glob that the model's stands for, and frees that. Returns
 * NULL, or what is wrong with the glob. */
const char *add_alternatives(rule_array *rules, struct rule model);

#endif
