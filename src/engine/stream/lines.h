/* Selects lines with the stream kernel. Include after a vector layer. */
#ifndef EMTB_ENGINE_STREAM_LINES_H
#define EMTB_ENGINE_STREAM_LINES_H

#include "engine/stream/kernel.h"

enum {
    FEW_MATCHES = 6
};

/* Carries each match to the end of its line. Only the first places of the block are real. Returns
 * whether a line that matches goes on after the block. */
static bool find_line_ends(const struct passage *passage, size_t places)
{
    const vec *matches = result_of(passage, 0);
    const vec *edges = source_stream(passage, EDGE_SOURCE);
    struct bit_stream *ends = &passage->scratch->line_ends;
    unsigned carry = 0;
    for (size_t v = 0, vectors = passage->vectors; v < vectors; v++)
        vectors_of(ends)[v] = pass_over(matches[v], ~edges[v], &carry) & edges[v];
    for (size_t w = places / 64; w < passage->vectors * VECTOR_WORDS; w++)
        ends->words[w] &= places_before(places, w);
    passage->scratch->work += 2 * (uint64_t)OP_COST;
    return carry;
}

static size_t count_line_ends(const struct passage *passage)
{
    const vec *ends = vectors_of(&passage->scratch->line_ends);
    vec counts = {0};
    for (size_t v = 0; v < passage->vectors; v++)
        counts += vec_count_bits(ends[v]);
    return vec_sum(counts);
}

/* Whether it is quicker to look for the end of each match's line than to mark all the edges. */
static bool has_few_matches(const struct passage *passage)
{
    const uint8_t *matches = (const uint8_t *)result_of(passage, 0);
    size_t count = 0;
    for (size_t v = 0; v < passage->vectors && count <= FEW_MATCHES; v += 8)
        for (size_t i = v; i < smaller(v + 8, passage->vectors); i++)
            count += count_bits(mask_nonzero(bytes_load(matches + i * VECTOR_BYTES)));
    return count <= FEW_MATCHES;
}

/* Reports the lines of the marks among a block's first places, and moves *done past them. */
static bool report_marked(const struct passage *passage, const vec *marks, size_t places,
                          struct scan *scan, size_t offset, size_t *done)
{
    const uint8_t *bits = (const uint8_t *)marks;
    struct locator locator = {0};
    for (size_t base = 0; base < passage->vectors * VECTOR_BYTES; base += VECTOR_BYTES) {
        for (uint64_t occupied = mask_nonzero(bytes_load(bits + base)); occupied;
             occupied &= occupied - 1) {
            const size_t byte = base + lowest_bit(occupied);
            for (uint64_t rest = bits[byte]; rest && 8 * byte + lowest_bit(rest) < places;
                 rest &= rest - 1) {
                size_t at = offset + locate(passage->scratch, &passage->block, &locator,
                                            8 * byte + lowest_bit(rest));
                if (at < *done)
                    continue;
                if (at < scan->length && (scan->is_subject || scan->text[at] != scan->terminator))
                    at = line_end(scan, at);
                *done = at + 1;
                if (!report_line(scan, at))
                    return false;
            }
        }
    }
    return true;
}

/* Reports the lines that match in the block. Moves *done at least past one that goes on after it.
 */
static bool report_block(const struct passage *passage, size_t places, struct scan *scan,
                         size_t offset, size_t *done)
{
    if (has_few_matches(passage))
        return report_marked(passage, result_of(passage, 0), places, scan, offset, done);
    const bool is_open = find_line_ends(passage, places) && passage->block.count == BLOCK;
    if (!scan->report)
        scan->count += count_line_ends(passage);
    else if (!report_marked(passage, vectors_of(&passage->scratch->line_ends), places, scan, offset,
                            done))
        return false;
    if (is_open)
        *done = line_end(scan, offset + passage->block.bytes) + 1;
    return !is_open || report_line(scan, *done - 1);
}

static void begin_block(struct passage *passage, struct block block)
{
    passage->block = block;
    passage->vectors = vectors_for(block.count);
}

/* Text that has needed much decoding is likely to go on needing it. */
INLINE void next_block(struct passage *passage, const uint8_t *text, size_t length)
{
    const struct stream_program *program = passage->program;
    const bool drops_cr = program->drops_cr && !passage->is_subject;
    passage->scratch->block++;
    passage->scratch->passes = 0;
    if (passage->block.bytes < passage->block.count + 16) {
        begin_block(passage, raw_block(program, passage->scratch, text, length));
        if (!(program->decodes || drops_cr) || !needs_decoding(passage))
            return;
        /* Forgets the classes of the raw text, and keeps the parity. */
        passage->scratch->block += 2;
    }
    begin_block(passage, decode_block(program, passage->scratch, passage->scratch->symbols, text,
                                      length, drops_cr));
    pad_symbols(passage->scratch, passage->block.count, program->terminator);
}

static enum scan_outcome stream_scan(const struct stream_program *program,
                                     struct stream_scratch *scratch, struct scan *scan, size_t *at,
                                     size_t to)
{
    struct passage passage = {program, scratch, .is_subject = scan->is_subject, .is_first = true};
    const bool unterminated = scan->is_subject || scan->text[to - 1] != program->terminator;
    while (*at < to || (unterminated && !passage.is_first)) {
        passage.coming = scan->length - *at >= 2 * (size_t)BLOCK ? scan->text + *at + BLOCK : NULL;
        next_block(&passage, scan->text + *at, to - *at);
        if (!passage.block.symbols || !run_block(&passage))
            return SCAN_GAVE_UP;

        size_t done = 0;
        if (has_result(&passage, 0) &&
            !report_block(&passage, smaller(passage.block.count + unterminated, BLOCK), scan, *at,
                          &done))
            return SCAN_STOPPED;
        *at += passage.block.bytes;
        if (passage.block.count < BLOCK)
            break;
        carry_on(&passage);
        /* The rest of a line that has matched need not be searched. */
        if (done > *at) {
            *at = smaller(done, scan->length);
            passage.is_first = true;
            passage.has_history = false;
        }
    }
    return SCAN_DONE;
}

#endif
