/* A body as the backtracker runs it: laid out so that the usual way on is the next operation, with
 * the bytes of a literal, an optional repeat, or a tree of forks made into one. The code is made in
 * the matcher when a body is first tried, so a pattern pays for it only then. */
#ifndef EMTB_ENGINE_BACKTRACK_CODE_H
#define EMTB_ENGINE_BACKTRACK_CODE_H

#include <string.h>

#include "engine/backtrack/reader.h"
#include "engine/vector/widths.h"

enum operation_kind {
    RUN_FAIL,
    RUN_ACCEPT,
    RUN_JUMP,
    RUN_BYTE, /* a literal of one */
    RUN_LITERAL,
    RUN_SEQUENCE,
    RUN_ONE,
    RUN_SETTLED, /* a repeat that never gives back */
    RUN_FIELD,   /* one without bound, of passed bytes alone, whose next operation is RUN_BYTE */
    RUN_GREEDY,
    RUN_LAZY,
    RUN_LAPS, /* passes all but the last value bytes of a run that takes a loop round */
    RUN_FORK,
    RUN_SWITCH,
    RUN_NOTE, /* a save that needs no undoing */
    RUN_SAVE,
    RUN_WHEN,
    RUN_START, /* of the subject */
    RUN_END,
    RUN_PEEK,
    RUN_LITERAL_LOOK,
    RUN_COMMIT,
    RUN_REFERENCE,
    RUN_INNER
};

enum {
    MAX_LITERAL = sizeof(uint64_t),
    MAX_SEQUENCE = 32,
    UNUSED_SLOT = 1
};

struct literal {
    uint64_t bytes;
    uint64_t ignored;
};

static inline bool is_literal(struct literal literal, uint64_t word)
{
    return (word | literal.ignored) == literal.bytes;
}

/* Too near the limit to read a word, it always may. */
static inline bool may_be_literal(struct literal literal, const uint8_t *text, size_t at,
                                  size_t limit)
{
    uint64_t word = 0;
    if (at + MAX_LITERAL > limit)
        return true;
    memcpy(&word, text + at, sizeof word);
    return is_literal(literal, word);
}

/* Sets of single bytes in a row, as in a date. Each is a range, once its ignored bits are set. */
struct sequence {
    uint8_t ignored[LARGEST_VECTOR];
    uint8_t firsts[LARGEST_VECTOR];
    uint8_t spans[LARGEST_VECTOR];
};

struct operation {
    enum operation_kind kind;
    uint32_t value;  /* as in the instruction; the length of a literal or a sequence */
    ptrdiff_t other; /* from this operation, in bytes */
    uint32_t noted;  /* the slot that gets the place after a literal, a sequence or RUN_SETTLED */
    uint16_t min;
    uint16_t max;
    struct literal literal; /* of RUN_LITERAL; after a repeat, how the rest must begin */
    union {
        const struct sequence *sequence;
        struct { /* RUN_ONE and the repeats */
            const struct run_reader *reader;
            const struct byte_class *passed; /* a vector at a time */
            size_t most;                     /* bytes of those */
            bool has_longer;                 /* it may go on where they end */
            /* The bytes of the run, in a greedy one any, before which the rest cannot begin. */
            const struct byte_class *skipped;
            const bool *rest_guard;
        };
        struct { /* RUN_FORK */
            const bool *next_guard;
            const bool *other_guard;
        };
        const ptrdiff_t *cases; /* RUN_SWITCH: by byte, as other */
        size_t behind;          /* RUN_LITERAL_LOOK: how far the literal begins before the place */
        struct {                /* the rest */
            const struct instruction *instruction;
            const struct operation *inner;
            const bool *inner_guard;
            const uint64_t *members; /* RUN_PEEK: its set's symbols */
        };
    };
};

static inline const struct operation *operation_at(const struct operation *from, ptrdiff_t distance)
{
    return (const struct operation *)((const char *)from + distance);
}

/* Set the order, and zero the rest. */
struct codebook {
    const struct order *order;
    struct arena arena;
    const struct operation **by_entry; /* by instruction */
    const struct run_reader **readers; /* by set */
};

/* NULL if memory ran out. */
const struct operation *emtb_make_code(struct codebook *book, const struct body *body);

static inline const struct operation *code_of(struct codebook *book, const struct body *body)
{
    const struct operation *code = book->by_entry ? book->by_entry[body->entry] : NULL;
    return __builtin_expect(code != NULL, true) ? code : emtb_make_code(book, body);
}

#endif
