/* One file, from opening it to leaving it, with a search of each text that it holds. */
#ifndef EMTBGREP_SEARCH_ONE_FILE_H
#define EMTBGREP_SEARCH_ONE_FILE_H

#include "emtbgrep/input/closing.h"
#include "emtbgrep/search/one_text.h"
#include "emtbgrep/walk/walk.h"

/* The directory is NULL for an operand. */
struct outcome search_file(struct searcher *searcher, const struct directory *directory,
                           const struct entry *entry, struct output *output,
                           struct closing *closing);

#endif
