/* Searching one large file with several threads, or through a mapping, or both. */
#ifndef EMTBGREP_SEARCH_LARGE_FILE_H
#define EMTBGREP_SEARCH_LARGE_FILE_H

#include "emtbgrep/search/in_order.h"

/* Carries the search on through a regular file whose text starts at origin and ends at size. It
 * leaves the end to the caller, and stops early at anything unusual: a very long line, an error, a
 * file that shrinks. The selector is the search's own. */
void search_large_file(struct search *search, struct selector *selector, int fd, off_t origin,
                       off_t size, size_t threads);

#endif
