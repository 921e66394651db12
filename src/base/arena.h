/* Memory that is freed all at once. An allocation returns zeroed memory or does not return: when
 * the system or the limit refuses, it calls emtb_fail. */
#ifndef EMTB_BASE_ARENA_H
#define EMTB_BASE_ARENA_H

#include "base/failure.h"

/* Set the first three members and zero the rest. */
struct arena {
    struct failure *failure;
    size_t limit;
    const char *limit_name; /* completes "... exceeds the limit of N bytes" */
    size_t used;
    struct arena_block *blocks;
    char *next;
    size_t left;
};

/* The alignment is a power of two. */
void *emtb_arena_allocate(struct arena *arena, size_t count, size_t size, size_t alignment)
    __attribute__((returns_nonnull));
/* Returns the items, moved if need be so that *capacity is at least needed. */
void *emtb_arena_reserve(struct arena *arena, void *items, size_t *capacity, size_t needed,
                         size_t size) __attribute__((returns_nonnull));
void *emtb_arena_copy(struct arena *arena, const void *items, size_t count, size_t size)
    __attribute__((returns_nonnull));
/* Leaves the arena empty and usable. */
void emtb_arena_free(struct arena *arena);

#define NEW(arena, type, count)                                                                    \
    ((type *)emtb_arena_allocate(arena, count, sizeof(type), _Alignof(type)))

/* A growing array, empty when zeroed. Growth moves the items. */
#define LIST(type)                                                                                 \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count;                                                                              \
        size_t capacity;                                                                           \
    }

/* The item is evaluated first, so it may itself read or grow the list. */
#define PUSH(arena, list, ...)                                                                     \
    __extension__({                                                                                \
        __typeof__((list).items[0]) pushed_ = (__VA_ARGS__);                                       \
        if ((list).count >= (list).capacity)                                                       \
            (list).items = emtb_arena_reserve(arena, (list).items, &(list).capacity,               \
                                              (list).count + 1, sizeof(__typeof__(pushed_)));      \
        (list).items[(list).count++] = pushed_;                                                    \
        (void)0;                                                                                   \
    })

/* A copy of a list's items, with no room to spare. */
#define KEEP(arena, list) emtb_arena_copy(arena, (list).items, (list).count, sizeof(*(list).items))

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#endif
