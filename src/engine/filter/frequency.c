#include "engine/filter/frequency.h"

#include <string.h>

enum {
    MAX_LITTLE = 90 /* ASCII bytes */
};

/* In ten-thousandths. */
static unsigned share_of(size_t byte)
{
    static const uint16_t letters[26] = {520, 100, 230, 250, 780, 150, 130, 250, 480,
                                         10,  50,  270, 170, 460, 470, 160, 8,   430,
                                         450, 590, 200, 70,  100, 30,  110, 10};
    if (byte >= 'a' && byte <= 'z')
        return letters[byte - 'a'];
    if (byte >= 'A' && byte <= 'Z')
        return letters[byte - 'A'] / 12U + 5;
    if (byte >= '0' && byte <= '9')
        return byte <= '2' ? 120 : 60;
    if (byte == ' ')
        return 1500;
    if (byte >= 0x80)
        return byte < 0xC0 ? 120 : byte < 0xE0 ? 2000 : byte < 0xF0 ? 500 : 10;
    if (byte != 0 && strchr("\t\n\"()*,-./:;=_", (int)byte))
        return 100;
    return byte > ' ' ? 20 : 2;
}

double emtb_byte_frequency(size_t byte)
{
    return share_of(byte) / 1e4;
}

double emtb_frequency(const struct byte_set *set)
{
    unsigned sum = 0;
    for (size_t w = 0; w < 4; w++)
        for (uint64_t rest = set->bits[w]; rest; rest &= rest - 1)
            sum += share_of(64 * w + lowest_bit(rest));
    return (double)smaller(sum, 10000) / 10000;
}

bool emtb_is_little(const struct byte_set *set)
{
    return !bit_test(set->bits, ' ') ||
           count_bits(set->bits[0]) + count_bits(set->bits[1]) <= MAX_LITTLE;
}
