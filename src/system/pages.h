/* Pages of memory. */
#ifndef EMTB_SYSTEM_PAGES_H
#define EMTB_SYSTEM_PAGES_H

#include <stddef.h>

/* How many page faults this thread has had, or all threads where they are not told apart; or -1. */
long count_page_faults(void);
/* Advises that a part of a mapped file, from the start of a page, will not be read again. */
void release_pages(void *start, size_t size);
/* Advises that a large block from malloc is best held in huge pages. */
void advise_huge_pages(void *block, size_t size);

#endif
