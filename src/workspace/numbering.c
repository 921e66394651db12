#include "workspace/numbering.h"

#include <string.h>

enum {
    STEPS_PER_LOOK_UP = 48, /* it usually misses the cache */
    STEPS_PER_NEW_KEY = 96
};

uint32_t emtb_number(struct workspace *space, struct numbering *numbering, const void *bytes,
                     size_t length)
{
    emtb_spend(space, STEPS_PER_LOOK_UP + length / 4);
    uint32_t number = 0;
    if (emtb_dictionary_find(&numbering->numbers, bytes, length, &number))
        return number;
    emtb_spend(space, STEPS_PER_NEW_KEY + length / 2);
    void *copy = emtb_arena_allocate(&space->arena, length + 1, 1, _Alignof(void *));
    if (length > 0)
        memcpy(copy, bytes, length);
    number = (uint32_t)numbering->keys.count;
    PUSH(&space->arena, numbering->keys, (struct numbered){copy, length});
    emtb_dictionary_add(&space->arena, &numbering->numbers, copy, length, number);
    return number;
}
