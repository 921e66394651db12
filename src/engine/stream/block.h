/* Cuts text into the blocks of the stream kernel, which wants one byte for each character. ASCII is
 * that already; other text is decoded to symbols. Include after a vector layer. */
#ifndef EMTB_ENGINE_STREAM_BLOCK_H
#define EMTB_ENGINE_STREAM_BLOCK_H

#include "engine/stream/decoder.h"

/* How many vectors of bits hold a block's places, the one after its last character included. */
INLINE size_t vectors_for(size_t count)
{
    return smaller(count, BLOCK - 1) / (64 * VECTOR_WORDS) + 1;
}

INLINE void pad_symbols(struct stream_scratch *scratch, size_t count, uint8_t terminator)
{
    for (size_t at = count; at < 64 * VECTOR_WORDS * vectors_for(count); at += VECTOR_BYTES)
        bytes_store(scratch->symbols + at, bytes_all(terminator));
}

/* The text as it stands, which is right unless it needs decoding. */
INLINE struct block raw_block(const struct stream_program *program, struct stream_scratch *scratch,
                              const uint8_t *text, size_t length)
{
    const size_t count = smaller(length, BLOCK);
    struct block block = {text, count, count, false, !program->decodes};
    if (count < BLOCK) {
        block.symbols = memcpy(scratch->symbols, text, count);
        pad_symbols(scratch, count, program->terminator);
    }
    return block;
}

/* The offset in a block's text of one of its places. */
INLINE size_t locate(const struct stream_scratch *scratch, const struct block *block,
                     struct locator *locator, size_t place)
{
    if (!block->decoded)
        return place;
    while (locator->passed + count_bits(scratch->kept[locator->word]) <= place)
        locator->passed += count_bits(scratch->kept[locator->word++]);
    return 64 * locator->word + nth_bit(scratch->kept[locator->word], place - locator->passed);
}

/* The other way round. */
INLINE size_t place_of(const struct stream_scratch *scratch, const struct block *block,
                       size_t offset)
{
    if (!block->decoded)
        return offset;
    size_t place = count_bits(scratch->kept[offset / 64] & bits_below(offset % 64));
    for (size_t w = 0; w < offset / 64; w++)
        place += count_bits(scratch->kept[w]);
    return place;
}

#endif
