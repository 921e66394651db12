/* Finds the matches of a chain. Each block is read backwards by itself, and the next one begins
 * where a match could have left it. Include after a vector layer. */
#ifndef EMTB_ENGINE_STREAM_CHAIN_KERNEL_H
#define EMTB_ENGINE_STREAM_CHAIN_KERNEL_H

#include "engine/stream/chain/chain.h"
#include "engine/stream/starts.h"

enum {
    CHAIN_BLOCK = BLOCK - 2 * MAX_UTF8_LENGTH, /* bytes, before its end is moved to an edge */
    SCAN_BITS = 56,                            /* that one load is sure to bring */
    PAIRS_AT_ONCE = 4
};

/* The first place from at on whose bit is as wanted, or bound if that is less. */
INLINE size_t next_place(const uint64_t *words, bool wanted, size_t at, size_t bound)
{
    for (; at < bound; at += SCAN_BITS) {
        uint64_t bits = 0;
        memcpy(&bits, (const uint8_t *)words + at / 8, sizeof bits);
        bits = (wanted ? bits : ~bits) >> at % 8;
        if (__builtin_expect(bits != 0, true))
            return smaller(at + lowest_bit(bits), bound);
    }
    return bound;
}

/* The last place up to at whose bit is set; there is one. */
INLINE size_t previous_place(const uint64_t *words, size_t at)
{
    size_t w = at / 64;
    uint64_t bits = words[w] & bits_below(at % 64 + 1);
    while (!bits)
        bits = words[--w];
    return 64 * w + highest_bit(bits);
}

/* How far before the end of the block a match can start and yet reach that end. */
static size_t reach_of(const struct chain *chain, const struct passage *passage, size_t count)
{
    size_t reach = 0;
    for (size_t e = 0; e < chain->extension_count; e++) {
        const struct extension extension = chain->extensions[e];
        size_t most = smaller(reach + extension.max, count);
        if (extension.stops)
            most =
                smaller(most, extension.min +
                                  next_place((const uint64_t *)result_of(passage, extension.stops),
                                             true, reach + 1, most));
        reach = extension.class == EDGE_SOURCE
                    ? most
                    : next_place((const uint64_t *)source_stream(passage, extension.class), false,
                                 reach, most);
    }
    return reach;
}

/* Pairs all the starts of a run with their ends at once. Fails, having changed no start, if matches
 * are too few for that to pay, or if one must end before its run does. */
static bool pair_runs(const struct chain *chain, struct chain_scratch *scratch, size_t vectors)
{
    const vec *members = (const vec *)scratch->links->members.words;
    const vec *rest = (const vec *)scratch->links->rest.words;
    const vec *starts = (const vec *)scratch->starts.words;
    vec *ends = (vec *)scratch->ends.words;
    vec firsts[BLOCK_VECTORS];
    vec below = {0};
    vec counts = {0};
    vec early = {0};
    unsigned carry = 0;
    for (size_t v = 0; v < vectors; v++) {
        const vec reached = pass_over(vec_shift_up(below, starts[v], 1), members[v], &carry);
        below = starts[v];
        firsts[v] = starts[v] & ~(reached & members[v]);
        ends[v] = reached & ~members[v];
        counts += vec_count_bits(ends[v]);
        early |= ends[v] & ~rest[v];
    }
    if ((chain->links[0].has_rest && vec_any(early)) || vec_sum(counts) < vectors * VECTOR_WORDS)
        return false;
    memcpy(scratch->starts.words, firsts, vectors * sizeof(vec));
    if (scratch->block.decoded) {
        spread(&scratch->starts, scratch->stream, &scratch->block);
        spread(&scratch->ends, scratch->stream, &scratch->block);
    }
    return true;
}

/* Keeps the starts from the first place on at which the lookbehind holds. */
static void look_behind(const struct chain *chain, struct chain_scratch *scratch,
                        const struct passage *passage, size_t first)
{
    struct turned_stream seen;
    turn(&seen, result_of(passage, 1 + chain->link_count), passage->vectors,
         scratch->block.count + 1 + chain->behind);
    for (size_t w = 0; w <= scratch->block.count / 64; w++)
        scratch->starts.words[w] &= seen.words[w] ^ -(uint64_t)chain->behind_is_negated;
    for (size_t w = 0; w < words_for(first); w++)
        scratch->starts.words[w] &= ~places_before(first, w);
}

static void turn_streams(const struct chain *chain, struct chain_scratch *scratch,
                         const struct passage *passage)
{
    const size_t count = scratch->block.count;
    turn(&scratch->starts, result_of(passage, 0), passage->vectors, count + 1);
    for (size_t w = scratch->limit / 64; w <= count / 64; w++)
        scratch->starts.words[w] &= places_before(scratch->limit, w);
    for (size_t i = 0; i < chain->link_count; i++) {
        const struct link *link = &chain->links[i];
        if (!link->lazy)
            turn(&scratch->links[i].members, source_stream(passage, link->class), passage->vectors,
                 count);
        if (link->has_rest)
            turn(&scratch->links[i].rest, result_of(passage, 1 + i), passage->vectors, count + 1);
    }
    scratch->stream->work += (1 + 2 * chain->link_count) * OP_COST * count / BLOCK;
}

