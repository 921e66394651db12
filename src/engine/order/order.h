/* A pattern in Perl's order. The Glushkov graph says which positions follow which; this says which
 * of them is tried first, and what is captured or asserted on the way.
 *
 * Between two positions a path reads nothing, and what it does there may depend on that: a bar
 * forbids an empty run, and an empty round ends a loop. So a node is entered once for each way of
 * going on if it reads nothing, while its positions, and all that follows them, exist once. No path
 * needs a counter or a flag, no cycle lacks a position, and every instruction but DO_READ leads
 * only to lower ones. The DFA, the backtracker and the sweep all run it. */
#ifndef EMTB_ENGINE_ORDER_ORDER_H
#define EMTB_ENGINE_ORDER_ORDER_H

#include "automata/extent.h"
#include "automata/null.h"
#include "engine/text/symbols.h"
#include "engine/vector/byte_tables.h"

enum instruction_kind {
    DO_FAIL,
    DO_ACCEPT, /* value is the rule */
    DO_READ,   /* from min to max characters of the set value; min is at least 1 */
    DO_FORK,   /* next, or failing that other */
    DO_SAVE,   /* the place, in the slot value */
    /* Four tests, which go on at next if they hold and at other if not. */
    DO_WHEN, /* value is a condition */
    DO_PEEK, /* the character on one side is in the set value */
    DO_END,  /* as NODE_END */
    DO_LOOK, /* the inner body value matches on its side */
    /* The rest is for backtracking alone. */
    DO_JUMP,
    DO_COMMIT,    /* the group value began at its pending slot, and ends here */
    DO_REFERENCE, /* to the group value; goes on at other if it reads nothing */
    DO_ATOMIC     /* the inner body value; likewise */
};

enum {
    FAILED = 0, /* the one DO_FAIL */
    NO_MAX = UINT16_MAX
};

struct instruction {
    uint8_t kind;
    union {
        bool lazy;     /* DO_READ */
        bool certain;  /* DO_SAVE: every match of its rule passes it once */
        bool behind;   /* DO_PEEK */
        bool captures; /* DO_LOOK */
        bool caseless; /* DO_REFERENCE */
    };
    bool settles; /* DO_READ: what follows cannot begin with a character that it could read */
    uint16_t min;
    uint16_t max;
    uint32_t next;
    union {
        uint32_t other;
        uint32_t position; /* DO_READ: its first */
    };
    uint32_t value;
    uint32_t guard;
};

static inline bool is_test(const struct instruction *instruction)
{
    return instruction->kind >= DO_WHEN && instruction->kind <= DO_LOOK;
}

/* How many positions a DO_READ is. */
static inline uint32_t positions_read(const struct instruction *read)
{
    return read->max == NO_MAX ? read->min : read->max;
}

/* Numbers from first up to end. */
struct number_range {
    uint32_t first;
    uint32_t end;
};

/* A rule, several rules as one, or the inside of a lookaround or an atomic group. */
struct body {
    uint32_t entry;
    struct number_range instructions;
    struct number_range positions;
    struct number_range inner; /* the bodies within it, at any depth, innermost first */
    struct number_range groups;
    struct number_range optional_groups; /* those that a match may leave unset are among these */
    bool behind;                         /* it is a lookbehind */
    bool looks;                          /* it has a DO_LOOK */
    bool keeps;                          /* it has \K */
    bool backtracks;                     /* it has a reference or an atomic group */
    bool anchored;                       /* it can begin only where the subject does */
    struct lengths characters;
    size_t longest; /* in bytes */
    struct byte_set read;
};

enum {
    AT_END = 256 /* in place of a byte */
};

/* The bytes with which a path from an instruction can begin. */
struct byte_guard {
    bool allows[AT_END + 1];
};

static inline struct byte_set bytes_allowed(const bool *guard)
{
    struct byte_set allowed = {0};
    for (size_t byte = 0; byte < BYTE_COUNT; byte++)
        allowed.bits[byte / 64] |= (uint64_t)guard[byte] << byte % 64;
    return allowed;
}

/* The first two guards. */
enum {
    NOTHING,
    ANYTHING
};

/* Symbols that the pattern cannot tell apart share a column of the DFA. */
struct columns {
    size_t count;
    uint32_t *of_symbol;
    uint32_t *examples; /* a symbol for each */
    uint32_t *memories; /* for each, the first that is like it to all that looks behind */
};

struct order {
    const struct symbols *symbols;
    struct instruction *instructions;
    size_t instruction_count;
    struct body *rules;
    size_t rule_count;
    struct body *inner;
    size_t inner_count;
    size_t group_count;
    size_t set_count;
    struct body shared; /* the rules that were asked to be */
    size_t widest;      /* the most positions in a body */
    bool first_wins;    /* else the longest match does */
    bool has_end;       /* a DO_END */
    const struct byte_guard *guards;
    struct columns columns;
};

/* Slot 0 is where \K was. Group g has slots 2g and 2g + 1, and one for a start not yet committed.
 */
static inline size_t pending_slot(size_t group_count, size_t group)
{
    return 2 * (group_count + 1) + group;
}

/* What a sweep and a path through its marks cost for each byte. */
static inline uint64_t sweep_cost(const struct body *body)
{
    return 40 + 12 * (uint64_t)(body->instructions.end - body->instructions.first);
}

static inline bool set_has(const struct order *order, uint32_t set, uint32_t symbol)
{
    return bit_test(symbols_of_set(&order->symbols->alphabet, set), symbol);
}

static inline const bool *guard_of(const struct order *order, uint32_t pc)
{
    return order->guards[order->instructions[pc].guard].allows;
}

struct ordering {
    const struct tree *tree;
    struct nulls nulls;
    const struct symbols *symbols;
    const emtb_options *options;
    const struct node *const *rules; /* NULL for one that needs no body */
    const bool *shared;              /* by rule */
    size_t rule_count;
    /* If set, the result is NULL where it would be very large; otherwise that is a failure. */
    bool optional;
};

const struct order *emtb_order(struct arena *arena, struct arena *work,
                               const struct ordering *ordering);

#endif
