/* The file types of --type and --type-not. */
#ifndef EMTBGREP_WALK_FILE_TYPES_H
#define EMTBGREP_WALK_FILE_TYPES_H

#include "emtbgrep/walk/rules.h"

/* Adds rules for the names of that type, or of every type for "all". False if there is none. */
bool add_file_type(rule_array *rules, const char *type, enum verdict verdict);
/* A line "type: glob, glob" for each. */
void print_file_types(void);

#endif