/* Reads the block at the cursor, and moves that to the block's limit. */
static bool read_chain_block(const struct chain *chain, struct chain_scratch *scratch,
                             const struct piece *piece, size_t to, struct chain_cursor *cursor)
{
    const size_t before = chain->behind ? MAX_UTF8_LENGTH * (chain->behind + 1) : 0;
    size_t start = cursor->at - smaller(before, cursor->at);
    if (start > 0 && before > 0)
        start = symbol_edge(chain->program, piece, start);
    const size_t end =
        to - start < BLOCK ? to : symbol_edge(chain->program, piece, start + CHAIN_BLOCK);
    struct passage passage = passage_back_from(chain->program, scratch->stream, piece, end);
    passage.coming = piece->length - end >= BLOCK ? piece->text + end : NULL;
    const struct block block = scratch->block = reversed_block(&passage, piece, start, end);
    if (!block.symbols || !run_last_block(&passage, block, piece, start))
        return false;
    scratch->limit = block.count - (end == to ? 0 : reach_of(chain, &passage, block.count));
    const size_t first = place_of(scratch->stream, &block, cursor->at - start);
    if (end < to && scratch->limit < first + block.count / 4)
        return false;

    cursor->at = start + locate(scratch->stream, &block, &(struct locator){0}, scratch->limit);
    cursor->in_block = has_result(&passage, 0);
    if (cursor->in_block) {
        turn_streams(chain, scratch, &passage);
        if (chain->behind)
            look_behind(chain, scratch, &passage, first);
        scratch->offset = start;
        scratch->place = 0;
        scratch->locator = (struct locator){0};
        scratch->is_open = false;
        scratch->is_paired = chain->is_run && pair_runs(chain, scratch, passage.vectors);
    }
    return true;
}

/* Both of these list what is left of the block's matches, or as many as fit. */

/* Writing a few entries too many costs less than a mispredicted loop. */
static size_t list_pairs(struct chain_scratch *scratch, struct chain_cursor *cursor,
                         emtb_span *spans)
{
    const size_t words = scratch->block.bytes / 64 + 1;
    size_t started = scratch->is_open;
    size_t ended = 0;
    size_t w = scratch->place;
    spans[0].start = scratch->open_start;
    for (; w < words && started + 64 + PAIRS_AT_ONCE <= SPAN_BATCH; w++) {
        const size_t base = scratch->offset + 64 * w;
        uint64_t starts = scratch->starts.words[w];
        uint64_t ends = scratch->ends.words[w];
        emtb_span *starting = spans + started;
        emtb_span *ending = spans + ended;
        started += count_bits(starts);
        ended += count_bits(ends);
        do {
#pragma GCC unroll 4
            for (size_t i = 0; i < PAIRS_AT_ONCE; i++) {
                starting++->start = base + trailing_zeros(starts);
                ending++->end = base + trailing_zeros(ends);
                starts &= starts - 1;
                ends &= ends - 1;
            }
        } while (starts | ends);
    }
    scratch->place = w;
    scratch->is_open = started > ended;
    scratch->open_start = spans[ended].start;
    cursor->in_block = w < words;
    return ended;
}

/* The match from a start, as it is shown. */
INLINE emtb_span follow_chain(const struct chain *chain, const struct link_streams *streams,
                              size_t at)
{
    size_t shown = 0;
    for (size_t i = 0; i < chain->link_count; i++) {
        const struct link *link = &chain->links[i];
        shown = i == chain->hidden_links ? at : shown;
        const size_t least = at + link->gap + link->min;
        if (link->lazy) {
            at = link->has_rest ? next_place(streams[i].rest.words, true, least, BLOCK) : least;
            continue;
        }
        at = next_place(streams[i].members.words, false, least, at + link->gap + link->max);
        if (link->has_rest && !bit_test(streams[i].rest.words, at))
            at = previous_place(streams[i].rest.words, at);
    }
    shown = chain->link_count == chain->hidden_links ? at : shown;
    return (emtb_span){shown + chain->hidden_gap, at + chain->tail};
}

static size_t list_followed(const struct chain *chain, struct chain_scratch *scratch,
                            struct chain_cursor *cursor, emtb_span *restrict spans)
{
    const struct block block = scratch->block;
    const size_t limit = scratch->limit;
    const size_t offset = scratch->offset;
    struct locator locator = scratch->locator;
    size_t at = scratch->place;
    size_t count = 0;
    for (; count < SPAN_BATCH; count++) {
        const size_t start = next_place(scratch->starts.words, true, at, limit);
        if (start == limit)
            break;
        const emtb_span places = follow_chain(chain, scratch->links, start);
        at = places.end;
        spans[count].start = offset + locate(scratch->stream, &block, &locator, places.start);
        spans[count].end = offset + locate(scratch->stream, &block, &locator, at);
    }
    scratch->place = at;
    scratch->locator = locator;
    cursor->in_block = count == SPAN_BATCH;
    return count;
}

static size_t stream_spans(const struct chain *chain, struct chain_scratch *scratch,
                           const struct piece *piece, struct chain_cursor *cursor,
                           emtb_span spans[static SPAN_BATCH])
{
    const size_t to = piece->to - splits_crlf(chain->program, piece, piece->to);
    for (;;) {
        if (cursor->in_block) {
            const size_t count = scratch->is_paired ? list_pairs(scratch, cursor, spans)
                                                    : list_followed(chain, scratch, cursor, spans);
            scratch->stream->work += count;
            if (count > 0) {
                cursor->at = larger(cursor->at, spans[count - 1].end);
                return count;
            }
        } else if (cursor->at >= to) {
            cursor->at = piece->to;
            return 0;
        } else if (!read_chain_block(chain, scratch, piece, to, cursor)) {
            cursor->gave_up = true;
            return 0;
        }
    }
}

#endif
