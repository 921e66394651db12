#include "cli/encoding/utf16.h"

#include <stdint.h>
#include <string.h>

#define REPLACEMENT 0xFFFDU
#define HOST_IS_BIG_ENDIAN (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)

struct conversion {
    const uint8_t *input;
    const uint8_t *end;
    uint8_t *output;
    bool big_endian;
    bool final;
};

/* ---- A character at a time ---- */

static uint32_t unit_at(const struct conversion *conversion, size_t index)
{
    const uint8_t *bytes = conversion->input + 2 * index;
    return (uint32_t)bytes[!conversion->big_endian] << 8 | bytes[conversion->big_endian];
}

static uint8_t *encode(uint32_t code, uint8_t *output)
{
    static const uint8_t leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    unsigned trailing = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    *output++ = (uint8_t)(leads[trailing] | code >> 6 * trailing);
    while (trailing-- > 0)
        *output++ = (uint8_t)(0x80 | (code >> 6 * trailing & 0x3F));
    return output;
}

/* Returns false if that needs more input. */
static bool convert_character(struct conversion *conversion)
{
    size_t left = (size_t)(conversion->end - conversion->input);
    uint32_t code = left >= 2 ? unit_at(conversion, 0) : REPLACEMENT;
    bool starts_pair = (code & 0xFC00) == 0xD800;
    if (left == 0 || (left < (starts_pair ? 4 : 2) && !conversion->final))
        return false;
    size_t size = left >= 2 ? 2 : 1;
    if (starts_pair && left >= 4 && (unit_at(conversion, 1) & 0xFC00) == 0xDC00) {
        code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(conversion, 1) & 0x3FF));
        size = 4;
    } else if ((code & 0xF800) == 0xD800) {
        code = REPLACEMENT;
    }
    conversion->input += size;
    conversion->output = encode(code, conversion->output);
    return true;
}

/* ---- In vectors ---- */

#define LANES 8
typedef uint16_t units __attribute__((vector_size(2 * LANES)));
typedef uint16_t double_units __attribute__((vector_size(4 * LANES)));
typedef uint8_t narrowed __attribute__((vector_size(2 * LANES)));

/* The vectors that one test passes as ASCII, and their bytes. */
#define GROUP 4
#define GROUP_SIZE (GROUP * sizeof(units))

static inline units swap_bytes(units value)
{
    return value << 8 | value >> 8;
}

static inline units load(const uint8_t *input, bool swapped)
{
    units value;
    memcpy(&value, input, sizeof value);
    return swapped ? swap_bytes(value) : value;
}

static inline bool any(units value)
{
    uint64_t halves[2];
    memcpy(halves, &value, sizeof halves);
    return (halves[0] | halves[1]) != 0;
}

static inline void store_ascii(units first, units second, uint8_t *output)
{
    const union {
        units halves[2];
        double_units whole;
    } both = {{first, second}};
    narrowed bytes = __builtin_convertvector(both.whole, narrowed);
    memcpy(output, &bytes, sizeof bytes);
}

static inline units choose(units condition, units yes, units no)
{
    return (condition & yes) | (~condition & no);
}

/* For units that are not surrogates. It writes three bytes for each, and keeps those that count. */
static inline uint8_t *store_mixed(units codes, uint8_t *output)
{
    units one = (units)((codes & 0xFF80) == 0);
    units up_to_two = (units)((codes & 0xF800) == 0);
    units last = 0x80 | (codes & 0x3F);
    units first_of_two = 0xC0 | codes >> 6 | last << 8;
    units first_of_three = 0x80E0 | codes >> 12 | (codes << 2 & 0x3F00);
    units starts = choose(one, codes, choose(up_to_two, first_of_two, first_of_three));
    if (HOST_IS_BIG_ENDIAN)
        starts = swap_bytes(starts);
    units sizes = 3 + one + up_to_two;
#pragma GCC unroll 8
    for (size_t lane = 0; lane < LANES; lane++) {
        memcpy(output, &(uint16_t){starts[lane]}, 2);
        output[2] = (uint8_t)last[lane];
        output += sizes[lane];
    }
    return output;
}

/* Converts until it meets a surrogate, or less than a group is left. */
static inline __attribute__((always_inline)) void convert_groups(struct conversion *conversion,
                                                                 bool swapped)
{
    const uint8_t *input = conversion->input;
    const uint8_t *end = conversion->end;
    uint8_t *output = conversion->output;
    for (; (size_t)(end - input) >= GROUP_SIZE; input += GROUP_SIZE) {
        units a = load(input, swapped);
        units b = load(input + sizeof a, swapped);
        units c = load(input + 2 * sizeof a, swapped);
        units d = load(input + 3 * sizeof a, swapped);
        if (!any((a | b | c | d) & 0xFF80)) {
            store_ascii(a, b, output);
            store_ascii(c, d, output + sizeof(narrowed));
            output += GROUP * LANES;
        } else if (any((units)(((a & 0xF800) == 0xD800) | ((b & 0xF800) == 0xD800) |
                               ((c & 0xF800) == 0xD800) | ((d & 0xF800) == 0xD800)))) {
            break;
        } else {
            for (size_t i = 0; i < GROUP; i++)
                output = store_mixed(load(input + i * sizeof a, swapped), output);
        }
    }
    conversion->input = input;
    conversion->output = output;
}

static size_t convert(const char **input, size_t length, bool big_endian, bool final, char *output,
                      bool in_vectors)
{
    const uint8_t *start = (const uint8_t *)*input;
    struct conversion conversion = {start, start + length, (uint8_t *)output, big_endian, final};
    for (bool more = true; more;) {
        if (in_vectors && big_endian == HOST_IS_BIG_ENDIAN)
            convert_groups(&conversion, false);
        else if (in_vectors)
            convert_groups(&conversion, true);
        for (size_t i = 0; i < GROUP * LANES && more; i++)
            more = convert_character(&conversion);
    }
    *input = (const char *)conversion.input;
    return (size_t)(conversion.output - (uint8_t *)output);
}

size_t utf16_convert(const char **input, size_t length, bool big_endian, bool final, char *output)
{
    return convert(input, length, big_endian, final, output, true);
}

size_t utf16_convert_plainly(const char **input, size_t length, bool big_endian, bool final,
                             char *output)
{
    return convert(input, length, big_endian, final, output, false);
}
