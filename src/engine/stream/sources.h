/* The stream kernel's sources: classes, runs and conditions as bit streams over one block. Include
 * after a vector layer. */
#ifndef EMTB_ENGINE_STREAM_SOURCES_H
#define EMTB_ENGINE_STREAM_SOURCES_H

#include "engine/stream/block.h"

enum {
    BLOCK_VECTORS = BLOCK_WORDS / VECTOR_WORDS
};

struct sweep {
    const struct stream_program *program;
    struct stream_scratch *scratch;
    struct block block;
    size_t vectors;
    const uint8_t *coming; /* text to ask memory for meanwhile, or NULL */
    bool is_subject;
    bool is_first;    /* nothing is carried into the block */
    bool has_history; /* otherwise an edge comes before it */
};

INLINE vec *vectors_of(struct bit_stream *stream)
{
    return (vec *)stream->words;
}

INLINE uint64_t top_word(vec x)
{
    return x[VECTOR_WORDS - 1];
}

/* A word of the places in the block that have a character after them. */
INLINE uint64_t places_before(size_t count, size_t w)
{
    return count > 64 * w ? bits_below(count - 64 * w) : 0;
}

/* A subject has no edge but its end, and the terminator is a character like any other. */
static void adapt_to_subject(const struct sweep *sweep, size_t index)
{
    uint64_t *words = sweep->scratch->sources[index].words;
    const bytes terminator = bytes_all(sweep->program->terminator);
    const size_t count = sweep->block.count;
    if (index == EDGE_SOURCE) {
        for (size_t w = 0; w < sweep->vectors * VECTOR_WORDS; w++)
            words[w] = ~places_before(count, w);
    } else if (sweep->program->sources[index].has_terminator) {
        for (size_t at = 0; at < count; at += VECTOR_BYTES)
            words[at / 64] |= mask_equal(bytes_load(sweep->block.symbols + at), terminator)
                                  << at % 64 &
                              places_before(count, at / 64);
    }
}

/* The bits of a class, or of the edges, for the 64 symbols before the block. */
INLINE uint64_t history_of(const struct sweep *sweep, size_t index)
{
    const struct source *source = &sweep->program->sources[index];
    if (!sweep->has_history || (sweep->is_subject && index == EDGE_SOURCE))
        return !sweep->has_history && index == EDGE_SOURCE ? UINT64_MAX : 0;
    uint64_t history = 0;
    for (size_t at = 0; at < 64; at += VECTOR_BYTES) {
        const bytes x = bytes_load(sweep->scratch->previous + at);
        history |= mask_in_class(x, source->class) << at;
        if (sweep->is_subject && source->has_terminator)
            history |= mask_equal(x, bytes_all(sweep->program->terminator)) << at;
    }
    return history;
}

#ifdef CLASSIFIES_EIGHT

INLINE void classify_group(const struct sweep *sweep, const struct class_group *group, bool whole)
{
    struct bit_stream *streams = sweep->scratch->sources;
    const uint8_t *symbols = sweep->block.symbols;
    const uint8_t *coming = group == sweep->program->groups ? sweep->coming : NULL;
    uint8_t table[256];
    vec *outs[GROUP_SIZE];
    memcpy(table, group->table, sizeof table);
#pragma GCC unroll 8
    for (size_t c = 0; c < GROUP_SIZE; c++)
        outs[c] = vectors_of(&streams[group->sources[c]]);
    for (size_t v = 0, vectors = sweep->vectors; v < vectors; v++) {
        vec classes[GROUP_SIZE];
        if (coming) {
#pragma GCC unroll 8
            for (size_t line = 0; line < 8; line++)
                __builtin_prefetch(coming + (8 * v + line) * VECTOR_BYTES, 0, 2);
        }
        classify_eight(symbols + 8 * v * VECTOR_BYTES, table, whole, classes);
#pragma GCC unroll 8
        for (size_t c = 0; c < GROUP_SIZE; c++)
            outs[c][v] = classes[c];
    }
}

static void fill_class(const struct sweep *sweep, size_t index)
{
    const struct class_group *group = &sweep->program->groups[sweep->program->sources[index].group];
    if (group->has_high && sweep->block.has_high)
        classify_group(sweep, group, true);
    else
        classify_group(sweep, group, false);
#pragma GCC unroll 8
    for (size_t c = 0; c < GROUP_SIZE; c++)
        sweep->scratch->filled_in[group->sources[c]] = sweep->scratch->block;
    for (size_t c = 0; c < group->count && sweep->is_subject; c++)
        adapt_to_subject(sweep, group->sources[c]);
    sweep->scratch->work += GROUP_COST;
}

