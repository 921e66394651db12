/* Bit sets held in arrays of 64-bit words, and small arithmetic. */
#ifndef EMTB_BASE_BITS_H
#define EMTB_BASE_BITS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* 2^64 over the golden ratio. Multiplying by it mixes a word's bits into its highest ones. */
#define HASH_MULTIPLIER UINT64_C(0x9E3779B97F4A7C15)

static inline size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t larger(size_t a, size_t b)
{
    return a > b ? a : b;
}

/* In decimal. */
static inline size_t count_digits(size_t number)
{
    size_t digits = 1;
    for (; number >= 10; number /= 10)
        digits++;
    return digits;
}

static inline size_t words_for(size_t bits)
{
    return (bits + 63) / 64;
}

static inline uint64_t bit_at(size_t index)
{
    return (uint64_t)1 << (index % 64);
}

/* A word with its lowest count bits set, or all 64. */
static inline uint64_t bits_below(size_t count)
{
    return count >= 64 ? UINT64_MAX : bit_at(count) - 1;
}

static inline bool bit_test(const uint64_t *set, size_t index)
{
    return (set[index / 64] >> (index % 64)) & 1;
}

static inline void bit_set(uint64_t *set, size_t index)
{
    set[index / 64] |= bit_at(index);
}

static inline void bit_clear(uint64_t *set, size_t index)
{
    set[index / 64] &= ~bit_at(index);
}

/* The word is not 0. */
static inline size_t lowest_bit(uint64_t word)
{
    return (size_t)__builtin_ctzll(word);
}

/* The word is not 0. */
static inline size_t highest_bit(uint64_t word)
{
    return 63 - (size_t)__builtin_clzll(word);
}

/* The first index from at, which is below end, whose bit is set; or failing that, end or more. */
static inline size_t next_bit(const uint64_t *set, size_t at, size_t end)
{
    size_t w = at / 64;
    uint64_t word = set[w] & -bit_at(at);
    while (!word && 64 * ++w < end)
        word = set[w];
    return word ? 64 * w + lowest_bit(word) : end;
}

static inline size_t count_bits(uint64_t word)
{
    return (size_t)__builtin_popcountll(word);
}

#endif
