/* The word kernel: one bit for each position, and for each character
 *
 *     state = (Follow(state) | First) & readers[symbol].
 *
 * Each pass is written once and compiled for each form of program. Include after a vector layer.
 */
#ifndef EMTB_ENGINE_WORD_KERNEL_H
#define EMTB_ENGINE_WORD_KERNEL_H

#include "engine/word/program.h"
#include "engine/word/scratch.h"

enum form {
    FORM_PLAIN,      /* the state fits a register, and only the edges of the text are special */
    FORM_CONTEXTUAL, /* it fits a register */
    FORM_WIDE
};

enum {
    INNER_CONTEXT = SIDE_OTHER * SIDE_COUNT + SIDE_OTHER
};

/* Holds copies of what every step reads, which the compiler can then keep in registers. */
struct walker {
    const struct word_program *program;
    enum form form;
    enum direction direction;
    const uint64_t *readers;
    const uint8_t *sides;
    uint64_t word, ahead, same;
    const struct narrow_context *narrow;
    struct narrow_context inner;
    struct word_scratch wide;
};

#define FOR_FORM(program, pass, ...)                                                               \
    ((program)->words > 1              ? pass(FORM_WIDE, program, __VA_ARGS__)                     \
     : (program)->symbols->tells_words ? pass(FORM_CONTEXTUAL, program, __VA_ARGS__)               \
                                       : pass(FORM_PLAIN, program, __VA_ARGS__))

/* Starts from a copy of the state, or from the empty one if that is NULL. */
INLINE struct walker start_walk(enum form form, const struct word_program *program,
                                enum direction direction, const struct word_scratch *scratch,
                                const uint64_t *state)
{
    struct walker walker = {program, form, direction, program->readers,
                            .sides = program->symbols->alphabet.sides};
    if (form == FORM_WIDE) {
        walker.wide = *scratch;
        for (size_t w = 0; w < program->words; w += VECTOR_WORDS)
            *(vec *)(scratch->state + w) = state ? vec_load(state + w) : vec_all(0);
        return walker;
    }
    walker.word = state ? *state : 0;
    walker.ahead = program->diagonals[AHEAD].targets[0];
    walker.same = program->diagonals[SAME].targets[0];
    walker.narrow = program->narrow;
    walker.inner = program->narrow[INNER_CONTEXT];
    return walker;
}

INLINE size_t words_of(const struct walker *walker)
{
    return walker->form == FORM_WIDE ? walker->program->words : 1;
}

INLINE void save_state(const struct walker *walker, uint64_t *state)
{
    if (walker->form != FORM_WIDE)
        *state = walker->word;
    for (size_t w = 0; walker->form == FORM_WIDE && w < walker->program->words; w += VECTOR_WORDS)
        memcpy(state + w, walker->wide.state + w, VECTOR_BYTES);
}

INLINE enum side side_at(const struct walker *walker, struct symbol symbol)
{
    return walker->form == FORM_PLAIN ? SIDE_OTHER : (enum side)walker->sides[symbol.value];
}

INLINE struct narrow_context narrow_at(const struct walker *walker, unsigned context)
{
    return walker->form == FORM_PLAIN && context == INNER_CONTEXT ? walker->inner
                                                                  : walker->narrow[context];
}

INLINE bool ends_match(const struct walker *walker, unsigned context, bool or_empty)
{
    const struct word_program *program = walker->program;
    if (walker->form != FORM_WIDE) {
        const struct narrow_context narrow = narrow_at(walker, context);
        return ((walker->word & narrow.last) | (or_empty ? narrow.null : 0)) != 0;
    }
    const uint64_t *last = program->last + context * program->words;
    vec ending = {0};
    for (size_t w = 0; w < program->words; w += VECTOR_WORDS)
        ending |= vec_load(walker->wide.state + w) & vec_load(last + w);
    return vec_any(ending) || (or_empty && holds(program->null, context));
}

INLINE bool step_narrow(struct walker *walker, unsigned context, bool enter, uint64_t allowed)
{
    const struct narrow_context narrow = narrow_at(walker, context);
    const uint64_t now = walker->word;
    const uint64_t shifted = walker->direction == FORWARD ? now << 1 : now >> 1;
    uint64_t next = (shifted & walker->ahead) | (now & walker->same) | (enter ? narrow.first : 0);
    for (const struct window *window = narrow.windows; window->moved; window++)
        next |= window->moved[now >> window->shift & window->irregular];
    walker->word = next & allowed;
    return walker->word != 0;
}

/* Vectors are taken in the direction that the diagonals run, so the state can change in place. */
INLINE bool step_wide(struct walker *walker, unsigned context, bool enter, const uint64_t *allowed)
{
    const struct word_program *program = walker->program;
    const bool forward = walker->direction == FORWARD;
    const size_t words = program->words;
    const uint64_t *first = program->first + context * words;
    vec irregular = {0};
    for (size_t w = 0; w < words; w += VECTOR_WORDS)
        irregular |= vec_load(walker->wide.state + w) & vec_load(program->irregular + w);
    const bool moved = vec_any(irregular);
    if (moved)
        run_moves(program, walker->wide.state, context, walker->wide.moved);

    vec behind = {0};
    vec alive = {0};
    for (size_t done = 0; done < words; done += VECTOR_WORDS) {
        const size_t w = forward ? done : words - VECTOR_WORDS - done;
        const vec now = vec_load(walker->wide.state + w);
        vec next = now & vec_load(program->diagonals[SAME].targets + w);
        for (size_t d = AHEAD; d < program->diagonal_count; d++) {
            const unsigned distance = program->diagonals[d].distance;
            next |= vec_load(program->diagonals[d].targets + w) &
                    (forward ? vec_shift_up(behind, now, distance)
                             : vec_shift_down(now, behind, distance));
        }
        if (enter)
            next |= vec_load(first + w);
        if (moved) {
            next |= vec_load(walker->wide.moved + w);
            *(vec *)(walker->wide.moved + w) = vec_all(0);
        }
        alive |= *(vec *)(walker->wide.state + w) = next & vec_load(allowed + w);
        behind = now;
    }
    return vec_any(alive);
}

