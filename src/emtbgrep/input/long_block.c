#include "emtbgrep/input/long_block.h"

#include <stdint.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* Short enough that the second look at it finds it in the nearest cache. */
#define STRIDE ((size_t)16 << 10)

/* Where the line ends that goes on at the given offset, with its ending; at length if it has none.
 */
static size_t end_of_line(const struct text_format *format, const char *text, size_t at,
                          size_t length)
{
    for (; at < length; at += STRIDE) {
        size_t size = length - at < STRIDE ? length - at : STRIDE;
        const char *ending = memchr(text + at, format->line_end, size);
        const char *nul = format->nul_is_binary ? memchr(text + at, '\0', size) : NULL;
        if (nul && (!ending || nul < ending))
            ending = nul;
        if (ending)
            return (size_t)(ending + 1 - text);
    }
    return length;
}

bool long_block_open(struct long_block *mapped, const struct text_format *format, int fd,
                     off_t size, off_t start, size_t known, struct block *block)
{
    uintmax_t rest = (uintmax_t)(size - start);
    uintmax_t most = rest > format->line_limit ? (uintmax_t)format->line_limit + 1 : rest;
    long page_size = sysconf(_SC_PAGESIZE);
    if (size <= start || rest <= known || most > SIZE_MAX / 2 || page_size <= 0)
        return false;
    size_t lead = (size_t)(start % page_size);
    /* Private, so that the NULs of binary text can be overwritten. */
    char *bytes = mmap(NULL, lead + (size_t)most, PROT_READ | PROT_WRITE, MAP_PRIVATE, fd,
                       start - (off_t)lead);
    if (bytes == MAP_FAILED)
        return false;
    *mapped = (struct long_block){{bytes, lead + (size_t)most, (size_t)page_size, false}, fd, 0};
    patch_at_bus_error(&mapped->mapping);

    size_t length =
        format->whole ? (size_t)most : end_of_line(format, bytes + lead, known, (size_t)most);
    char ending = bytes[lead + length - 1];
    bool ended = ending == format->line_end || (ending == '\0' && format->nul_is_binary);
    mapped->end = start + (off_t)length;
    *block = (struct block){bytes + lead, length, .last = length == rest || !ended,
                            .one_line = !format->whole};
    return true;
}

bool long_block_close(struct long_block *mapped)
{
    if (!mapped->mapping.bytes)
        return true;
    patch_at_bus_error(NULL);
    (void)munmap(mapped->mapping.bytes, mapped->mapping.size);
    mapped->mapping.bytes = NULL;
    /* What a file loses of its last page reads as zeros, without a signal. */
    struct stat status;
    return !mapped->mapping.patched &&
           (fstat(mapped->fd, &status) != 0 || status.st_size >= mapped->end);
}
