/* Gathers the patterns of -e and -f, and compiles them. */
#ifndef EMTBGREP_OPTIONS_PATTERNS_H
#define EMTBGREP_OPTIONS_PATTERNS_H

#include "emtbgrep/options/config.h"

/* Sets config->pattern and what depends on it. If the patterns are refused it says why and returns
 * false. */
bool compile_patterns(struct config *config);

#endif
