/* Searches all the files, side by side where that pays. */
#ifndef EMTBGREP_JOBS_H
#define EMTBGREP_JOBS_H

#include "emtbgrep/config.h"

/* Returns the program's exit status. */
int search_all(const struct config *config);

#endif
