/* Finds where matches start: the reversed pattern reads the reversed text, from the end of a piece,
 * and its streams are turned round again. Include after a vector layer. */
#ifndef EMTB_ENGINE_STREAM_STARTS_H
#define EMTB_ENGINE_STREAM_STARTS_H

#include "engine/stream/kernel.h"
#include "engine/text/piece.h"

enum {
    VECTOR_BITS = 64 * VECTOR_WORDS
};

INLINE bool drops_cr_in(const struct stream_program *program, const struct piece *piece)
{
    return program->drops_cr && !piece->is_subject;
}

INLINE bool splits_crlf(const struct stream_program *program, const struct piece *piece, size_t at)
{
    return drops_cr_in(program, piece) && at > 0 && at < piece->length &&
           piece->text[at - 1] == '\r' && piece->text[at] == '\n';
}

/* A place between two symbols, up to three bytes from at on. Those bytes are in the text. */
INLINE size_t symbol_edge(const struct stream_program *program, const struct piece *piece,
                          size_t at)
{
    for (size_t i = 1; i < MAX_UTF8_LENGTH && utf8_is_continuation(piece->text[at]); i++)
        at++;
    return at + splits_crlf(program, piece, at);
}

/* Outside a block only the side of a character matters, so any of that side stands for it. */
INLINE uint8_t stand_in(enum side side)
{
    return side == SIDE_WORD ? 'a' : ' ';
}

/* Begins a backward passage at end. */
static struct passage passage_back_from(const struct stream_program *program,
                                        struct stream_scratch *scratch, const struct piece *piece,
                                        size_t end)
{
    const bool ends_line = end == piece->length || splits_crlf(program, piece, end + 1) ||
                           (!piece->is_subject && piece->text[end] == program->terminator);
    memset(scratch->previous,
           stand_in(side_after(program->symbols, piece->text, piece->length, end)), 64);
    return (struct passage){program, scratch, .is_subject = piece->is_subject, .is_first = true,
                            .has_history = !ends_line};
}

/* Returns whether the bytes must be decoded. */
INLINE bool reverse_bytes(uint8_t *out, const uint8_t *text, size_t count, bool decodes,
                          bool drops_cr)
{
    bytes seen = {0};
    bytes returns = {0};
    if (count < VECTOR_BYTES) {
        for (size_t i = 0; i < count; i++)
            out[i] = text[count - 1 - i];
        memset(out + count, 0, VECTOR_BYTES);
        seen = bytes_load(out);
        returns = (bytes)(seen == '\r');
    } else {
#pragma GCC unroll 4
        for (size_t at = 0; at < count - VECTOR_BYTES; at += VECTOR_BYTES) {
            const bytes x = bytes_load(text + count - VECTOR_BYTES - at);
            bytes_store(out + at, bytes_reverse(x));
            seen |= x;
            returns |= (bytes)(x == '\r');
        }
        const bytes x = bytes_load(text);
        bytes_store(out + count - VECTOR_BYTES, bytes_reverse(x));
        seen |= x;
        returns |= (bytes)(x == '\r');
    }
    return (decodes && mask_high(seen)) || (drops_cr && mask_high(returns));
}

/* Makes the block of the bytes from start to end, at most BLOCK, in reverse. */
static struct block reversed_block(const struct passage *passage, const struct piece *piece,
                                   size_t start, size_t end)
{
    const struct stream_program *program = passage->program;
    struct stream_scratch *scratch = passage->scratch;
    const bool drops_cr = drops_cr_in(program, piece);
    const size_t length = end - start;
    struct block block = {scratch->symbols, length, length, false, !program->decodes};
    scratch->block++;
    scratch->passes = 0;
    scratch->work += CLASS_COST * length / BLOCK;
    if (!reverse_bytes(scratch->symbols, piece->text + start, length, program->decodes, drops_cr))
        return block;
    block =
        decode_block(program, scratch, scratch->unreversed, piece->text + start, length, drops_cr);
    if (block.symbols) {
        reverse_bytes(scratch->symbols, block.symbols, block.count, false, false);
        block.symbols = scratch->symbols;
    }
    return block;
}

/* Runs a reversed block that nothing follows, up to and with the place at start. */
static bool run_last_block(struct passage *passage, struct block block, const struct piece *piece,
                           size_t start)
{
    const struct stream_program *program = passage->program;
    pad_symbols(passage->scratch, block.count, program->terminator);
    passage->vectors = vectors_for(block.count);
    if (start > 0 && (piece->is_subject || piece->text[start - 1] != program->terminator))
        passage->scratch->symbols[block.count++] =
            stand_in(side_before(program->symbols, piece->text, start));
    passage->block = block;
    return run_block(passage);
}

INLINE vec reverse_bits(vec x)
{
    x = (vec)bytes_reverse((bytes)x);
    x = (x >> 4 & 0x0F0F0F0F0F0F0F0F) | (x & 0x0F0F0F0F0F0F0F0F) << 4;
    x = (x >> 2 & 0x3333333333333333) | (x & 0x3333333333333333) << 2;
    return (x >> 1 & 0x5555555555555555) | (x & 0x5555555555555555) << 1;
}

