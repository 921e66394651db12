/* Turns UTF-8 into one symbol for each character, a vector at a time. Most text keeps to one
 * script, so there is a short loop for two-byte scripts, one for three-byte ones, one for both, and
 * a slow step for the vectors that do not fit the loop in use. Include after a vector layer. */
#ifndef EMTB_ENGINE_STREAM_DECODER_H
#define EMTB_ENGINE_STREAM_DECODER_H

#include "engine/stream/scratch.h"

enum {
    DECODE_COST = 20, /* for a vector */
    SLOW_STEP_COST = 40,
    /* With more slow steps than these, and one for so many bytes, the loop in use does not pay. */
    FREE_SLOW_STEPS = 8,
    STEP_SPACING = 512,
    MIXED_BLOCKS = 8,  /* after which one script is tried again */
    LOOK_UP_COST = 30, /* for a character that is looked up by itself */
    DECODER_REACH = VECTOR_BYTES + MAX_UTF8_LENGTH
};

struct decoder {
    const struct symbols *symbols;
    uint8_t *out;
    uint8_t *kept;
    size_t at;        /* bytes read */
    size_t count;     /* symbols written */
    uint64_t spilled; /* what the last vector's characters took of the next */
    uint64_t work;
    size_t slow_steps;
    uint8_t leads[2]; /* the first bytes to expect of two-byte characters */
    bool decodes;
    bool drops_cr;
    bool has_cr;
    bool has_high;
};

struct decoded {
    bytes symbols;
    uint64_t dropped;
    uint64_t spilled;
    uint64_t doubtful; /* the characters whose symbols are still to be looked up */
};

enum script {
    TWO_BYTES = 1,
    THREE_BYTES = 2,
    MIXED = TWO_BYTES | THREE_BYTES
};

INLINE size_t nth_bit(uint64_t word, size_t n)
{
    return lowest_bit(deposit(bit_at(n), word));
}

INLINE void drop_after(struct decoded *decoded, uint64_t leads, size_t distance)
{
    decoded->dropped |= leads << distance;
    decoded->spilled |= leads >> (VECTOR_BYTES - distance);
}

/* These two decode some of a vector's characters, and return where they begin. */

INLINE uint64_t decode_pairs(const struct vector_tables *tables, uint8_t lead, const uint8_t *text,
                             struct decoded *decoded)
{
    const bytes first = bytes_load(text);
    const bytes second = bytes_load(text + 1);
    const uint64_t pairs = mask_equal(first, bytes_all(lead)) & mask_in_range(second, 0x80, 0x3F);
    drop_after(decoded, pairs, 1);
    decoded->symbols = bytes_where_equal(
        first, bytes_all(lead), bytes_look_up(second, tables->pairs[lead % 32]), decoded->symbols);
    return pairs;
}

/* Spoils the symbols of all other high bytes. */
INLINE uint64_t decode_triples(const struct vector_tables *tables, const uint8_t *text,
                               struct decoded *decoded)
{
    /* After E0 and ED, one value of bit 5 makes a form that is too long, or a surrogate. */
    static const uint8_t forbidden[16] = {0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0x20, 1, 1};
    const bytes first = bytes_load(text);
    const bytes second = bytes_load(text + 1);
    const bytes third = bytes_load(text + 2);
    const bytes lead = first & 15;
    const uint64_t triples = mask_equal(first ^ lead, bytes_all(0xE0)) &
                             mask_in_range(second, 0x80, 0x3F) & mask_in_range(third, 0x80, 0x3F) &
                             ~mask_equal(second & 0x20, bytes_by_nibble(lead, forbidden));
    drop_after(decoded, triples, 1);
    drop_after(decoded, triples, 2);
    decoded->symbols =
        bytes_where_equal(first & 128, bytes_all(0), first, bytes_by_nibble(lead, tables->usual));
    decoded->doubtful = triples & mask_nonzero(bytes_by_nibble(lead, tables->buckets) &
                                               bytes_probe(second, &tables->unusual[0]) &
                                               bytes_probe(third, &tables->unusual[1]));
    return triples;
}

