/* The word kernel: one bit for each position, and for each character
 *
 *     state = (Follow(state) | First) & readers[symbol].
 *
 * Each pass is written once and compiled twice: narrow, for a state that fits a register, and wide,
 * for one held in vectors. Include after a vector_<isa>.h. */
#ifndef EMTB_ENGINE_WORD_KERNEL_H
#define EMTB_ENGINE_WORD_KERNEL_H

#include "engine/kernels.h"

struct walker {
    const struct word_program *program;
    bool wide;
    enum direction direction;
    uint64_t word, ahead, same, irregular; /* narrow: the state, then the program's masks */
    uint64_t *now, *next;                  /* wide */
};

/* Starts from a copy of the state, or from the empty one if that is NULL. */
INLINE struct walker start_walk(const struct word_program *program, bool wide,
                                enum direction direction, const struct word_scratch *scratch,
                                const uint64_t *state)
{
    struct walker walker = {.program = program, .wide = wide, .direction = direction};
    if (!wide) {
        walker.word = state ? *state : 0;
        walker.ahead = program->diagonals[0].targets[0];
        walker.same = program->diagonals[1].targets[0];
        walker.irregular = program->irregular[0];
        return walker;
    }
    walker.now = scratch->states[0];
    walker.next = scratch->states[1];
    /* A wider program may have used the padding after this one's positions. */
    for (size_t w = 0; w < program->words + STATE_PADDING; w += VECTOR_WORDS)
        *(vec *)(walker.now + w) = state && w < program->words ? vec_load(state + w) : vec_all(0);
    memset(walker.next + program->words, 0, STATE_PADDING * sizeof(uint64_t));
    memset(walker.now + program->words + STATE_PADDING, 0, program->hub_words * sizeof(uint64_t));
    memset(walker.next + program->words + STATE_PADDING, 0, program->hub_words * sizeof(uint64_t));
    return walker;
}

INLINE size_t words_of(const struct walker *walker)
{
    return walker->wide ? walker->program->words : 1;
}

INLINE void save_state(const struct walker *walker, uint64_t *state)
{
    if (walker->wide)
        memcpy(state, walker->now, walker->program->words * sizeof(uint64_t));
    else
        *state = walker->word;
}

INLINE bool ends_match(const struct walker *walker, unsigned context, bool or_empty)
{
    const struct word_program *program = walker->program;
    if (!walker->wide) {
        const struct narrow_context *narrow = &program->narrow[context];
        return ((walker->word & narrow->last) | (or_empty ? narrow->null : 0)) != 0;
    }
    vec ending = {0};
    for (size_t w = 0; w < program->words; w += VECTOR_WORDS)
        ending |=
            vec_load(walker->now + w) & vec_load(program->last + context * program->words + w);
    return vec_any(ending) || (or_empty && holds(program->null, context));
}

INLINE bool step_narrow(struct walker *walker, unsigned context, bool enter, uint64_t allowed)
{
    const struct narrow_context *narrow = &walker->program->narrow[context];
    const uint64_t now = walker->word;
    const uint64_t shifted = walker->direction == FORWARD ? now << 1 : now >> 1;
    uint64_t next = (shifted & walker->ahead) | (now & walker->same) | (enter ? narrow->first : 0);
    for (uint64_t rest = now & walker->irregular; rest;) {
        const size_t shift = lowest_bit(rest) & 56;
        next |= narrow->moved[shift / 8][rest >> shift & 255];
        rest &= ~((uint64_t)255 << shift);
    }
    walker->word = next & allowed;
    return walker->word != 0;
}

INLINE vec shifted_by(const uint64_t *words, int distance)
{
    if (distance > 0)
        return vec_load(words) << distance | vec_load(words - 1) >> (64 - distance);
    if (distance < 0)
        return vec_load(words) >> -distance | vec_load(words + 1) << (64 + distance);
    return vec_load(words);
}

INLINE bool step_wide(struct walker *walker, unsigned context, bool enter, const uint64_t *allowed)
{
    const struct word_program *program = walker->program;
    const size_t words = program->words;
    uint64_t *now = walker->now;
    uint64_t *next = walker->next;
    vec irregular = {0};
    for (size_t w = 0; w < words; w += VECTOR_WORDS) {
        vec reached = enter ? vec_load(program->first + context * words + w) : vec_all(0);
        for (size_t d = 0; d < program->diagonal_count; d++)
            reached |= shifted_by(now + w, program->diagonals[d].distance) &
                       vec_load(program->diagonals[d].targets + w);
        *(vec *)(next + w) = reached;
        irregular |= vec_load(now + w) & vec_load(program->irregular + w);
    }
    if (vec_any(irregular))
        run_moves(program, now, context, next);

    vec alive = {0};
    for (size_t w = 0; w < words; w += VECTOR_WORDS)
        alive |= *(vec *)(next + w) &= vec_load(allowed + w);
    walker->now = next;
    walker->next = now;
    return vec_any(alive);
}

