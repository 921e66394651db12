/* A body as the backtracker runs it: laid out so that the usual way on is the next operation, with
 * the bytes of a literal, an optional repeat, or a tree of forks made into one. The code is made in
 * the matcher when a body is first tried, so a pattern pays for it only then. */
#ifndef EMTB_ENGINE_BACKTRACK_CODE_H
#define EMTB_ENGINE_BACKTRACK_CODE_H

#include "engine/backtrack/runs.h"

enum operation_kind {
    RUN_FAIL,
    RUN_ACCEPT,
    RUN_JUMP,
    RUN_LITERAL,
    RUN_ONE,
    RUN_SETTLED, /* a repeat that never gives back */
    RUN_GREEDY,
    RUN_LAZY,
    RUN_FORK,
    RUN_SWITCH,
    RUN_NOTE, /* a save that needs no undoing */
    RUN_SAVE,
    RUN_WHEN,
    RUN_TEST,
    RUN_COMMIT,
    RUN_REFERENCE,
    RUN_INNER
};

enum {
    MAX_LITERAL = sizeof(uint64_t)
};

struct operation {
    enum operation_kind kind;
    uint32_t value;  /* as in the instruction; the length of a literal */
    ptrdiff_t other; /* from this operation, in bytes */
    union {
        struct { /* RUN_LITERAL: (text | ignored) is bytes */
            uint64_t bytes;
            uint64_t ignored;
        };
        struct { /* RUN_ONE and the repeats */
            const struct run_reader *reader;
            /* The bytes of the run, in a greedy one any, before which the rest cannot begin. */
            const struct run_bytes *skipped;
            const bool *rest_guard;
            uint16_t min;
            uint16_t max;
        };
        struct { /* RUN_FORK */
            const bool *next_guard;
            const bool *other_guard;
        };
        const ptrdiff_t *cases; /* RUN_SWITCH: by byte, as other */
        struct {                /* the rest */
            const struct instruction *instruction;
            const struct operation *inner;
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
