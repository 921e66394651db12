/* The position automaton as the word kernel runs it: a state is a bit set of positions, and Follow
 * is a few shifts for its fullest diagonals, plus moves for the irregular rest. */
#ifndef EMTB_ENGINE_WORD_PROGRAM_H
#define EMTB_ENGINE_WORD_PROGRAM_H

#include "automata/flow.h"
#include "engine/text/symbols.h"
#include "engine/vector/widths.h"

enum {
    SAME, /* the two diagonals that every program has */
    AHEAD,
    MAX_DIAGONALS = 5
};

enum {
    WIDEST_VECTOR_WORDS = LARGEST_VECTOR / 8
};

/* Each target follows the position that lies distance behind it, in the direction of reading. */
struct diagonal {
    unsigned distance;
    uint64_t *targets;
};

/* Sets bits in one word of a state. */
struct move {
    uint64_t targets;
    uint32_t word;
    condition when;
};

struct mover {
    uint32_t first_move;
    uint32_t end_move;
    uint64_t alike; /* the movers in its word that have the same moves, itself included */
};

/* Where the moves of up to eight neighbouring positions lead, for each choice among them. */
struct window {
    const uint64_t *moved; /* NULL ends a list */
    uint32_t shift;
    uint32_t irregular;
};

/* All that depends on the context, for a state of one word. */
struct narrow_context {
    uint64_t first;
    uint64_t last;
    uint64_t null; /* 1 or 0 */
    const struct window *windows;
};

/* Moves set bits in the positions' words and in the hubs' words that follow them. A hub is a
 * junction with too many positions behind it to list at each position before it. Its own moves lead
 * only to positions and to lower hubs. */
struct word_program {
    const struct symbols *symbols;
    size_t words; /* 1, or a multiple of WIDEST_VECTOR_WORDS */
    size_t hub_words;
    uint64_t *readers; /* by symbol, the positions that read it */
    uint64_t *first;   /* by context */
    uint64_t *last;    /* by context */
    condition null;
    bool anchored; /* a match can begin only where the text does */
    struct diagonal diagonals[MAX_DIAGONALS];
    size_t diagonal_count;
    uint64_t *irregular; /* the positions that have moves */
    struct mover *position_movers;
    struct mover *hub_movers;
    struct move *moves;
    struct narrow_context *narrow; /* by context; NULL unless words is 1 */
};

/* A backward program reads the text from its end, with First and Last exchanged. It numbers the
 * positions as the forward one does, whose readers it shares; give NULL to get the forward one. */
const struct word_program *emtb_word_program(struct arena *arena, struct arena *work,
                                             const struct graph *graph,
                                             const struct symbols *symbols,
                                             const struct word_program *forward);

static inline size_t state_words(const struct word_program *program)
{
    return program->words + program->hub_words;
}

static inline void run_mover(const struct word_program *program, const struct mover *mover,
                             unsigned context, uint64_t *to)
{
    for (size_t m = mover->first_move; m < mover->end_move; m++)
        if (holds(program->moves[m].when, context))
            to[program->moves[m].word] |= program->moves[m].targets;
}

/* Adds to a state all that the moves of another's positions lead to, and leaves its hubs clear. */
static inline void run_moves(const struct word_program *program, const uint64_t *from,
                             unsigned context, uint64_t *to)
{
    for (size_t w = 0; w < program->words; w++) {
        for (uint64_t active = from[w] & program->irregular[w]; active;) {
            const struct mover *mover = &program->position_movers[64 * w + lowest_bit(active)];
            run_mover(program, mover, context, to);
            active &= ~mover->alike;
        }
    }
    uint64_t *hubs = to + program->words;
    for (size_t w = program->hub_words; w-- > 0;) {
        while (hubs[w]) {
            const size_t hub = 64 * w + highest_bit(hubs[w]);
            bit_clear(hubs, hub);
            run_mover(program, &program->hub_movers[hub], context, to);
        }
    }
}

#endif
