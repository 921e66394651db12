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

size_t emtb_pass_characters(const struct run_reader *reader, struct subject subject, size_t at,
                            size_t limit, size_t count, bool all)
{
    const uint8_t *text = subject.text;
    for (size_t length = 0; count > 0 && at < limit; count--, at += length) {
        /* Most scripts have letters of two bytes, and these need no decoding. */
        const bool is_pair = (text[at] & 0xE0) == 0xC0 && at + 1 < subject.length &&
                             utf8_is_continuation(text[at + 1]);
        if (is_pair && reader->pairs[text[at] % 32] >> text[at + 1] % 64 & 1)
            length = 2;
        else if (!(length = member_length(reader, subject, at)))
            break;
    }
    return all && count > 0 ? NO_PLACE : at;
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