/* Puts the first count bits of a stream in the opposite order, with zeros after them. The count is
 * within a vector of the stream's end, and bits past that end are zeros. */
static void turn(struct turned_stream *out, const vec *in, size_t vectors, size_t count)
{
    vec reversed[BLOCK_VECTORS + 4];
    reversed[0] = reversed[vectors + 1] = reversed[vectors + 2] = reversed[vectors + 3] =
        vec_all(0);
    for (size_t v = 0; v < vectors; v++)
        reversed[vectors - v] = reverse_bits(in[v]);
    const size_t first = (vectors + 1) * VECTOR_BITS - count;
    const uint64_t *words = (const uint64_t *)reversed + first / 64;
    for (size_t w = 0; w <= vectors * VECTOR_WORDS; w += VECTOR_WORDS)
        *(vec *)(out->words + w) =
            vec_load(words + w) >> first % 64 | vec_load(words + w + 1) << 1 << (63 - first % 64);
}

/* The 64 bits from any place on. */
INLINE uint64_t bits_from(const uint64_t *words, size_t place)
{
    return words[place / 64] >> place % 64 | words[place / 64 + 1] << 1 << (63 - place % 64);
}

/* From a bit for each place of a decoded block to one for each byte of its text. */
static void spread(struct turned_stream *stream, const struct stream_scratch *scratch,
                   const struct block *block)
{
    size_t place = block->count + 1;
    for (size_t w = block->bytes / 64 + 1; w-- > 0;) {
        place -= count_bits(scratch->kept[w]);
        stream->words[w] = deposit(bits_from(stream->words, place), scratch->kept[w]);
    }
}

/* Adds the starts that the passage found in a block to the bits from offset on. */
static void add_starts(const struct passage *passage, const struct block *block, uint64_t *bits,
                       size_t offset)
{
    struct turned_stream starts;
    turn(&starts, result_of(passage, 0), passage->vectors, block->count + 1);
    if (block->decoded)
        spread(&starts, passage->scratch, block);
    const size_t words = block->bytes / 64 + 1;
    const size_t shift = offset % 64;
    uint64_t spilled = 0;
    bits += offset / 64;
    for (size_t w = 0; w < words; w++) {
        bits[w] |= starts.words[w] << shift | spilled;
        spilled = starts.words[w] >> 1 >> (63 - shift);
    }
    if (spilled)
        bits[words] |= spilled;
    passage->scratch->work += CLASS_COST * block->bytes / BLOCK;
}

static void keep_starts_after(const struct byte_class *preceders, const struct piece *piece,
                              uint64_t *bits)
{
    const uint8_t *text = piece->text + piece->from;
    const size_t length = piece->to - piece->from;
    for (size_t at = 0; at <= length; at += 64) {
        if (!bits[at / 64])
            continue;
        uint64_t members = 0;
#pragma GCC unroll 4
        for (size_t i = 0; i < 64; i += VECTOR_BYTES) {
            const size_t from = smaller(at + i, length);
            members |= mask_in_class(bytes_load_part(text + from, length - from), preceders) << i;
        }
        const size_t place = piece->from + at;
        bits[at / 64] &= members << 1 | (place == 0 || preceders->table[piece->text[place - 1]]);
    }
}

static bool stream_starts(const struct stream_program *program, struct stream_scratch *scratch,
                          const struct piece *piece, uint64_t *bits)
{
    const size_t from = piece->from + splits_crlf(program, piece, piece->from);
    size_t end = piece->to - splits_crlf(program, piece, piece->to);
    memset(bits, 0, words_for(piece->to - piece->from + 1) * sizeof *bits);
    if (from > end)
        return true;

    struct passage passage = passage_back_from(program, scratch, piece, end);
    while (end - from >= BLOCK) {
        size_t start = end - BLOCK;
        if (program->decodes || program->drops_cr)
            start = symbol_edge(program, piece, start);
        const struct block block = reversed_block(&passage, piece, start, end);
        passage.coming = piece->text + start - smaller(start, BLOCK);
        /* Carries leave from the top of a vector, so odd characters wait for the next block. */
        const size_t odd = block.count % VECTOR_BITS;
        passage.block = block;
        passage.block.count -= odd;
        passage.vectors = block.count / VECTOR_BITS;
        if (!block.symbols || !run_block(&passage))
            return false;
        if (has_result(&passage, 0))
            add_starts(&passage, &block, bits, start - piece->from);
        carry_on(&passage);
        end = start + locate(scratch, &block, &(struct locator){0}, odd);
    }
    const struct block block = reversed_block(&passage, piece, from, end);
    if (!block.symbols || !run_last_block(&passage, block, piece, from))
        return false;
    if (has_result(&passage, 0))
        add_starts(&passage, &block, bits, from - piece->from);

    /* No line begins after the last terminator. */
    if (!piece->is_subject && piece->to == piece->length &&
        (piece->length == 0 || piece->text[piece->length - 1] == program->terminator))
        bit_clear(bits, piece->to - piece->from);
    return true;
}

#endif
