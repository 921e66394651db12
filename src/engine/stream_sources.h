/* The stream kernel's sources: classes, runs and conditions as bit streams over one block. Include
 * after a vector_<isa>.h. */
#ifndef EMTB_ENGINE_STREAM_SOURCES_H
#define EMTB_ENGINE_STREAM_SOURCES_H

#include "engine/stream_block.h"

enum {
    BLOCK_VECTORS = BLOCK_WORDS / VECTOR_WORDS,
    CLASS_COST = 110,
    PASS_COST = 25 /* one pass over a stream */
};

struct sweep {
    const struct stream_program *program;
    struct stream_scratch *scratch;
    struct block block;
    size_t vectors;
    bool is_subject;
    bool is_first; /* the block begins a line, and nothing before it counts */
};

INLINE vec *vectors_of(struct bit_stream *stream)
{
    return (vec *)stream->words;
}

INLINE uint64_t top_word(vec x)
{
    return x[VECTOR_WORDS - 1];
}

INLINE void store_mask(struct bit_stream *stream, size_t index, uint64_t mask)
{
    memcpy((uint8_t *)stream->words + index * (VECTOR_BYTES / 8), &mask, VECTOR_BYTES / 8);
}

/* Sets a stream from an expression in x, which is each vector of the block's symbols in turn. */
#define CLASSIFY(sweep, stream, mask_of_x)                                                         \
    do {                                                                                           \
        const uint8_t *symbols_ = (sweep)->block.symbols;                                          \
        for (size_t i_ = 0, count_ = 8 * (sweep)->vectors; i_ < count_; i_ += 8) {                 \
            _Pragma("GCC unroll 8") for (size_t j_ = i_; j_ < i_ + 8; j_++)                        \
            {                                                                                      \
                const bytes x = bytes_load(symbols_ + j_ * VECTOR_BYTES);                          \
                store_mask(stream, j_, mask_of_x);                                                 \
            }                                                                                      \
        }                                                                                          \
    } while (0)

/* A word of the places in the block that have a character after them. */
INLINE uint64_t places_before(size_t count, size_t w)
{
    return count > 64 * w ? bits_below(count - 64 * w) : 0;
}

static uint64_t fill_edges(const struct sweep *sweep, struct bit_stream *stream)
{
    const uint8_t terminator = sweep->program->terminator;
    if (sweep->is_subject) {
        for (size_t w = 0; w < sweep->vectors * VECTOR_WORDS; w++)
            stream->words[w] = ~places_before(sweep->block.count, w);
    } else {
        CLASSIFY(sweep, stream, mask_equal(x, bytes_all(terminator)));
    }
    const bool after_line = !sweep->is_subject && sweep->scratch->previous[63] == terminator;
    return sweep->is_first || after_line ? bit_at(63) : 0;
}

/* In a subject the terminator is a character like any other. */
static uint64_t add_terminators(const struct sweep *sweep, struct bit_stream *stream)
{
    const bytes terminator = bytes_all(sweep->program->terminator);
    uint64_t history = 0;
    for (size_t at = 0; at < sweep->block.count; at += VECTOR_BYTES)
        stream->words[at / 64] |= mask_equal(bytes_load(sweep->block.symbols + at), terminator)
                                      << at % 64 &
                                  places_before(sweep->block.count, at / 64);
    for (size_t at = 0; at < 64; at += VECTOR_BYTES)
        history |= mask_equal(bytes_load(sweep->scratch->previous + at), terminator) << at;
    return history;
}

static uint64_t fill_class(const struct sweep *sweep, const struct source *source,
                           struct bit_stream *restrict stream)
{
    const struct byte_class *restrict class = source->class;
    const uint8_t first = class->first;
    const uint8_t span = class->span;
    /* Bytes above ASCII reach here undecoded only where no class has any. */
    if (class->has_high && sweep->block.has_high)
        CLASSIFY(sweep, stream, mask_in_class(x, class));
    else if (class->shape == SHAPE_BYTE)
        CLASSIFY(sweep, stream, mask_equal(x, bytes_all(first)));
    else if (class->shape == SHAPE_RANGE)
        CLASSIFY(sweep, stream, mask_in_range(x, first, span));
    else if (class->shape == SHAPE_ALL_BUT_BYTE && class->has_high)
        CLASSIFY(sweep, stream, ~mask_equal(x, bytes_all(first)));
    else
        CLASSIFY(sweep, stream, mask_in_ascii_class(x, class));

    uint64_t history = 0;
    if (sweep->is_subject && source->has_terminator)
        history = add_terminators(sweep, stream);
    if (sweep->is_first)
        return 0;
    for (size_t at = 0; at < 64; at += VECTOR_BYTES)
        history |= mask_in_class(bytes_load(sweep->scratch->previous + at), class) << at;
    return history;
}

