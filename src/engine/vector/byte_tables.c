#include "engine/vector/byte_tables.h"

static uint8_t lowest_of(uint64_t low, uint64_t high)
{
    return (uint8_t)(low ? lowest_bit(low) : 64 + lowest_bit(high));
}

static void choose_shape(struct byte_class *class, uint64_t low, uint64_t high)
{
    const size_t count = count_bits(low) + count_bits(high);
    class->shape = SHAPE_TABLE;
    if (count == 0)
        return;
    class->first = lowest_of(low, high);
    class->span = (uint8_t)((high ? 64 + highest_bit(high) : highest_bit(low)) - class->first);
    if (count == 1) {
        class->shape = SHAPE_BYTE;
    } else if (count == class->span + 1U) {
        class->shape = SHAPE_RANGE;
    } else if (count == 127) {
        class->shape = SHAPE_ALL_BUT_BYTE;
        class->first = lowest_of(~low, ~high);
    }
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
    choose_shape(class, members->bits[0], members->bits[1]);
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
        probe->by_low_nibble[byte % 16] |= buckets[byte];
        probe->by_high_nibble[byte / 16] |= buckets[byte];
        count++;
        in_any |= byte;
        in_all &= byte;
    }
    probe->offset = offset;
    probe->value = (uint8_t)in_any;
    probe->ignored = (uint8_t)(in_any & ~in_all);
    probe->is_exact = count == bit_at(count_bits(probe->ignored));
}
