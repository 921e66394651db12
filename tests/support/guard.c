#include "support/guard.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static size_t page_size(void)
{
    return (size_t)sysconf(_SC_PAGESIZE);
}

static void make_room(struct guard *guard, size_t length)
{
    if (length < guard->size)
        return;
    guard_free(guard);
    const size_t page = page_size();
    const size_t size = (length / page + 1) * page;
    char *pages = mmap(NULL, size + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED || mprotect(pages + page, size, PROT_READ | PROT_WRITE) != 0)
        abort();
    /* A stray read on the unguarded side should find something that matches. */
    *guard = (struct guard){memset(pages + page, 'a', size), size};
}

const char *guard_end(struct guard *guard, const char *bytes, size_t length)
{
    make_room(guard, length);
    return memcpy(guard->start + guard->size - length, bytes, length);
}

const char *guard_start(struct guard *guard, const char *bytes, size_t length)
{
    make_room(guard, length);
    return memcpy(guard->start, bytes, length);
}

void guard_free(struct guard *guard)
{
    if (guard->start)
        munmap(guard->start - page_size(), guard->size + 2 * page_size());
    *guard = (struct guard){0};
}
