/* Searches all the files, side by side where that pays. */
#ifndef EMTBGREP_SEARCH_ALL_FILES_H
#define EMTBGREP_SEARCH_ALL_FILES_H

#include "emtbgrep/options/query.h"

/* Returns the program's exit status. */
int search_all_files(const struct query *query);

#endif
