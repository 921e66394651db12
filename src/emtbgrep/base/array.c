#include "emtbgrep/base/array.h"

#include <stdlib.h>
#include <string.h>

#include "cli/exit.h"
#include "system/bsd.h"

void *array_reserve(void *items, size_t *capacity, size_t needed, size_t size)
{
    if (items && needed <= *capacity)
        return items;
    size_t grown = *capacity < 8 ? 16 : 2 * *capacity;
    *capacity = grown > needed ? grown : needed;
    return cli_allocated(reallocarray(items, *capacity, size));
}

char *bytes_reserve(byte_array *bytes, size_t length)
{
    bytes->items = array_reserve(bytes->items, &bytes->capacity, bytes->count + length, 1);
    return bytes->items + bytes->count;
}

void bytes_append(byte_array *bytes, const char *text, size_t length)
{
    memcpy(bytes_reserve(bytes, length), text, length);
    bytes->count += length;
}
