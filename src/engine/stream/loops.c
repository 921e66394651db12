#include "engine/stream/loops.h"

#include <string.h>

enum {
    MAX_PATHS = 32,
    MAX_VISITS = 256
};

/* A way round a loop that reads a fixed number of characters and asks for no condition. */
struct path {
    uint32_t classes[MAX_PATH]; /* as sources, at the end of the array */
    uint32_t length;
    bool is_single; /* it is wanted only if its length is 1 */
};

struct paths {
    const struct builder *builder;
    uint32_t head;
    struct path items[MAX_PATHS];
    size_t count;
    size_t visits;
};

/* Lists the paths from the head through an operation, given the rest of the way. */
static void find_paths(struct paths *paths, uint32_t index, struct path rest)
{
    const struct builder *b = paths->builder;
    const struct op *op = &b->ops.items[index];
    if (index < paths->head || paths->count == MAX_PATHS || ++paths->visits > MAX_VISITS)
        return;
    if (index == paths->head) {
        paths->items[paths->count] = rest;
        paths->count += rest.length > 0;
        return;
    }
    if (op->kind == OP_STEPS || op->kind == OP_LEAP) {
        if (rest.length + op->amount > MAX_PATH)
            return;
        for (size_t i = 0; i < op->amount; i++)
            rest.classes[MAX_PATH - ++rest.length] =
                op->kind == OP_LEAP ? b->sources.items[op->sources[0]].inner : op->sources[0];
    } else if (op->kind == OP_STAR) {
        /* A path that passes over a run seldom comes many times in a row, unless it is short. */
        if (rest.length > 0)
            return;
        rest.is_single = true;
    } else if (op->kind != OP_EITHER && op->kind != OP_STRIDE) {
        return;
    }
    if (rest.is_single && rest.length > 1)
        return;
    find_paths(paths, op->a, rest);
    if (op->b < index)
        find_paths(paths, op->b, rest);
}

/* (a|b|cd)* would go round once for each character, unless its head passes over [ab]* at once. */
static bool pass_over_singles(struct builder *b, const struct paths *paths)
{
    struct byte_set members = {0};
    bool has_terminator = false;
    for (const struct path *path = paths->items; path < paths->items + paths->count; path++) {
        if (path->length > 1)
            continue;
        const struct source *source = &b->sources.items[path->classes[MAX_PATH - 1]];
        for (size_t byte = 0; byte < BYTE_COUNT; byte++)
            if (source->class->table[byte])
                bit_set(members.bits, byte);
        has_terminator |= source->has_terminator;
    }
    if (!has_bytes(members))
        return false;
    const uint32_t class = emtb_add_class(b, SOURCE_CLASS, members, has_terminator);
    b->ops.items[paths->head].kind = OP_STAR;
    b->ops.items[paths->head].sources[0] = class;
    return true;
}

/* Lets (ab|cde)* stride from the end of one round to the end of all. */
static uint32_t stride_over_paths(struct builder *b, const struct paths *paths, uint32_t back)
{
    struct op stride = {OP_STRIDE, .a = back};
    for (uint32_t length = 1; length <= MAX_PATH && stride.amount < MAX_STEPS; length++) {
        uint32_t classes[MAX_PATHS * MAX_PATH];
        struct source source = {SOURCE_PATHS, .length = length};
        for (const struct path *path = paths->items; path < paths->items + paths->count; path++)
            if (path->length == length)
                memcpy(classes + (size_t)length * source.path_count++,
                       path->classes + MAX_PATH - length, length * sizeof *classes);
        if (source.path_count == 0)
            continue;
        source.classes =
            emtb_arena_copy(b->arena, classes, (size_t)length * source.path_count, sizeof *classes);
        stride.sources[stride.amount++] = emtb_add_source(b, source);
    }
    return stride.amount > 0 ? emtb_add_op(b, stride) : back;
}

uint32_t emtb_open_loop(struct builder *b, uint32_t from)
{
    return from <= EVERYWHERE ? from : emtb_add_op(b, (struct op){OP_EITHER, .a = from});
}

void emtb_close_loop(struct builder *b, uint32_t head, uint32_t back)
{
    if (head <= EVERYWHERE)
        return;
    struct paths paths = {b, .head = head};
    find_paths(&paths, back, (struct path){0});
    if (!pass_over_singles(b, &paths))
        back = stride_over_paths(b, &paths, back);
    b->ops.items[head].b = back;
}
