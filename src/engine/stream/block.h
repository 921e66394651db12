/* Cuts text into the blocks of the stream kernel, which wants one byte for each character. ASCII is
 * that already; other text is decoded to symbols. Include after a vector layer. */
#ifndef EMTB_ENGINE_STREAM_BLOCK_H
#define EMTB_ENGINE_STREAM_BLOCK_H

#include "engine/stream/scratch.h"

enum {
    DECODE_COST = 30 /* for each 64 bytes */
};

/* One vector of text while it is decoded. */
struct decoding {
    bytes symbols;
    uint64_t dropped;
    uint64_t spilled;  /* what is dropped of the next vector */
    uint8_t recent[2]; /* the last two different first bytes of two-byte characters */
};

INLINE size_t nth_bit(uint64_t word, size_t n)
{
    return lowest_bit(deposit(bit_at(n), word));
}

INLINE void drop_after(struct decoding *decoding, uint64_t leads, size_t distance)
{
    decoding->dropped |= leads << distance;
    decoding->spilled |= leads >> (VECTOR_BYTES - distance);
}

/* An alphabet of two-byte characters has two first bytes, so most vectors need only what the last
 * one did. Returns false, having changed nothing, if this one needs more. */
INLINE bool decode_as_before(const struct symbols *symbols, const uint8_t *text,
                             struct decoding *decoding)
{
    const bytes first = bytes_load(text);
    const bytes second = bytes_load(text + 1);
    const uint64_t continued = mask_in_range(second, 0x80, 0x3F);
    const uint64_t one = mask_equal(first, bytes_all(decoding->recent[0]));
    const uint64_t other = mask_equal(first, bytes_all(decoding->recent[1]));
    const uint64_t known = (one | other) & continued;
    if (mask_high(first) & ~(known | known << 1 | decoding->dropped))
        return false;
    drop_after(decoding, known, 1);
    decoding->symbols = bytes_select(
        one, bytes_look_up(second, symbols->by_second[decoding->recent[0] & 63]),
        bytes_select(other, bytes_look_up(second, symbols->by_second[decoding->recent[1] & 63]),
                     first));
    return true;
}

INLINE void remember_leads(struct decoding *decoding, const uint8_t *text, uint64_t pairs)
{
    pairs &= ~mask_equal(bytes_load(text), bytes_all(decoding->recent[0])) &
             ~mask_equal(bytes_load(text), bytes_all(decoding->recent[1]));
    if (pairs) {
        decoding->recent[1] = decoding->recent[0];
        decoding->recent[0] = text[lowest_bit(pairs)];
    }
}

/* Most characters are told by their first byte or their first two, and a text uses few different
 * first bytes, so each of those is one table look-up for the whole vector. */
INLINE void decode_vector(const struct symbols *symbols, const uint8_t *text,
                          struct decoding *decoding)
{
    const bytes first = bytes_load(text);
    const bytes second = bytes_load(text + 1);
    const uint64_t continued = mask_in_range(second, 0x80, 0x3F);
    const uint64_t leads = mask_in_range(first, 0xC2, 0xF4 - 0xC2) & continued;
    const uint64_t pairs = leads & ~mask_in_range(first, 0xE0, 0x1F);
    uint64_t triples = 0;
    if (leads != pairs)
        triples = mask_in_range(first, 0xE0, 0x0F) & continued &
                  mask_in_range(bytes_load(text + 2), 0x80, 0x3F);

    if (pairs)
        remember_leads(decoding, text, pairs);

    bytes found = bytes_look_up(first, symbols->by_lead);
    for (uint64_t open = (pairs | triples) & ~mask_high(found); open;) {
        const uint8_t lead = text[lowest_bit(open)];
        const uint64_t same = mask_equal(first, bytes_all(lead));
        found = bytes_select(same, bytes_look_up(second, symbols->by_second[lead & 63]), found);
        /* A mapped file can change under the search, and even then this must end. */
        open &= ~same & (open - 1);
    }
    const uint64_t known = (pairs | triples) & mask_high(found);
    drop_after(decoding, known, 1);
    drop_after(decoding, known & triples, 2);
    const bytes rest = bytes_select(mask_high(first), bytes_all((uint8_t)symbols->invalid), first);
    decoding->symbols = bytes_select(known, found, rest);

    for (uint64_t open = leads & ~known; open; open &= open - 1) {
        const struct symbol symbol =
            first_symbol(symbols, text + lowest_bit(open), MAX_UTF8_LENGTH);
        decoding->symbols =
            bytes_select(open & -open, bytes_all((uint8_t)symbol.value), decoding->symbols);
        for (size_t distance = 1; distance < symbol.length; distance++)
            drop_after(decoding, open & -open, distance);
    }
}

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

/* Decodes up to BLOCK characters, unpadded. A CRLF becomes one LF, in the place of its CR. */
static struct block decode_block(const struct stream_program *program,
                                 struct stream_scratch *scratch, uint8_t *out, const uint8_t *text,
                                 size_t length, bool drops_cr)
{
    struct block block = {out, 0, length, true, !program->decodes};
    const struct symbols symbols = *program->symbols;
    const bool decodes = program->decodes;
    uint8_t padded[VECTOR_BYTES + MAX_UTF8_LENGTH];
    struct decoding decoding = {.recent = {0xC2, 0xC3}};
    for (size_t at = 0; at < length; at += VECTOR_BYTES) {
        const uint8_t *here = text + at;
        uint64_t kept = bits_below(VECTOR_BYTES);
        if (length - at < sizeof padded) {
            memset(padded, 0, sizeof padded);
            here = memcpy(padded, here, length - at);
            kept &= bits_below(length - at);
        }
        decoding.symbols = bytes_load(here);
        decoding.dropped = decoding.spilled;
        decoding.spilled = 0;
        if (decodes && mask_high(decoding.symbols)) {
            if (!symbols.by_second)
                return (struct block){0};
            if (!decode_as_before(&symbols, here, &decoding))
                decode_vector(&symbols, here, &decoding);
            block.has_high = true;
        }
        if (drops_cr) {
            const uint64_t returns = mask_equal(decoding.symbols, bytes_all('\r')) &
                                     mask_equal(bytes_load(here + 1), bytes_all('\n'));
            decoding.symbols = bytes_select(returns, bytes_all('\n'), decoding.symbols);
            drop_after(&decoding, returns, 1);
        }
        kept &= ~decoding.dropped;
        memcpy((uint8_t *)scratch->kept + at / 8, &kept, VECTOR_BYTES / 8);
        bytes_pack(out + block.count, decoding.symbols, kept);
        if (block.count + count_bits(kept) > BLOCK) {
            block.bytes = at + nth_bit(kept, BLOCK - block.count);
            block.count = BLOCK;
            break;
        }
        block.count += count_bits(kept);
    }
    scratch->kept[block.bytes / 64] &= bits_below(block.bytes % 64);
    bit_set(scratch->kept, block.bytes);
    scratch->work += block.bytes / 64 * DECODE_COST;
    return block;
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

INLINE size_t locate(const struct stream_scratch *scratch, const struct block *block,
                     struct locator *locator, size_t place)
{
    if (!block->decoded)
        return place;
    while (locator->passed + count_bits(scratch->kept[locator->word]) <= place)
        locator->passed += count_bits(scratch->kept[locator->word++]);
    return 64 * locator->word + nth_bit(scratch->kept[locator->word], place - locator->passed);
}

#endif