/* Writes the symbols of the vector's bytes that are wanted, and returns which those were. A CRLF
 * becomes one LF, in the place of its CR. */
INLINE uint64_t put_symbols(struct decoder *decoder, const uint8_t *text, struct decoded decoded,
                            uint64_t wanted)
{
    if (decoder->drops_cr &&
        (decoder->has_cr || (decoder->has_cr = mask_equal(bytes_load(text), bytes_all('\r'))))) {
        const bytes misfits = (bytes_load(text) ^ '\r') | (bytes_load(text + 1) ^ '\n');
        decoded.symbols =
            bytes_where_equal(misfits, bytes_all(0), bytes_all('\n'), decoded.symbols);
        drop_after(&decoded, mask_equal(misfits, bytes_all(0)), 1);
    }
    const uint64_t kept = wanted & ~decoded.dropped;
    memcpy(decoder->kept + decoder->at / 8, &kept, VECTOR_BYTES / 8);
    if (VECTOR_BYTES < LARGEST_VECTOR && !decoder->has_cr && kept == bits_below(VECTOR_BYTES))
        bytes_store(decoder->out + decoder->count, decoded.symbols);
    else
        bytes_pack(decoder->out + decoder->count, decoded.symbols, kept);
    for (uint64_t open = decoded.doubtful; open; open &= open - 1) {
        decoder->out[decoder->count + count_bits(kept & ~open & (open - 1))] =
            (uint8_t)first_symbol(decoder->symbols, text + lowest_bit(open), MAX_UTF8_LENGTH).value;
        decoder->work += LOOK_UP_COST;
    }
    decoder->at += VECTOR_BYTES;
    decoder->count += count_bits(kept);
    decoder->spilled = decoded.spilled;
    return kept;
}

/* Decodes whole vectors while they hold only ASCII and the script, and surely fit the block. */
INLINE void decode_script(enum script script, struct decoder *decoder, const uint8_t *text,
                          size_t length)
{
    const struct vector_tables *tables = decoder->symbols->for_vectors;
    const uint64_t watched = decoder->decodes ? UINT64_MAX : 0;
    while (decoder->at + DECODER_REACH <= length && decoder->count + VECTOR_BYTES <= BLOCK) {
        const uint8_t *here = text + decoder->at;
        struct decoded decoded = {bytes_load(here), .dropped = decoder->spilled};
        const uint64_t high = mask_high(decoded.symbols) & watched;
        prefetch(here, PREFETCH_DISTANCE);
        if (high || (script == MIXED && VECTOR_BYTES == LARGEST_VECTOR)) {
            if (!decoder->has_high)
                break;
            uint64_t known = script & THREE_BYTES ? decode_triples(tables, here, &decoded) : 0;
            if (script & TWO_BYTES) {
                known |= decode_pairs(tables, decoder->leads[0], here, &decoded);
                known |= decode_pairs(tables, decoder->leads[1], here, &decoded);
            }
            if (high & ~(known | decoded.dropped))
                break;
        }
        put_symbols(decoder, here, decoded, bits_below(VECTOR_BYTES));
    }
}

INLINE void decode_expected(enum script script, struct decoder *decoder, const uint8_t *text,
                            size_t length)
{
    if (script == TWO_BYTES)
        decode_script(TWO_BYTES, decoder, text, length);
    else if (script == THREE_BYTES)
        decode_script(THREE_BYTES, decoder, text, length);
    else
        decode_script(MIXED, decoder, text, length);
}

/* It takes the place of one that the vector does not have. */
INLINE void expect_lead(struct decoder *decoder, bytes first, uint8_t lead)
{
    uint8_t *leads = decoder->leads;
    if (lead == leads[0] || lead == leads[1])
        return;
    if (!mask_equal(first, bytes_all(leads[1]))) {
        leads[1] = leads[0];
        leads[0] = lead;
    } else if (!mask_equal(first, bytes_all(leads[0]))) {
        leads[0] = lead;
    }
}