/* The first group is needed anyway, and brings the answer with it. */
INLINE bool needs_decoding(const struct sweep *sweep)
{
    const vec *trouble = vectors_of(&sweep->scratch->sources[sweep->program->trouble]);
    vec any = {0};
    fill_class(sweep, sweep->program->trouble);
    for (size_t v = 0; v < sweep->vectors; v++)
        any |= trouble[v];
    return vec_any(any);
}

#else

/* Sets a stream from an expression in x, which is each vector of the block's symbols in turn. */
#define CLASSIFY(sweep, stream, mask_of_x)                                                         \
    for (size_t i_ = 0, count_ = 8 * (sweep)->vectors; i_ < count_; i_ += 8) {                     \
        _Pragma("GCC unroll 8") for (size_t j_ = i_; j_ < i_ + 8; j_++)                            \
        {                                                                                          \
            const bytes x = bytes_load(symbols + j_ * VECTOR_BYTES);                               \
            const uint64_t mask_ = mask_of_x;                                                      \
            memcpy((uint8_t *)(stream) + j_ * (VECTOR_BYTES / 8), &mask_, VECTOR_BYTES / 8);       \
        }                                                                                          \
    }

static void fill_class(const struct sweep *sweep, size_t index)
{
    const uint8_t *symbols = sweep->block.symbols;
    struct bit_stream *stream = &sweep->scratch->sources[index];
    const struct byte_class class = *sweep->program->sources[index].class;
    /* Bytes above ASCII reach here undecoded only where no class has any. */
    if (class.has_high && sweep->block.has_high) {
        CLASSIFY(sweep, stream, mask_in_class(x, &class))
    } else if (class.shape == SHAPE_BYTE) {
        CLASSIFY(sweep, stream, mask_equal(x, bytes_all(class.first)))
    } else if (class.shape == SHAPE_RANGE) {
        CLASSIFY(sweep, stream, mask_in_range(x, class.first, class.span))
    } else if (class.shape == SHAPE_ALL_BUT_BYTE && class.has_high) {
        CLASSIFY(sweep, stream, ~mask_equal(x, bytes_all(class.first)))
    } else {
        CLASSIFY(sweep, stream, mask_in_ascii_class(x, &class))
    }
    if (sweep->is_subject)
        adapt_to_subject(sweep, index);
    sweep->scratch->work += CLASS_COST;
}

INLINE bool needs_decoding(const struct sweep *sweep)
{
    const struct stream_program *program = sweep->program;
    const bytes high = bytes_all(program->decodes ? 128 : 0);
    const bytes cr = bytes_all('\r');
    bytes seen = {0};
    bytes returns = {0};
#pragma GCC unroll 8
    for (size_t at = 0; at < sweep->block.count; at += VECTOR_BYTES) {
        const bytes x = bytes_load(sweep->block.symbols + at);
        seen |= x;
        returns |= (bytes)(x == cr);
    }
    sweep->scratch->work += CLASS_COST;
    return mask_high((seen & high) | (returns & bytes_all(program->drops_cr ? 128 : 0))) != 0;
}

#endif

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
    if (sweep->scratch->filled_in[index] != sweep->scratch->block)
        fill_source(sweep, index);
    return vectors_of(&sweep->scratch->sources[index]);
}

static void fill_run(const struct sweep *sweep, const struct source *source, vec *out)
{
    const size_t vectors = sweep->vectors;
    const vec *class = source_stream(sweep, source->inner);
    const uint64_t history = history_of(sweep, source->inner);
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
        edges_below = vec_all(history_of(sweep, EDGE_SOURCE));
    }
    if (source->inner != EDGE_SOURCE) {
        words = source_stream(sweep, source->inner);
        words_below = vec_all(history_of(sweep, source->inner));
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
    sweep->scratch->work += CLASS_COST;
}

static void fill_source(const struct sweep *sweep, size_t index)
{
    const struct source *source = &sweep->program->sources[index];
    vec *out = vectors_of(&sweep->scratch->sources[index]);
    sweep->scratch->filled_in[index] = sweep->scratch->block;
    if (source->kind == SOURCE_RUN)
        fill_run(sweep, source, out);
    else if (source->kind == SOURCE_CONDITION)
        fill_condition(sweep, source, out);
    else
        fill_class(sweep, index);
}

#endif
