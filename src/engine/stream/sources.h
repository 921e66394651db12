/* The stream kernel's sources: classes, runs and conditions as bit streams over one block. Include
 * after a vector layer. */
#ifndef EMTB_ENGINE_STREAM_SOURCES_H
#define EMTB_ENGINE_STREAM_SOURCES_H

#include "engine/stream/block.h"
#include "engine/text/kernel.h"

enum {
    BLOCK_VECTORS = BLOCK_WORDS / VECTOR_WORDS
};

/* The kernel on its way through a text, at one block. */
struct passage {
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

static const vec *terminators_in(const struct passage *passage)
{
    struct stream_scratch *scratch = passage->scratch;
    uint64_t *words = scratch->terminators.words;
    const size_t end = passage->vectors * VECTOR_WORDS;
    if (scratch->terminators_in == scratch->block)
        return (const vec *)words;
    scratch->terminators_in = scratch->block;
    const uint8_t *symbols = passage->block.symbols;
    const uint8_t terminator = passage->program->terminator;
#pragma GCC unroll 2
    for (size_t w = 0; w < end; w++)
        words[w] = places_of_byte(symbols + 64 * w, terminator);
    for (size_t w = passage->block.count / 64; w < end; w++)
        words[w] &= places_before(passage->block.count, w);
    return (const vec *)words;
}

/* A subject has no edge but its end, and the terminator is a character like any other. */
static void adapt_to_subject(const struct passage *passage, size_t index)
{
    struct bit_stream *stream = &passage->scratch->sources[index];
    const size_t vectors = passage->vectors;
    const size_t count = passage->block.count;
    if (index == EDGE_SOURCE) {
        memset(stream->words, 0, vectors * sizeof(vec));
        for (size_t w = count / 64; w < vectors * VECTOR_WORDS; w++)
            stream->words[w] = ~places_before(count, w);
    } else if (passage->program->sources[index].has_terminator) {
        const vec *terminators = terminators_in(passage);
        for (size_t v = 0; v < vectors; v++)
            vectors_of(stream)[v] |= terminators[v];
    }
}

/* The bits of a class, or of the edges, for the 64 symbols before the block. */
INLINE uint64_t history_of(const struct passage *passage, size_t index)
{
    const struct source *source = &passage->program->sources[index];
    if (!passage->has_history || (passage->is_subject && index == EDGE_SOURCE))
        return !passage->has_history && index == EDGE_SOURCE ? UINT64_MAX : 0;
    uint64_t history = 0;
    for (size_t at = 0; at < 64; at += VECTOR_BYTES) {
        const bytes x = bytes_load(passage->scratch->previous + at);
        history |= mask_in_class(x, source->class) << at;
        if (passage->is_subject && source->has_terminator)
            history |= mask_equal(x, bytes_all(passage->program->terminator)) << at;
    }
    return history;
}

#ifdef CLASSIFIES_EIGHT

INLINE void classify_group(const struct passage *passage, const struct class_group *group,
                           bool whole)
{
    struct bit_stream *streams = passage->scratch->sources;
    const uint8_t *symbols = passage->block.symbols;
    const uint8_t *coming = group == passage->program->groups ? passage->coming : NULL;
    uint8_t table[256];
    vec *outs[GROUP_SIZE];
    memcpy(table, group->table, sizeof table);
#pragma GCC unroll 8
    for (size_t c = 0; c < GROUP_SIZE; c++)
        outs[c] = vectors_of(&streams[group->sources[c]]);
    for (size_t v = 0, vectors = passage->vectors; v < vectors; v++) {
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

static void fill_class(const struct passage *passage, size_t index)
{
    const struct class_group *group =
        &passage->program->groups[passage->program->sources[index].group];
    if (group->has_high && passage->block.has_high)
        classify_group(passage, group, true);
    else
        classify_group(passage, group, false);
#pragma GCC unroll 8
    for (size_t c = 0; c < GROUP_SIZE; c++)
        passage->scratch->filled_in[group->sources[c]] = passage->scratch->block;
    for (size_t c = 0; c < group->count && passage->is_subject; c++)
        adapt_to_subject(passage, group->sources[c]);
    passage->scratch->work += GROUP_COST;
}

/* The first group is needed anyway, and brings the answer with it. */
INLINE bool needs_decoding(const struct passage *passage)
{
    const vec *trouble = vectors_of(&passage->scratch->sources[passage->program->trouble]);
    vec any = {0};
    fill_class(passage, passage->program->trouble);
    for (size_t v = 0; v < passage->vectors; v++)
        any |= trouble[v];
    return vec_any(any);
}

#else

enum {
    ROW = 8 * VECTOR_BYTES, /* the symbols that give one vector of bits */
    PREFETCHING_PASSES = 2
};

/* The first few passes over a block each ask memory for a part of the next one. */
INLINE const uint8_t *next_to_prefetch(const struct passage *passage)
{
    const size_t part = passage->scratch->passes++;
    return passage->coming && part < PREFETCHING_PASSES
               ? passage->coming + part * (BLOCK / PREFETCHING_PASSES)
               : passage->block.symbols;
}

INLINE void prefetch_row(const uint8_t *coming, size_t row)
{
#pragma GCC unroll 2
    for (size_t i = 0; i < ROW / PREFETCHING_PASSES; i += 64)
        prefetch(coming, row / PREFETCHING_PASSES + i);
}

INLINE uint64_t members_in(bytes x, enum class_shape shape, const struct class_test *test,
                           const struct byte_class *class)
{
    switch (shape) {
    case SHAPE_BYTE:
        return mask_equal(x, bytes_all(test->range.first));
    case SHAPE_RANGE:
        return mask_in_range(x, test->range.first, test->range.span);
    case SHAPE_CASES:
        return mask_in_range(x | CASE_BIT, test->range.first, test->range.span);
    case SHAPE_NIBBLES:
        return mask_equal(x, bytes_by_nibble(x, test->by_nibble)) ^ -(uint64_t)test->negated;
    case SHAPE_ASCII:
        return mask_in_ascii_class(x, class);
    case SHAPE_ANY:
        break;
    }
    return mask_in_class(x, class);
}

/* If it watches, returns whether the block needs decoding. */
INLINE bool classify(const struct passage *passage, enum class_shape shape,
                     const struct class_test *test, const struct byte_class *class,
                     uint8_t *restrict stream, bool watches)
{
    const uint8_t *symbols = passage->block.symbols;
    const uint8_t *coming = next_to_prefetch(passage);
    bytes seen = {0};
    bytes returns = {0};
    for (size_t row = 0, end = passage->vectors * ROW; row < end; row += ROW) {
        prefetch_row(coming, row);
#pragma GCC unroll 8
        for (size_t i = 0; i < ROW; i += VECTOR_BYTES) {
            const bytes x = bytes_load(symbols + row + i);
            const uint64_t members = members_in(x, shape, test, class);
            memcpy(stream + row / 8 + i / 8, &members, VECTOR_BYTES / 8);
            if (watches) {
                seen = settled(seen | x);
                returns = settled(returns | (bytes)(x == '\r'));
            }
        }
    }
    return watches && ((passage->program->decodes && mask_high(seen)) ||
                       (passage->program->drops_cr && mask_high(returns)));
}

INLINE bool fill_and_watch(const struct passage *passage, size_t index, bool watches)
{
    uint8_t *stream = (uint8_t *)passage->scratch->sources[index].words;
    const struct byte_class *class = passage->program->sources[index].class;
    const struct class_test *test =
        passage->block.has_high ? &class->in_any_text : &class->in_ascii_text;
    bool troubled = false;
    if (test->shape == SHAPE_BYTE)
        troubled = classify(passage, SHAPE_BYTE, test, class, stream, watches);
    else if (test->shape == SHAPE_RANGE)
        troubled = classify(passage, SHAPE_RANGE, test, class, stream, watches);
    else if (test->shape == SHAPE_CASES)
        troubled = classify(passage, SHAPE_CASES, test, class, stream, watches);
    else if (test->shape == SHAPE_NIBBLES)
        troubled = classify(passage, SHAPE_NIBBLES, test, class, stream, watches);
    else if (test->shape == SHAPE_ASCII)
        troubled = classify(passage, SHAPE_ASCII, test, class, stream, watches);
    else
        troubled = classify(passage, SHAPE_ANY, test, class, stream, watches);
    if (passage->is_subject)
        adapt_to_subject(passage, index);
    passage->scratch->work += test->shape < SHAPE_ASCII ? CLASS_COST : 2 * CLASS_COST;
    return troubled;
}

static void fill_class(const struct passage *passage, size_t index)
{
    fill_and_watch(passage, index, false);
}

/* The first pass over a block waits for memory, so it has time for the first class too. */
static bool needs_decoding(const struct passage *passage)
{
    const struct source *first = &passage->program->sources[EDGE_SOURCE + 1];
    const size_t index = first->class ? EDGE_SOURCE + 1 : first->inner;
    passage->scratch->filled_in[index] = passage->scratch->block;
    passage->scratch->work += CLASS_COST / 2;
    return fill_and_watch(passage, index, true);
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
#pragma GCC unroll 4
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

static void fill_source(const struct passage *passage, size_t index);

INLINE const vec *source_stream(const struct passage *passage, size_t index)
{
    if (passage->scratch->filled_in[index] != passage->scratch->block)
        fill_source(passage, index);
    return vectors_of(&passage->scratch->sources[index]);
}

static void fill_run(const struct passage *passage, const struct source *source, vec *out)
{
    const size_t vectors = passage->vectors;
    const vec *class = source_stream(passage, source->inner);
    const uint64_t history = history_of(passage, source->inner);
    vec below = vec_all(smear(out, class, history, vectors, source->length - 1, SMEAR_ALL));
#pragma GCC unroll 2
    for (size_t v = 0; v < vectors; v++) {
        const vec x = out[v];
        out[v] = vec_shift_up(below, x, 1);
        below = x;
    }
    passage->scratch->work += PASS_COST * (highest_bit(source->length) + 2);
}

/* The value for a side that is other, changed where it is an edge or a word. */
INLINE vec by_side(const vec values[SIDE_COUNT], vec edges, vec words)
{
    const vec other = values[SIDE_OTHER];
    return other ^ (edges & (values[SIDE_EDGE] ^ other)) ^ (words & (values[SIDE_WORD] ^ other));
}

/* Where only one kind of side counts, it has two values, not three. */
static void fill_simple_condition(const struct passage *passage, condition when, enum side side,
                                  size_t source, vec *out)
{
    const vec *sides = source_stream(passage, source);
    const vec neither = vec_all(-(uint64_t)holds(when, context_of(SIDE_OTHER, SIDE_OTHER)));
    const vec if_before = vec_all(-(uint64_t)holds(when, context_of(side, SIDE_OTHER))) ^ neither;
    const vec if_after = vec_all(-(uint64_t)holds(when, context_of(SIDE_OTHER, side))) ^ neither;
    const vec if_both =
        vec_all(-(uint64_t)holds(when, context_of(side, side))) ^ neither ^ if_before ^ if_after;
    vec below = vec_all(history_of(passage, source));
#pragma GCC unroll 4
    for (size_t v = 0, vectors = passage->vectors; v < vectors; v++) {
        const vec after = sides[v];
        out[v] = neither ^ (after & if_after) ^
                 (vec_shift_up(below, after, 1) & (if_before ^ (after & if_both)));
        below = after;
    }
    passage->scratch->work += OP_COST;
}

static void fill_condition(const struct passage *passage, const struct source *source, vec *out)
{
    if (source->inner == EDGE_SOURCE || !tells_apart(source->when, SIDE_EDGE, SIDE_OTHER)) {
        fill_simple_condition(passage, source->when,
                              source->inner == EDGE_SOURCE ? SIDE_EDGE : SIDE_WORD, source->inner,
                              out);
        return;
    }
    const vec *edges = source_stream(passage, EDGE_SOURCE);
    const vec *words = source_stream(passage, source->inner);
    vec edges_below = vec_all(history_of(passage, EDGE_SOURCE));
    vec words_below = vec_all(history_of(passage, source->inner));
    vec truth[CONTEXT_COUNT];
#pragma GCC unroll 9
    for (unsigned context = 0; context < CONTEXT_COUNT; context++)
        truth[context] = vec_all(holds(source->when, context) ? UINT64_MAX : 0);

    for (size_t v = 0, vectors = passage->vectors; v < vectors; v++) {
        vec given_before[SIDE_COUNT];
#pragma GCC unroll 3
        for (size_t before = 0; before < SIDE_COUNT; before++)
            given_before[before] = by_side(truth + before * SIDE_COUNT, edges[v], words[v]);
        out[v] = by_side(given_before, vec_shift_up(edges_below, edges[v], 1),
                         vec_shift_up(words_below, words[v], 1));
        edges_below = edges[v];
        words_below = words[v];
    }
    passage->scratch->work += CLASS_COST;
}

static void fill_paths(const struct passage *passage, const struct source *source, vec *out)
{
    const size_t vectors = passage->vectors;
    const uint32_t *classes = source->classes;
    memset(out, 0, vectors * sizeof *out);
    for (size_t path = 0; path < source->path_count; path++) {
        vec reached[BLOCK_VECTORS];
        memset(reached, UINT8_MAX, vectors * sizeof *reached);
        for (size_t step = 0; step < source->length; step++) {
            const vec *class = source_stream(passage, *classes++);
            vec below = {0};
            for (size_t v = 0; v < vectors; v++) {
                const vec read = reached[v] & class[v];
                reached[v] = vec_shift_up(below, read, 1);
                below = read;
            }
        }
        for (size_t v = 0; v < vectors; v++)
            out[v] |= reached[v];
    }
    passage->scratch->work += PASS_COST * (uint64_t)source->path_count * (source->length + 1);
}

static void fill_source(const struct passage *passage, size_t index)
{
    const struct source *source = &passage->program->sources[index];
    vec *out = vectors_of(&passage->scratch->sources[index]);
    passage->scratch->filled_in[index] = passage->scratch->block;
    if (source->kind == SOURCE_RUN)
        fill_run(passage, source, out);
    else if (source->kind == SOURCE_CONDITION)
        fill_condition(passage, source, out);
    else if (source->kind == SOURCE_PATHS)
        fill_paths(passage, source, out);
    else
        fill_class(passage, index);
}

#endif
