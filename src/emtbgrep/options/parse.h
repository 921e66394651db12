/* Reads the command line and the environment. */
#ifndef EMTBGREP_OPTIONS_PARSE_H
#define EMTBGREP_OPTIONS_PARSE_H

#include "emtbgrep/options/config.h"

/* It ends the program on a mistake, and after --help and its like. */
void parse_options(struct config *config, int argc, char **argv);
void free_config(struct config *config);

#endif
