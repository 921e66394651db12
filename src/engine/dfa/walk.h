/* The DFA's walk through a subject, for the loops that want it inlined. */
#ifndef EMTB_ENGINE_DFA_WALK_H
#define EMTB_ENGINE_DFA_WALK_H

#include "engine/dfa/states.h"

enum {
    GAVE_UP = 6, /* in place of a state */
    SAVED_BY_STEP = 8
};

/* Holds copies of what every step reads, which the compiler can then keep in registers. */
struct dfa_walk {
    struct dfa *dfa;
    const uint32_t *table;
    const uint32_t *columns;
    uint32_t plain_bytes; /* those below are symbols as they stand */
    struct subject subject;
    size_t at;
    size_t paid; /* the credit is reckoned up to here */
    size_t state;
    bool stubborn;
};

INLINE struct dfa_walk begin_walk(struct dfa *dfa, const struct body *body, enum dfa_mode mode,
                                  struct subject subject, size_t at, bool stubborn)
{
    const struct order *order = dfa->order;
    const uint32_t *columns = order->columns.of_symbol;
    const uint32_t memory =
        at == 0
            ? edge_column(order)
            : order->columns.memories[columns[last_symbol(order->symbols, subject.text, at).value]];
    const uint64_t key = (uint64_t)body->entry << 32 | memory << 3 | mode << 1 | 1;
    const size_t slot = (size_t)(key * HASH_MULTIPLIER >> 56) % DFA_START_COUNT;
    if (__builtin_expect(dfa->starts[slot].key != key, false)) {
        const uint32_t state = emtb_dfa_start(dfa, body->entry, mode, memory);
        dfa->starts[slot].key = key;
        dfa->starts[slot].state = state;
    }
    return (struct dfa_walk){
        .dfa = dfa,
        .table = dfa->table,
        .columns = columns,
        .plain_bytes = order->symbols->alphabet.utf8 ? ASCII_COUNT : BYTE_COUNT,
        .subject = subject,
        .at = at,
        .paid = at,
        .state = dfa->starts[slot].state,
        .stubborn = stubborn,
    };
}

INLINE void reckon(struct dfa_walk *walk)
{
    walk->dfa->work += DFA_STEP_COST * (uint64_t)(walk->at - walk->paid + 1);
    walk->dfa->credit += SAVED_BY_STEP * (int64_t)(walk->at - walk->paid);
    walk->paid = walk->at;
}

/* Returns false, leaving in the state what the row holds, if that is no state. */
INLINE bool take_column(struct dfa_walk *walk, uint32_t column)
{
    const uint32_t *by_state = walk->table + column;
    /* Keeps the addition off the chain from state to state. */
    __asm__("" : "+r"(by_state));
    size_t next = by_state[walk->state];
    if (__builtin_expect(next >= FIRST_STATE, true)) {
        walk->state = next;
        return true;
    }
    if (next == UNKNOWN) {
        reckon(walk);
        next = walk->stubborn || dfa_pays(walk->dfa)
                   ? emtb_dfa_step(walk->dfa, (uint32_t)walk->state, column)
                   : GAVE_UP;
        walk->table = walk->dfa->table;
    }
    walk->state = next;
    return next >= FIRST_STATE;
}

INLINE struct symbol next_symbol(const struct dfa_walk *walk)
{
    const struct symbol symbol = {walk->subject.text[walk->at], 1};
    return __builtin_expect(symbol.value < walk->plain_bytes, true)
               ? symbol
               : first_symbol(walk->dfa->order->symbols, walk->subject.text + walk->at,
                              walk->subject.length - walk->at);
}

/* Moves on only if it leads to a state. */
INLINE bool take_character(struct dfa_walk *walk)
{
    const struct symbol symbol = next_symbol(walk);
    if (!take_column(walk, walk->columns[symbol.value]))
        return false;
    walk->at += symbol.length;
    return true;
}

/* Where the characters end that have their usual columns. */
INLINE size_t usual_end(const struct order *order, struct subject subject)
{
    return subject.length -
           (order->has_end && subject.length > 0 && subject.text[subject.length - 1] == '\n');
}

INLINE bool take_unusual(struct dfa_walk *walk)
{
    const struct order *order = walk->dfa->order;
    if (!take_column(walk,
                     walk->at < walk->subject.length ? final_lf_column(order) : edge_column(order)))
        return false;
    walk->at++;
    return true;
}

/* Where the match ends, or SIZE_MAX, given that so far and where the last usual step began. */
INLINE size_t finish_extending(struct dfa_walk *walk, size_t before, size_t matched)
{
    if (walk->state >= FIRST_STATE)
        for (; take_unusual(walk); before = walk->at)
            matched = walk->state & AFTER_MATCH ? before : matched;
    return walk->state == MATCHED ? before : matched;
}

/* The match that starts there, by the order's rule. */
INLINE struct dfa_result dfa_extend(struct dfa *dfa, const struct body *body,
                                    struct subject subject, size_t start)
{
    struct dfa_walk walk = begin_walk(dfa, body, EXTEND, subject, start, false);
    const size_t end = usual_end(dfa->order, subject);
    size_t matched = SIZE_MAX;
    size_t before = walk.at;
    for (; walk.at < end && take_character(&walk); before = walk.at)
        matched = walk.state & AFTER_MATCH ? before : matched;
    matched = finish_extending(&walk, before, matched);
    reckon(&walk);
    if (walk.state == GAVE_UP)
        return (struct dfa_result){.outcome = DFA_GAVE_UP};
    return (struct dfa_result){matched == SIZE_MAX ? DFA_NO_MATCH : DFA_MATCH, start, matched};
}

#endif