/* Decodes any vector that has a high byte, and returns the script to expect. */
INLINE enum script decode_slowly(struct decoder *decoder, const uint8_t *text,
                                 struct decoded *decoded)
{
    const struct vector_tables *tables = decoder->symbols->for_vectors;
    const bytes first = bytes_load(text);
    const uint64_t leads = mask_in_range(first, 0xC2, 0xDF - 0xC2);
    uint64_t known = mask_in_range(first, 0xE0, 15) ? decode_triples(tables, text, decoded) : 0;
    for (uint64_t open = leads; open;) {
        const uint8_t lead = first[lowest_bit(open)];
        known |= decode_pairs(tables, lead, text, decoded);
        expect_lead(decoder, first, lead);
        /* A mapped file can change under the search, and even then this must end. */
        open &= ~mask_equal(first, bytes_all(lead)) & (open - 1);
    }
    for (uint64_t open = mask_in_range(first, 0xF0, 4); open; open &= open - 1) {
        if (utf8_decode(text + lowest_bit(open), MAX_UTF8_LENGTH).code == INVALID_BYTE)
            continue;
        decoded->doubtful |= open & -open;
        for (size_t distance = 1; distance < MAX_UTF8_LENGTH; distance++)
            drop_after(decoded, open & -open, distance);
    }
    const uint64_t strays = mask_high(first) & ~(known | decoded->dropped);
    if (strays)
        decoded->symbols =
            bytes_select(strays, bytes_all((uint8_t)decoder->symbols->invalid), decoded->symbols);
    decoder->slow_steps++;
    decoder->has_high = true;
    return leads ? TWO_BYTES : THREE_BYTES;
}

INLINE bool has_few_slow_steps(const struct decoder *decoder)
{
    return decoder->slow_steps < FREE_SLOW_STEPS + decoder->at / STEP_SPACING;
}

/* Decodes up to BLOCK characters, unpadded. */
static struct block decode_block(const struct stream_program *program,
                                 struct stream_scratch *scratch, uint8_t *out, const uint8_t *text,
                                 size_t length, bool drops_cr)
{
    struct decoder decoder = {program->symbols, .kept = (uint8_t *)scratch->kept,
                              .leads = {scratch->leads[0], scratch->leads[1]},
                              .decodes = program->decodes, .drops_cr = drops_cr};
    decoder.out = out;
    struct block block = {out, .bytes = length, .decoded = true};
    for (enum script script = TWO_BYTES; decoder.count <= BLOCK;) {
        if (has_few_slow_steps(&decoder))
            decode_expected(script, &decoder, text, length);
        if (decoder.at >= length)
            break;
        const size_t left = length - decoder.at;
        const uint8_t *here = text + decoder.at;
        uint8_t padded[DECODER_REACH];
        prefetch(here, PREFETCH_DISTANCE);
        if (left < DECODER_REACH)
            here = memcpy(memset(padded, 0, sizeof padded), here, left);
        struct decoded decoded = {bytes_load(here), .dropped = decoder.spilled};
        if (decoder.decodes && mask_high(decoded.symbols)) {
            if (!program->symbols->for_vectors)
                return (struct block){0};
            script = decode_slowly(&decoder, here, &decoded);
            script = scratch->mixed_blocks > 0 ? MIXED : script;
        }
        const size_t room = BLOCK - decoder.count;
        const uint64_t kept =
            put_symbols(&decoder, here, decoded, bits_below(smaller(left, VECTOR_BYTES)));
        if (decoder.count > BLOCK)
            block.bytes = decoder.at - VECTOR_BYTES + nth_bit(kept, room);
    }
    memcpy(scratch->leads, decoder.leads, sizeof decoder.leads);
    if (scratch->mixed_blocks > 0)
        scratch->mixed_blocks--;
    else if (!has_few_slow_steps(&decoder))
        scratch->mixed_blocks = MIXED_BLOCKS;
    block.count = smaller(decoder.count, BLOCK);
    block.has_high = decoder.has_high || !decoder.decodes;
    scratch->kept[block.bytes / 64] &= bits_below(block.bytes % 64);
    bit_set(scratch->kept, block.bytes);
    scratch->work += decoder.work + decoder.slow_steps * SLOW_STEP_COST +
                     block.bytes / VECTOR_BYTES * DECODE_COST;
    return block;
}

#endif
