#include "engine/text/set_bytes.h"

#include "automata/alphabet.h"

static void add_range(struct byte_set *set, size_t first, size_t last)
{
    fill_bits(set->bits, first, last + 1, true);
}

static size_t first_byte(uint32_t code)
{
    uint8_t bytes[MAX_UTF8_LENGTH];
    utf8_encode(code, bytes);
    return bytes[0];
}

struct set_bytes emtb_set_bytes(struct charset set, bool utf8)
{
    struct set_bytes bytes = {0};
    for (size_t i = 0; i < set.count; i++) {
        const struct interval interval = set.intervals[i];
        add_range(&bytes.single, interval.first,
                  smaller(interval.last, utf8 ? MAX_ASCII : UINT8_MAX));
        if (utf8 && interval.last == INVALID_BYTE)
            add_range(&bytes.first, ASCII_COUNT, UINT8_MAX);
        else if (utf8 && interval.last > MAX_ASCII)
            add_range(&bytes.first, first_byte((uint32_t)larger(interval.first, ASCII_COUNT)),
                      first_byte(interval.last));
    }
    add_bytes(&bytes.first, bytes.single);
    bytes.all = bytes.first;
    if (utf8 && bytes.all.bits[3])
        bytes.all.bits[2] = UINT64_MAX;
    return bytes;
}
