/* The parts of the backtracker that are the same for every instruction set. */
#include "engine/backtrack/backtrack.h"

#include <stdlib.h>

enum {
    FIRST_FRAMES = 128
};

void emtb_backtracker_free(struct backtracker *backtracker)
{
    free(backtracker->frames);
    emtb_arena_free(&backtracker->book.arena);
}

enum verdict emtb_grow_stack(struct backtracker *b)
{
    const size_t most = larger(b->max_stack / sizeof(struct frame), FIRST_FRAMES);
    const size_t depth = b->frames ? depth_of(b) : 0;
    const size_t capacity = smaller(larger(2 * depth, FIRST_FRAMES), most);
    if (depth + 2 >= capacity)
        return VERDICT_TOO_COSTLY;
    struct frame *frames = realloc(b->frames, capacity * sizeof *frames);
    if (!frames)
        return VERDICT_NO_MEMORY;
    b->frames = frames;
    b->top = frames + depth;
    b->ceiling = frames + capacity - 2;
    return VERDICT_YES;
}

/* Passes *count members at most, and leaves how many more it might have. */
INLINE size_t pass_characters(const struct run_reader *reader, struct subject subject, size_t at,
                              size_t limit, size_t *count)
{
    const uint8_t *text = subject.text;
    for (; *count > 0 && at < limit; --*count) {
        /* Most scripts have letters of two bytes, and these need no decoding. */
        const size_t lead = text[at] ^ 0xC0U;
        const size_t tail = at + 1 < limit ? text[at + 1] ^ 0x80U : SIZE_MAX;
        const size_t length = lead < 32 && tail < 64 && reader->pairs[lead] >> tail & 1
                                  ? 2
                                  : member_length(reader, subject, at);
        if (length == 0)
            break;
        at += length;
    }
    return at;
}

emtb_span emtb_read_characters(const struct operation *repeat, const struct subject *subject,
                               size_t from, size_t stop, size_t limit)
{
    const size_t passed = stop - from;
    size_t count = repeat->min - smaller(passed, repeat->min);
    const size_t floor =
        pass_characters(repeat->reader, *subject, from + repeat->min - count, limit, &count);
    if (count > 0)
        return (emtb_span){NO_PLACE, floor};
    count = repeat->most - larger(passed, repeat->min);
    return (emtb_span){
        floor, pass_characters(repeat->reader, *subject, larger(floor, stop), limit, &count)};
}

size_t emtb_repeat_of_group(struct backtracker *b, const struct instruction *reference, size_t at)
{
    const size_t start = b->slots[2 * (size_t)reference->value];
    const size_t end = b->slots[2 * (size_t)reference->value + 1];
    const uint8_t *text = b->subject.text;
    const bool utf8 = b->book.order->symbols->alphabet.utf8;
    if (end == EMTB_UNSET)
        return NO_PLACE;
    for (size_t from = start; from < end; b->budget--) {
        if (at == b->subject.length)
            return NO_PLACE;
        struct character one = {text[from], 1};
        struct character other = {text[at], 1};
        if (utf8 && (one.code | other.code) > MAX_ASCII) {
            one = utf8_decode(text + from, end - from);
            other = utf8_decode(text + at, b->subject.length - at);
        }
        const bool folds = reference->caseless && (utf8 || (one.code | other.code) <= MAX_ASCII);
        const bool same =
            one.code == INVALID_BYTE || other.code == INVALID_BYTE
                ? one.code == other.code && text[from] == text[at]
                : one.code == other.code || (folds && emtb_fold(one.code) == emtb_fold(other.code));
        if (!same)
            return NO_PLACE;
        from += one.length;
        at += other.length;
    }
    return at;
}
