#include "emtbgrep/input/mapping.h"

#include <stdint.h>
#include <sys/mman.h>

#include "emtbgrep/input/bus_error.h"
#include "system/pages.h"

#define REGION HUGE_PAGE_SIZE
#define MAX_PROBE_GAP (15 * REGION)
/* A slow thread may map a region again after it was let go, so each is let go several times. */
#define RELEASED (2 * MAX_PROBE_GAP)

struct mapping mapping_open(int fd, off_t size)
{
    if ((uintmax_t)size < 2 * REGION || (uintmax_t)size > SIZE_MAX / 2)
        return (struct mapping){0};
    char *bytes = mmap(NULL, (size_t)size, PROT_READ, MAP_SHARED, fd, 0);
    if (bytes == MAP_FAILED)
        return (struct mapping){0};
    return (struct mapping){.bytes = bytes, .size = (size_t)size};
}

void mapping_close(struct mapping *mapping)
{
    if (mapping->bytes)
        (void)munmap(mapping->bytes, mapping->size);
}

/* Of the region just entered: whether the fault at its start has mapped its middle too. */
static void probe(void *context)
{
    struct mapping *mapping = context;
    const volatile char *region = mapping->bytes + mapping->next_region - REGION;
    (void)region[0];
    long faults = count_page_faults();
    (void)region[REGION / 2];
    mapping->cheap = faults >= 0 && count_page_faults() == faults;
}

/* Keeps the region before the one that starts here, as other threads may still be in it. */
static void release_behind(const struct mapping *mapping, size_t start)
{
    size_t end = start > REGION ? start - REGION : 0;
    size_t length = end < RELEASED ? end : RELEASED;
    if (length > 0)
        release_pages(mapping->bytes + end - length, length);
}

bool mapping_advance(struct mapping *mapping, off_t position)
{
    if (!mapping->bytes || (size_t)position < mapping->next_region)
        return mapping->cheap;
    size_t start = (size_t)position - (size_t)position % REGION;
    mapping->next_region = start + REGION;
    mapping->cheap = false;
    if (start < mapping->next_probe)
        return false;

    release_behind(mapping, start);
    if (mapping->next_region <= mapping->size)
        (void)run_until_bus_error(probe, mapping);
    /* A probe that fails is wasted, but a file often starts in smaller pages than the rest. */
    if (mapping->cheap)
        mapping->probe_gap = 0;
    else if (mapping->probe_gap < MAX_PROBE_GAP)
        mapping->probe_gap += mapping->probe_gap + REGION;
    mapping->next_probe = start + mapping->probe_gap;
    return mapping->cheap;
}