/* Moves to the allowed positions among those that follow, and those of First if enter is set.
 * Returns whether there are any. */
INLINE bool step(struct walker *walker, unsigned context, bool enter, const uint64_t *allowed)
{
    return walker->wide ? step_wide(walker, context, enter, allowed)
                        : step_narrow(walker, context, enter, *allowed);
}

INLINE bool read_symbol(struct walker *walker, unsigned context, bool enter, struct symbol symbol)
{
    return step(walker, context, enter, walker->program->readers + symbol.value * words_of(walker));
}

INLINE bool test_pass(struct walker walker, const uint8_t *text, size_t length, bool whole,
                      bool anchored)
{
    const struct symbols *symbols = walker.program->symbols;
    enum side before = SIDE_EDGE;
    for (size_t at = 0; at < length;) {
        const struct symbol symbol = first_symbol(symbols, text + at, length - at);
        const unsigned context = context_of(before, side_of(symbols, symbol));
        if (!whole && ends_match(&walker, context, true))
            return true;
        if (!read_symbol(&walker, context, !anchored || at == 0, symbol) && anchored)
            return false;
        before = side_of(symbols, symbol);
        at += symbol.length;
    }
    return ends_match(&walker, context_of(before, SIDE_EDGE), !whole || length == 0);
}

static bool word_test(const struct word_program *program, const struct word_scratch *scratch,
                      const uint8_t *text, size_t length, bool whole)
{
    const bool anchored = whole || program->anchored;
    if (program->words > 1)
        return test_pass(start_walk(program, true, FORWARD, scratch, NULL), text, length, whole,
                         anchored);
    const struct walker walker = start_walk(program, false, FORWARD, scratch, NULL);
    return anchored ? test_pass(walker, text, length, whole, true)
                    : test_pass(walker, text, length, false, false);
}

INLINE void mark_pass(struct walker walker, const struct stretch stretch, uint64_t *state)
{
    const struct symbols *symbols = walker.program->symbols;
    enum side after = side_after(symbols, stretch.text, stretch.length, stretch.to);
    for (size_t at = stretch.to; at > stretch.from;) {
        const struct symbol symbol = last_symbol(symbols, stretch.text, at);
        const unsigned context = context_of(side_of(symbols, symbol), after);
        after = side_of(symbols, symbol);
        stretch.starts[at - stretch.from] = ends_match(&walker, context, true);
        read_symbol(&walker, context, true, symbol);
        at -= symbol.length;
        save_state(&walker, stretch.live + (at - stretch.from) * words_of(&walker));
    }
    const enum side before = side_before(symbols, stretch.text, stretch.from);
    stretch.starts[0] = ends_match(&walker, context_of(before, after), true);
    save_state(&walker, state);
}

static void word_mark(const struct word_program *backward, const struct word_scratch *scratch,
                      const struct stretch *stretch, uint64_t *state)
{
    memset(stretch->starts, 0, stretch->to - stretch->from);
    if (backward->words > 1)
        mark_pass(start_walk(backward, true, BACKWARD, scratch, state), *stretch, state);
    else
        mark_pass(start_walk(backward, false, BACKWARD, scratch, state), *stretch, state);
}

INLINE size_t extend_pass(struct walker walker, const struct stretch *stretch, size_t at,
                          bool enter, uint64_t *state)
{
    const struct symbols *symbols = walker.program->symbols;
    enum side before = side_before(symbols, stretch->text, at);
    for (; at < stretch->to; enter = false) {
        const struct symbol symbol =
            first_symbol(symbols, stretch->text + at, stretch->length - at);
        const uint64_t *live = stretch->live + (at - stretch->from) * words_of(&walker);
        if (!step(&walker, context_of(before, side_of(symbols, symbol)), enter, live))
            return at;
        before = side_of(symbols, symbol);
        at += symbol.length;
    }
    save_state(&walker, state);
    return at;
}

static size_t word_extend(const struct word_program *forward, const struct word_scratch *scratch,
                          const struct stretch *stretch, size_t at, bool enter, uint64_t *state)
{
    const uint64_t *resumed = enter ? NULL : state;
    if (forward->words > 1)
        return extend_pass(start_walk(forward, true, FORWARD, scratch, resumed), stretch, at, enter,
                           state);
    return extend_pass(start_walk(forward, false, FORWARD, scratch, resumed), stretch, at, enter,
                       state);
}

#endif
