/* memrchr, on any system. The library uses it too, so it needs nothing but libc. */
#ifndef EMTB_SYSTEM_LAST_BYTE_H
#define EMTB_SYSTEM_LAST_BYTE_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

static inline const void *last_byte_by_words(const void *text, int byte, size_t length)
{
    const uint64_t ones = UINT64_MAX / 255;
    const unsigned char *bytes = text;
    for (uint64_t word; length >= sizeof word; length -= sizeof word) {
        memcpy(&word, bytes + length - sizeof word, sizeof word);
        word ^= ones * (unsigned char)byte;
        bool has_zero_byte = (word - ones) & ~word & ones << 7;
        if (has_zero_byte)
            break;
    }
    while (length > 0)
        if (bytes[--length] == (unsigned char)byte)
            return bytes + length;
    return NULL;
}

/* Where the byte last stands in the text, or NULL. */
static inline const void *last_byte(const void *text, int byte, size_t length)
{
#ifdef HAVE_MEMRCHR
    return memrchr(text, byte, length);
#else
    return last_byte_by_words(text, byte, length);
#endif
}

#endif
