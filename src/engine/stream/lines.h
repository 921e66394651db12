/* Selects lines with the stream kernel. Include after a vector layer. */
#ifndef EMTB_ENGINE_STREAM_LINES_H
#define EMTB_ENGINE_STREAM_LINES_H

#include "engine/stream/kernel.h"

/* Carries each match to the end of its line. Only the first places of the block are real. */
static void find_line_ends(const struct sweep *sweep, size_t places, unsigned *open_line)
{
    const vec *matches = result_of(sweep, 0);
    const vec *edges = source_stream(sweep, EDGE_SOURCE);
    struct bit_stream *ends = &sweep->scratch->line_ends;
    unsigned carry = *open_line;
    for (size_t v = 0, vectors = sweep->vectors; v < vectors; v++)
        vectors_of(ends)[v] = pass_over(matches[v], ~edges[v], &carry) & edges[v];
    for (size_t w = places / 64; w < sweep->vectors * VECTOR_WORDS; w++)
        ends->words[w] &= places_before(places, w);
    *open_line = carry;
    sweep->scratch->work += 2 * (uint64_t)OP_COST;
}

static size_t count_line_ends(const struct sweep *sweep)
{
    const vec *ends = vectors_of(&sweep->scratch->line_ends);
    vec counts = {0};
    for (size_t v = 0; v < sweep->vectors; v++)
        counts += vec_count_bits(ends[v]);
    return vec_sum(counts);
}

static bool report_line_ends(const struct sweep *sweep, struct scan *scan, size_t offset)
{
    const uint8_t *ends = (const uint8_t *)sweep->scratch->line_ends.words;
    struct locator locator = {0};
    for (size_t base = 0; base < sweep->vectors * VECTOR_BYTES; base += VECTOR_BYTES) {
        for (uint64_t occupied = mask_nonzero(bytes_load(ends + base)); occupied;
             occupied &= occupied - 1) {
            const size_t byte = base + lowest_bit(occupied);
            for (uint64_t rest = ends[byte]; rest; rest &= rest - 1) {
                size_t end = offset + locate(sweep->scratch, &sweep->block, &locator,
                                             8 * byte + lowest_bit(rest));
                end += sweep->block.decoded && end < scan->length && scan->text[end] == '\r';
                if (!report_line(scan, end))
                    return false;
            }
        }
    }
    return true;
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

        unsigned open_line = 0;
        if (has_result(&sweep, 0)) {
            find_line_ends(&sweep, sweep.block.count + unterminated, &open_line);
            if (!scan->report)
                scan->count += count_line_ends(&sweep);
            else if (!report_line_ends(&sweep, scan, *at))
                return SCAN_STOPPED;
        }
        *at += sweep.block.bytes;
        if (sweep.block.count < BLOCK)
            break;
        carry_on(&sweep);
        /* The rest of a line that has matched need not be searched. */
        if (open_line) {
            const size_t end = line_end(scan, *at);
            if (!report_line(scan, end))
                return SCAN_STOPPED;
            *at = after_line(scan, end);
            sweep.is_first = true;
            sweep.has_history = false;
        }
    }
    return SCAN_DONE;
}

#endif
