/* Without this, glibc too declares the strerror_r of POSIX. */
#undef _GNU_SOURCE

#include "system/error_text.h"

#include <stdio.h>
#include <string.h>

const char *error_text(int error, char *buffer, size_t size)
{
    int failure = strerror_r(error, buffer, size);
    if (failure)
        (void)snprintf(buffer, size, "Error %d", error);
    return buffer;
}
