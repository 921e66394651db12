#include "engine/vector/byte_tables.h"

#include "base/arena.h"

/* Whether the set has every byte from its first to its last, and not all of them. */
static bool is_range(struct byte_set set, struct byte_range *range)
{
    size_t count = 0;
    size_t last = 0;
    for (size_t w = 0; w < COUNT_OF(set.bits); w++) {
        if (set.bits[w] && count == 0)
            range->first = (uint8_t)(64 * w + lowest_bit(set.bits[w]));
        last = set.bits[w] ? 64 * w + highest_bit(set.bits[w]) : last;
        count += count_bits(set.bits[w]);
    }
    range->span = (uint8_t)(last - range->first);
    return count == range->span + 1U && count <= UINT8_MAX;
}

bool emtb_is_byte_range(struct byte_set set, struct byte_range *range)
{
    const struct byte_set lower = {{0, set.bits[1] << CASE_BIT}};
    const bool has_cases = (set.bits[0] | set.bits[2] | set.bits[3]) == 0 &&
                           (set.bits[1] ^ lower.bits[1]) >> CASE_BIT == 0;
    *range = (struct byte_range){0};
    if (is_range(set, range))
        return true;
    range->ignored = CASE_BIT;
    return has_cases && is_range(lower, range);
}

/* Whether the ASCII bytes in these two words all differ in their low four bits. */
static bool has_distinct_nibbles(uint64_t low, uint64_t high, struct class_test *test)
{
    const uint64_t words[] = {low, high};
    unsigned taken = 0;
    for (size_t nibble = 0; nibble < 16; nibble++)
        test->by_nibble[nibble] = (uint8_t)(nibble ^ 1);
    for (size_t w = 0; w < COUNT_OF(words); w++) {
        for (uint64_t rest = words[w]; rest; rest &= rest - 1) {
            const size_t byte = 64 * w + lowest_bit(rest);
            if (taken >> byte % 16 & 1)
                return false;
            taken |= 1U << byte % 16;
            test->by_nibble[byte % 16] = (uint8_t)byte;
        }
    }
    return true;
}

static struct class_test test_for(struct byte_set set, bool in_ascii_text)
{
    struct class_test test = {0};
    const bool all_high = in_ascii_text || (set.bits[2] & set.bits[3]) == UINT64_MAX;
    if (in_ascii_text)
        set.bits[2] = set.bits[3] = 0;
    const bool no_high = (set.bits[2] | set.bits[3]) == 0;
    const bool has_range = emtb_is_byte_range(set, &test.range);
    if (has_range && !test.range.ignored) {
        test.shape = test.range.span == 0 ? SHAPE_BYTE : SHAPE_RANGE;
    } else if (no_high && has_distinct_nibbles(set.bits[0], set.bits[1], &test)) {
        test.shape = SHAPE_NIBBLES;
    } else if (all_high && has_distinct_nibbles(~set.bits[0], ~set.bits[1], &test)) {
        test.shape = SHAPE_NIBBLES;
        test.negated = true;
    } else if (has_range) {
        test.shape = SHAPE_CASES;
    } else {
        test.shape = no_high ? SHAPE_ASCII : SHAPE_ANY;
    }
    return test;
}

void emtb_make_byte_class(struct byte_class *class, const struct byte_set *members)
{
    for (size_t w = 0; w < 4; w++) {
        for (uint64_t rest = members->bits[w]; rest; rest &= rest - 1) {
            const size_t byte = 64 * w + lowest_bit(rest);
            class->table[byte] = 128;
            class->columns[byte / 128][byte % 16] |= (uint8_t)bit_at(byte / 16 % 8);
        }
    }
    class->has_high = (members->bits[2] | members->bits[3]) != 0;
    class->all_high = -(uint64_t)((members->bits[2] & members->bits[3]) == UINT64_MAX);
    class->splits_high = class->has_high && !class->all_high;
    for (size_t low = 0; low < 16; low++)
        class->unlike_high[low] = class->columns[0][low] ^ (uint8_t) class->all_high;
    class->in_ascii_text = test_for(*members, true);
    class->in_any_text = test_for(*members, false);
}

const struct byte_class *emtb_byte_class(struct arena *arena, struct byte_set members)
{
    struct byte_class *class = NEW(arena, struct byte_class, 1);
    emtb_make_byte_class(class, &members);
    return class;
}

void emtb_make_probe(struct probe *probe, const uint8_t buckets[static 256], size_t offset)
{
    size_t count = 0;
    size_t in_any = 0;
    size_t in_all = 255;
    for (size_t byte = 0; byte < 256; byte++) {
        if (buckets[byte] == 0)
            continue;
        if (count == 0)
            probe->window_start = (uint8_t)byte;
        probe->window[smaller(byte - probe->window_start, 127)] |= buckets[byte];
        probe->by_low_six[byte % 64] |= buckets[byte];
        probe->by_low_nibble[byte % 16] |= buckets[byte];
        probe->by_high_nibble[byte / 16] |= buckets[byte];
        count++;
        in_any |= byte;
        in_all &= byte;
    }
    probe->offset = offset;
    probe->value = in_any * (uint64_t)0x0101010101010101;
    probe->ignored = (in_any & ~in_all) * (uint64_t)0x0101010101010101;
    probe->is_exact = count == bit_at(count_bits(in_any & ~in_all));
}