enum smear_kind {
    SMEAR_ALL,
    SMEAR_ANY
};

/* Combines each bit with the reach bits before it, 1 to 63 of them, doubling the window in each
 * pass. Returns the history that goes with the result, right in its top bit. */
INLINE uint64_t smear(vec *out, const vec *in, uint64_t history, size_t vectors, unsigned reach,
                      enum smear_kind kind)
{
    for (unsigned window = 1; window <= reach; in = out) {
        const unsigned shift = (unsigned)smaller(window, reach + 1 - window);
        vec below = vec_all(history);
#pragma GCC unroll 8
        for (size_t v = 0; v < vectors; v++) {
            const vec x = in[v];
            const vec shifted = vec_shift_up(below, x, shift);
            out[v] = kind == SMEAR_ALL ? x & shifted : x | shifted;
            below = x;
        }
        history = kind == SMEAR_ALL ? history & history << shift : history | history << shift;
        window += shift;
    }
    return history;
}

static void fill_source(const struct sweep *sweep, size_t index);

INLINE const vec *source_stream(const struct sweep *sweep, size_t index)
{
    if (sweep->scratch->source_states[index].filled_in != sweep->scratch->block)
        fill_source(sweep, index);
    return vectors_of(&sweep->scratch->sources[index]);
}

static void fill_run(const struct sweep *sweep, const struct source *source, vec *out)
{
    const size_t vectors = sweep->vectors;
    const vec *class = source_stream(sweep, source->inner);
    const uint64_t history = sweep->scratch->source_states[source->inner].history;
    vec below = vec_all(smear(out, class, history, vectors, source->length - 1, SMEAR_ALL));
#pragma GCC unroll 8
    for (size_t v = 0; v < vectors; v++) {
        const vec x = out[v];
        out[v] = vec_shift_up(below, x, 1);
        below = x;
    }
    sweep->scratch->work += PASS_COST * (highest_bit(source->length) + 2);
}

/* The value for a side that is other, changed where it is an edge or a word. */
INLINE vec by_side(const vec values[SIDE_COUNT], vec edges, vec words)
{
    const vec other = values[SIDE_OTHER];
    return other ^ (edges & (values[SIDE_EDGE] ^ other)) ^ (words & (values[SIDE_WORD] ^ other));
}

static void fill_condition(const struct sweep *sweep, const struct source *source, vec *out)
{
    const struct stream_scratch *scratch = sweep->scratch;
    const vec *edges = vectors_of(&scratch->slots[NOWHERE]);
    const vec *words = edges;
    vec edges_below = {0};
    vec words_below = {0};
    if (tells_apart(source->when, SIDE_EDGE, SIDE_OTHER)) {
        edges = source_stream(sweep, EDGE_SOURCE);
        edges_below = vec_all(scratch->source_states[EDGE_SOURCE].history);
    }
    if (source->inner != EDGE_SOURCE) {
        words = source_stream(sweep, source->inner);
        words_below = vec_all(scratch->source_states[source->inner].history);
    }
    vec truth[CONTEXT_COUNT];
#pragma GCC unroll 9
    for (unsigned context = 0; context < CONTEXT_COUNT; context++)
        truth[context] = vec_all(holds(source->when, context) ? UINT64_MAX : 0);

    for (size_t v = 0, vectors = sweep->vectors; v < vectors; v++) {
        vec given_before[SIDE_COUNT];
#pragma GCC unroll 3
        for (size_t before = 0; before < SIDE_COUNT; before++)
            given_before[before] = by_side(truth + before * SIDE_COUNT, edges[v], words[v]);
        out[v] = by_side(given_before, vec_shift_up(edges_below, edges[v], 1),
                         vec_shift_up(words_below, words[v], 1));
        edges_below = edges[v];
        words_below = words[v];
    }
}

static void fill_source(const struct sweep *sweep, size_t index)
{
    const struct source *source = &sweep->program->sources[index];
    struct source_state *state = &sweep->scratch->source_states[index];
    struct bit_stream *stream = &sweep->scratch->sources[index];
    state->filled_in = sweep->scratch->block;
    sweep->scratch->work += source->kind == SOURCE_RUN ? 0 : CLASS_COST;
    switch (source->kind) {
    case SOURCE_EDGE:
        state->history = fill_edges(sweep, stream);
        break;
    case SOURCE_CLASS:
        state->history = fill_class(sweep, source, stream);
        break;
    case SOURCE_RUN:
        fill_run(sweep, source, vectors_of(stream));
        break;
    case SOURCE_CONDITION:
        fill_condition(sweep, source, vectors_of(stream));
        break;
    }
}

#endif