/* Moves to the allowed positions among those that follow, and those of First if enter is set.
 * Returns whether there are any. */
INLINE bool step(struct walker *walker, unsigned context, bool enter, const uint64_t *allowed)
{
    return walker->form == FORM_WIDE ? step_wide(walker, context, enter, allowed)
                                     : step_narrow(walker, context, enter, *allowed);
}

INLINE bool read_symbol(struct walker *walker, unsigned context, bool enter, struct symbol symbol)
{
    return step(walker, context, enter, walker->readers + symbol.value * words_of(walker));
}

/* The first character is taken apart from the loop, which then never meets an edge. */
INLINE bool test_pass(enum form form, const struct word_program *program,
                      const struct word_scratch *scratch, const uint8_t *text, size_t length,
                      bool whole, bool anchored)
{
    struct walker walker = start_walk(form, program, FORWARD, scratch, NULL);
    struct symbol symbol = first_symbol(program->symbols, text, length);
    const unsigned start = context_of(SIDE_EDGE, side_at(&walker, symbol));
    if (!whole && holds(program->null, start))
        return true;
    read_symbol(&walker, start, true, symbol);
    for (size_t at = symbol.length; at < length; at += symbol.length) {
        const enum side before = side_at(&walker, symbol);
        symbol = first_symbol(program->symbols, text + at, length - at);
        const unsigned context = context_of(before, side_at(&walker, symbol));
        if (!whole && ends_match(&walker, context, true))
            return true;
        if (!read_symbol(&walker, context, !anchored, symbol) && anchored)
            return false;
    }
    return ends_match(&walker, context_of(side_at(&walker, symbol), SIDE_EDGE), !whole);
}

static bool word_test(const struct word_program *program, const struct word_scratch *scratch,
                      const uint8_t *text, size_t length, bool whole)
{
    if (length == 0)
        return holds(program->null, context_of(SIDE_EDGE, SIDE_EDGE));
    return whole || program->anchored
               ? FOR_FORM(program, test_pass, scratch, text, length, whole, true)
               : FOR_FORM(program, test_pass, scratch, text, length, false, false);
}

/* Reads the character that ends at *at, which has the given side after it, and returns its own. */
INLINE enum side mark_character(struct walker *walker, const struct stretch *stretch, size_t *at,
                                enum side after)
{
    const struct symbol symbol = last_symbol(walker->program->symbols, stretch->text, *at);
    const unsigned context = context_of(side_at(walker, symbol), after);
    stretch->starts[*at - stretch->from] = ends_match(walker, context, true);
    read_symbol(walker, context, true, symbol);
    *at -= symbol.length;
    save_state(walker, stretch->live + (*at - stretch->from) * words_of(walker));
    return side_at(walker, symbol);
}

INLINE void mark_pass(enum form form, const struct word_program *program,
                      const struct word_scratch *scratch, struct stretch stretch, uint64_t *state)
{
    struct walker walker = start_walk(form, program, BACKWARD, scratch, state);
    enum side after = side_after(program->symbols, stretch.text, stretch.length, stretch.to);
    size_t at = stretch.to;
    if (at > stretch.from) {
        after = mark_character(&walker, &stretch, &at, after);
        while (at > stretch.from)
            after = mark_character(&walker, &stretch, &at, after);
    }
    const enum side before = side_before(program->symbols, stretch.text, stretch.from);
    stretch.starts[0] = ends_match(&walker, context_of(before, after), true);
    save_state(&walker, state);
}

static void word_mark(const struct word_program *backward, const struct word_scratch *scratch,
                      const struct stretch *stretch, uint64_t *state)
{
    memset(stretch->starts, 0, stretch->to - stretch->from);
    FOR_FORM(backward, mark_pass, scratch, *stretch, state);
}

INLINE size_t extend_pass(enum form form, const struct word_program *program,
                          const struct word_scratch *scratch, const struct stretch *stretch,
                          size_t at, bool enter, uint64_t *state)
{
    struct walker walker = start_walk(form, program, FORWARD, scratch, enter ? NULL : state);
    enum side before = side_before(program->symbols, stretch->text, at);
    for (; at < stretch->to; enter = false) {
        const struct symbol symbol =
            first_symbol(program->symbols, stretch->text + at, stretch->length - at);
        const uint64_t *live = stretch->live + (at - stretch->from) * words_of(&walker);
        if (!step(&walker, context_of(before, side_at(&walker, symbol)), enter, live))
            return at;
        before = side_at(&walker, symbol);
        at += symbol.length;
    }
    save_state(&walker, state);
    return at;
}

static size_t word_extend(const struct word_program *forward, const struct word_scratch *scratch,
                          const struct stretch *stretch, size_t at, bool enter, uint64_t *state)
{
    return FOR_FORM(forward, extend_pass, scratch, stretch, at, enter, state);
}

#endif
