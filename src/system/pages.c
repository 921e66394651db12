#include "system/pages.h"

#include <stdint.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

long count_page_faults(void)
{
#ifdef HAVE_RUSAGE_THREAD
    const int whose = RUSAGE_THREAD;
#else
    const int whose = RUSAGE_SELF;
#endif
    struct rusage usage;
    return getrusage(whose, &usage) == 0 ? usage.ru_minflt + usage.ru_majflt : -1;
}

void release_pages(void *start, size_t size)
{
    /* On Linux, posix_madvise ignores this advice. */
#ifdef HAVE_MADV_DONTNEED
    (void)madvise(start, size, MADV_DONTNEED);
#else
    (void)posix_madvise(start, size, POSIX_MADV_DONTNEED);
#endif
}

void advise_huge_pages(void *block, size_t size)
{
#ifdef HAVE_MADV_HUGEPAGE
    /* Advice for only a part of malloc's mapping would split it, and realloc would then copy. */
    size_t lead = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    (void)madvise((char *)block - lead, lead + size, MADV_HUGEPAGE);
#else
    (void)block;
    (void)size;
#endif
}
