/* Selects lines with the stream kernel. Include after a vector layer. */
#ifndef EMTB_ENGINE_STREAM_LINES_H
#define EMTB_ENGINE_STREAM_LINES_H

#include "engine/stream/kernel.h"

enum {
    FEW_MATCHES = 6
};

/* Carries each match to the end of its line. Only the first places of the block are real. Returns
 * whether a line that matches goes on after the block. */
static bool find_line_ends(const struct sweep *sweep, size_t places)
{
    const vec *matches = result_of(sweep, 0);
    const vec *edges = source_stream(sweep, EDGE_SOURCE);
    struct bit_stream *ends = &sweep->scratch->line_ends;
    unsigned carry = 0;
    for (size_t v = 0, vectors = sweep->vectors; v < vectors; v++)
        vectors_of(ends)[v] = pass_over(matches[v], ~edges[v], &carry) & edges[v];
    for (size_t w = places / 64; w < sweep->vectors * VECTOR_WORDS; w++)
        ends->words[w] &= places_before(places, w);
    sweep->scratch->work += 2 * (uint64_t)OP_COST;
    return carry;
}

static size_t count_line_ends(const struct sweep *sweep)
{
    const vec *ends = vectors_of(&sweep->scratch->line_ends);
    vec counts = {0};
    for (size_t v = 0; v < sweep->vectors; v++)
        counts += vec_count_bits(ends[v]);
    return vec_sum(counts);
}

/* Whether it is quicker to look for the end of each match's line than to mark all the edges. */
static bool has_few_matches(const struct sweep *sweep)
{
    const uint8_t *matches = (const uint8_t *)result_of(sweep, 0);
    size_t count = 0;
    for (size_t v = 0; v < sweep->vectors && count <= FEW_MATCHES; v += 8)
        for (size_t i = v; i < smaller(v + 8, sweep->vectors); i++)
            count += count_bits(mask_nonzero(bytes_load(matches + i * VECTOR_BYTES)));
    return count <= FEW_MATCHES;
}

/* Reports the lines of the marks among a block's first places, and moves *done past them. */
static bool report_marked(const struct sweep *sweep, const vec *marks, size_t places,
                          struct scan *scan, size_t offset, size_t *done)
{
    const uint8_t *bits = (const uint8_t *)marks;
    struct locator locator = {0};
    for (size_t base = 0; base < sweep->vectors * VECTOR_BYTES; base += VECTOR_BYTES) {
        for (uint64_t occupied = mask_nonzero(bytes_load(bits + base)); occupied;
             occupied &= occupied - 1) {
            const size_t byte = base + lowest_bit(occupied);
            for (uint64_t rest = bits[byte]; rest && 8 * byte + lowest_bit(rest) < places;
                 rest &= rest - 1) {
                size_t at = offset + locate(sweep->scratch, &sweep->block, &locator,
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
static bool report_block(const struct sweep *sweep, size_t places, struct scan *scan, size_t offset,
                         size_t *done)
{
    if (has_few_matches(sweep))
        return report_marked(sweep, result_of(sweep, 0), places, scan, offset, done);
    const bool is_open = find_line_ends(sweep, places) && sweep->block.count == BLOCK;
    if (!scan->report)
        scan->count += count_line_ends(sweep);
    else if (!report_marked(sweep, vectors_of(&sweep->scratch->line_ends), places, scan, offset,
                            done))
        return false;
    if (is_open)
        *done = line_end(scan, offset + sweep->block.bytes) + 1;
    return !is_open || report_line(scan, *done - 1);
}

static void begin_block(struct sweep *sweep, struct block block)
{
    sweep->block = block;
    sweep->vectors = vectors_for(block.count);
}

/* Text that has needed much decoding is likely to go on needing it. */
INLINE void next_block(struct sweep *sweep, const uint8_t *text, size_t length)
{
    const struct stream_program *program = sweep->program;
    const bool drops_cr = program->drops_cr && !sweep->is_subject;
    sweep->scratch->block++;
    sweep->scratch->passes = 0;
    if (sweep->block.bytes < sweep->block.count + 16) {
        begin_block(sweep, raw_block(program, sweep->scratch, text, length));
        if (!(program->decodes || drops_cr) || !needs_decoding(sweep))
            return;
        /* Forgets the classes of the raw text, and keeps the parity. */
        sweep->scratch->block += 2;
    }
    begin_block(sweep, decode_block(program, sweep->scratch, sweep->scratch->symbols, text, length,
                                    drops_cr));
    pad_symbols(sweep->scratch, sweep->block.count, program->terminator);
}

static enum scan_outcome stream_scan(const struct stream_program *program,
                                     struct stream_scratch *scratch, struct scan *scan, size_t *at,
                                     size_t to)
{
    struct sweep sweep = {program, scratch, .is_subject = scan->is_subject, .is_first = true};
    const bool unterminated = scan->is_subject || scan->text[to - 1] != program->terminator;
    while (*at < to || (unterminated && !sweep.is_first)) {
        sweep.coming = scan->length - *at >= 2 * (size_t)BLOCK ? scan->text + *at + BLOCK : NULL;
        next_block(&sweep, scan->text + *at, to - *at);
        if (!sweep.block.symbols || !run_block(&sweep))
            return SCAN_GAVE_UP;

        size_t done = 0;
        if (has_result(&sweep, 0) &&
            !report_block(&sweep, smaller(sweep.block.count + unterminated, BLOCK), scan, *at,
                          &done))
            return SCAN_STOPPED;
        *at += sweep.block.bytes;
        if (sweep.block.count < BLOCK)
            break;
        carry_on(&sweep);
        /* The rest of a line that has matched need not be searched. */
        if (done > *at) {
            *at = smaller(done, scan->length);
            sweep.is_first = true;
            sweep.has_history = false;
        }
    }
    return SCAN_DONE;
}

#endif
