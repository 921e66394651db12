/* Growing arrays. Running out of memory here ends the program. */
#ifndef EMTBGREP_BASE_ARRAY_H
#define EMTBGREP_BASE_ARRAY_H

#include <stddef.h>

/* Empty when zeroed; release it with free(array.items). */
#define ARRAY(type)                                                                                \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count;                                                                              \
        size_t capacity;                                                                           \
    }

/* Returns the items, moved if need be so that *capacity is at least needed. */
void *array_reserve(void *items, size_t *capacity, size_t needed, size_t size)
    __attribute__((returns_nonnull));

#define PUSH(array, ...)                                                                           \
    __extension__({                                                                                \
        if ((array).count == (array).capacity)                                                     \
            (array).items = array_reserve((array).items, &(array).capacity, (array).count + 1,     \
                                          sizeof *(array).items);                                  \
        (array).items[(array).count++] = (__VA_ARGS__);                                            \
        (void)0;                                                                                   \
    })

typedef ARRAY(char) byte_array;

/* Returns where the next length bytes go; the caller adds to the count. */
char *bytes_reserve(byte_array *bytes, size_t length);
void bytes_append(byte_array *bytes, const char *text, size_t length);

#endif
