/* Growing arrays. Running out of memory here ends the program. */
#ifndef EMTBGREP_BASE_ARRAY_H
#define EMTBGREP_BASE_ARRAY_H

#include <stddef.h>

/* Empty when zeroed; release it with free(list.items). */
#define LIST(type)                                                                                 \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count;                                                                              \
        size_t capacity;                                                                           \
    }

/* Returns the items, moved if need be so that *capacity is at least needed. */
void *list_reserve(void *items, size_t *capacity, size_t needed, size_t size)
    __attribute__((returns_nonnull));

#define PUSH(list, ...)                                                                            \
    __extension__({                                                                                \
        if ((list).count == (list).capacity)                                                       \
            (list).items = list_reserve((list).items, &(list).capacity, (list).count + 1,          \
                                        sizeof *(list).items);                                     \
        (list).items[(list).count++] = (__VA_ARGS__);                                              \
        (void)0;                                                                                   \
    })

typedef LIST(char) byte_list;

/* Returns where the next length bytes go; the caller adds to the count. */
char *bytes_reserve(byte_list *bytes, size_t length);
void bytes_append(byte_list *bytes, const char *text, size_t length);

#endif
