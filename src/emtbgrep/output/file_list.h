/* --files: the names of the files that would be searched. */
#ifndef EMTBGREP_OUTPUT_FILE_LIST_H
#define EMTBGREP_OUTPUT_FILE_LIST_H

#include "emtbgrep/options/config.h"

/* Returns the program's exit status. */
int list_files(const struct config *config);

#endif
