#include "base/arena.h"

#include <stdlib.h>
#include <string.h>

struct arena_block {
    struct arena_block *previous;
};

/* Small allocations share a block, except where that would hide overruns from AddressSanitizer. */
#if defined(__SANITIZE_ADDRESS__)
#define SEPARATE_BLOCKS
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define SEPARATE_BLOCKS
#endif
#endif
#ifdef SEPARATE_BLOCKS
static const size_t shared_block_size = 0;
#else
static const size_t shared_block_size = 8192;
#endif

static char *add_block(struct arena *arena, size_t size)
{
    struct arena_block *block = calloc(1, sizeof *block + size);
    if (!block) {
        arena->failure->error.whole_list = true;
        emtb_fail(arena->failure, EMTB_ERROR_MEMORY, 0, "out of memory");
    }
    block->previous = arena->blocks;
    arena->blocks = block;
    return (char *)(block + 1);
}

static size_t padding_to_align(const char *address, size_t alignment)
{
    return -(uintptr_t)address & (alignment - 1);
}

void *emtb_arena_allocate(struct arena *arena, size_t count, size_t size, size_t alignment)
{
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX / 2 ||
        bytes > arena->limit - arena->used) {
        arena->failure->error.whole_list = true;
        emtb_fail(arena->failure, EMTB_ERROR_LIMIT, 0, "%s exceeds the limit of %zu bytes",
                  arena->limit_name, arena->limit);
    }
    arena->used += bytes;

    const size_t room = bytes + (alignment > _Alignof(struct arena_block) ? alignment : 0);
    if (room >= shared_block_size / 4) {
        char *own = add_block(arena, room);
        return own + padding_to_align(own, alignment);
    }
    if (bytes + alignment > arena->left) {
        arena->next = add_block(arena, shared_block_size);
        arena->left = shared_block_size;
    }
    const size_t padding = padding_to_align(arena->next, alignment);
    char *memory = arena->next + padding;
    arena->next += padding + bytes;
    arena->left -= padding + bytes;
    return memory;
}

void *emtb_arena_reserve(struct arena *arena, void *items, size_t *capacity, size_t needed,
                         size_t size)
{
    if (items && needed <= *capacity)
        return items;
    const size_t doubled = *capacity ? 2 * *capacity : 4;
    const size_t count = needed > doubled ? needed : doubled;
    void *moved = emtb_arena_allocate(arena, count, size, _Alignof(struct arena_block));
    if (items)
        memcpy(moved, items, *capacity * size);
    *capacity = count;
    return moved;
}

void *emtb_arena_copy(struct arena *arena, const void *items, size_t count, size_t size)
{
    void *copy = emtb_arena_allocate(arena, count, size, _Alignof(struct arena_block));
    return count ? memcpy(copy, items, count * size) : copy;
}

void emtb_arena_free(struct arena *arena)
{
    while (arena->blocks) {
        struct arena_block *block = arena->blocks;
        arena->blocks = block->previous;
        free(block);
    }
    arena->next = NULL;
    arena->left = 0;
    arena->used = 0;
}
