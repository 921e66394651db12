/* The vector layer: what the kernels need of an instruction set beyond C's operators on vectors.
 * Each set's header defines VECTOR_BYTES, includes this, and defines the functions declared here.
 * Bit i of a mask stands for byte i of a vector. */
#ifndef EMTB_ENGINE_VECTOR_VECTOR_H
#define EMTB_ENGINE_VECTOR_VECTOR_H

#include <string.h>

#include "base/bits.h"
#include "engine/vector/byte_tables.h"
#include "engine/vector/inline.h"

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "the kernels lay bit streams out in little-endian order"
#endif

enum {
    VECTOR_WORDS = VECTOR_BYTES / 8,
    PREFETCH_DISTANCE = 4096 /* for a loop that reads a text once */
};

typedef uint64_t vec __attribute__((vector_size(VECTOR_BYTES), may_alias));
typedef uint8_t bytes __attribute__((vector_size(VECTOR_BYTES), may_alias));

/* As one long integer, shifted up by 1 to 63 bits and filled from the top of the vector below. */
INLINE vec vec_shift_up(vec below, vec x, unsigned count);
/* The same, down. */
INLINE vec vec_shift_down(vec x, vec above, unsigned count);
/* As long integers, where b has every bit of a; *carry is 0 or 1, going in and coming out. */
INLINE vec vec_add(vec a, vec b, unsigned *carry);
INLINE bool vec_any(vec x);
/* Of each word. */
INLINE vec vec_count_bits(vec x);

/* Reads only the first count bytes, which may be more than a vector; the rest are 0. */
INLINE bytes bytes_load_part(const uint8_t *from, size_t count);
INLINE uint64_t mask_high(bytes x);
INLINE uint64_t mask_equal(bytes x, bytes y);
/* The bytes from first to first + span, which is below 255. */
INLINE uint64_t mask_in_range(bytes x, uint8_t first, uint8_t span);
/* The members of the class below 128. */
INLINE uint64_t mask_in_ascii_class(bytes x, const struct byte_class *class);
INLINE uint64_t mask_in_class(bytes x, const struct byte_class *class);
/* For each byte, at least the bits of its entry in the probe's table. */
INLINE bytes bytes_probe(bytes x, const struct probe *probe);
/* The same, but it may look at the low four bits alone if that is quicker. */
INLINE bytes bytes_probe_low(bytes x, const struct probe *probe);
/* For each byte, the entry at its low six bits. */
INLINE bytes bytes_look_up(bytes x, const uint8_t table[static 64]);
/* For each byte, the entry at its low four bits; for a high byte, that or 0. */
INLINE bytes bytes_by_nibble(bytes x, const uint8_t table[static 16]);
INLINE bytes bytes_where_equal(bytes x, bytes y, bytes if_equal, bytes otherwise);
INLINE bytes bytes_min(bytes x, bytes y);
INLINE bytes bytes_reverse(bytes x);
INLINE bytes bytes_select(uint64_t mask, bytes if_set, bytes if_clear);
/* Packs the bytes in the mask at to, where there is room for a whole vector. */
INLINE void bytes_pack(uint8_t *to, bytes x, uint64_t mask);

/* A layer may also define CLASSIFIES_EIGHT, and with it classify_eight(text, table, whole, out):
 * for 8 vectors of text, out[c] gets bit c of each byte's entry in a table of 256. Unless whole is
 * set, bytes above 127 may be read as 127. One that defines LOOKS_UP_BYTEWISE has no table look-up
 * that is quicker than a loop. */

INLINE bytes bytes_load(const uint8_t *from)
{
    bytes x;
    memcpy(&x, from, sizeof x);
    return x;
}

INLINE void bytes_store(uint8_t *to, bytes x)
{
    memcpy(to, &x, sizeof x);
}

INLINE bytes bytes_all(uint8_t byte)
{
    return (bytes){0} + byte;
}

INLINE vec vec_load(const uint64_t *from)
{
    return (vec)bytes_load((const uint8_t *)from);
}

INLINE vec vec_all(uint64_t word)
{
    return (vec){0} + word;
}

INLINE uint64_t mask_nonzero(bytes x)
{
    return ~mask_equal(x, bytes_all(0)) & bits_below(VECTOR_BYTES);
}

/* Which words of a sum a carry enters, given those that overflowed and those that are all ones:
 * adding the two masks ripples carries between words as the sum did between bits. */
INLINE unsigned ripple(unsigned overflowed, unsigned all_ones, unsigned *carry)
{
    const unsigned entered = ((overflowed << 1 | *carry) + all_ones) ^ all_ones;
    *carry = entered >> VECTOR_WORDS;
    return entered;
}

/* Moves the low bits, in order, to where the mask has its own. */
INLINE uint64_t deposit(uint64_t bits, uint64_t mask)
{
#if VECTOR_BYTES > 16
    return _pdep_u64(bits, mask);
#else
    uint64_t deposited = 0;
    for (; bits && mask; bits >>= 1, mask &= mask - 1)
        deposited |= mask & -mask & -(bits & 1);
    return deposited;
#endif
}

INLINE size_t vec_sum(vec x)
{
    size_t sum = 0;
    for (size_t w = 0; w < VECTOR_WORDS; w++)
        sum += x[w];
    return sum;
}

/* Anything, if no bit is set. */
INLINE size_t trailing_zeros(uint64_t word)
{
#if VECTOR_BYTES > 16
    return _tzcnt_u64(word);
#else
    return lowest_bit(word | bit_at(63));
#endif
}

/* Asks memory for what lies so far ahead, even if that is past the end of the text. */
INLINE void prefetch(const uint8_t *text, size_t distance)
{
    // NOLINTNEXTLINE(performance-no-int-to-ptr): a pointer past its object would be undefined
    __builtin_prefetch((const void *)((uintptr_t)text + distance));
}

/* Makes the compiler finish x here, where it would rather interleave more work than fits the
 * registers.
 */
INLINE bytes settled(bytes x)
{
#if VECTOR_BYTES == 32
    __asm__ volatile("" : "+x"(x));
#endif
    return x;
}

#endif
