/* The stream kernel: the word kernel's recurrence transposed, with one bit for each character of a
 * block of text. A position's stream marks the places reached by reading it:
 *
 *     stream[p] = (OR of its predecessors' streams & class[p]) << 1.
 *
 * An operation runs only when an operand has a bit set or something was carried from the block
 * before, so a selective pattern costs its first few positions. A loop runs until nothing changes;
 * if that takes too long the kernel gives up, and another kernel takes that text.
 *
 * This file runs one block. lines.h goes through a text forwards and selects lines, starts.h goes
 * backwards and marks where matches start, and chain/ finds whole matches of simple patterns.
 * Include each after a vector layer. */
#ifndef EMTB_ENGINE_STREAM_KERNEL_H
#define EMTB_ENGINE_STREAM_KERNEL_H

#include "engine/stream/sources.h"

enum {
    FEW_STRIDERS = 3,
    PLAIN_ROUNDS = 4,     /* of a block, before strides are tried */
    MIN_STRIDE_GAIN = 256 /* places, for the next block to stride at once */
};

/* Each of these fills out, replaces *carry with what the next block needs (0 if nothing), and
 * returns the OR of the result's vectors. */

INLINE vec run_steps(vec *out, const vec *a, const vec *b, const vec *const *classes, size_t steps,
                     size_t vectors, uint64_t *carry)
{
    vec below[MAX_STEPS];
    vec any = {0};
#pragma GCC unroll 4
    for (size_t s = 0; s < steps; s++)
        below[s] = vec_all(*carry << s);
#pragma GCC unroll 4
    for (size_t v = 0; v < vectors; v++) {
        vec x = a[v] | b[v];
#pragma GCC unroll 4
        for (size_t s = 0; s < steps; s++) {
            const vec read = x & classes[s][v];
            x = vec_shift_up(below[s], read, 1);
            below[s] = read;
        }
        any |= out[v] = x;
    }
    vec tops = {0};
#pragma GCC unroll 4
    for (size_t s = 0; s < steps; s++)
        tops |= (below[s] & bit_at(63)) >> s;
    *carry = top_word(tops);
    return any;
}

INLINE vec run_leap(vec *out, const vec *a, const vec *run, unsigned amount, size_t vectors,
                    uint64_t *carry)
{
    vec below = vec_all(*carry);
    vec any = {0};
#pragma GCC unroll 4
    for (size_t v = 0; v < vectors; v++) {
        const vec x = a[v];
        any |= out[v] = vec_shift_up(below, x, amount) & run[v];
        below = x;
    }
    *carry = top_word(below) & ~bits_below(64 - amount);
    return any;
}

/* Adding a mark to a run of ones flips every bit from the mark to just past the run. */
INLINE vec pass_over(vec marks, vec class, unsigned *carry)
{
    return (vec_add(marks & class, class, carry) ^ class) | marks;
}

/* Returns only what is not in known, which may be out itself. */
INLINE vec run_star(vec *out, const vec *a, const vec *b, const vec *known, const vec *class,
                    size_t vectors, uint64_t *carry)
{
    unsigned rippling = (unsigned)*carry;
    vec any = {0};
#pragma GCC unroll 4
    for (size_t v = 0; v < vectors; v++) {
        const vec x = pass_over(a[v] | b[v], class[v], &rippling);
        any |= x & ~known[v];
        out[v] = x;
    }
    *carry = rippling;
    return any;
}

/* From 64 up, a mark reaches the rest of its word, and only the distance left over is carried. */
INLINE uint64_t reach_far(uint64_t *out, const uint64_t *marks, size_t words, size_t amount,
                          size_t left)
{
    for (size_t w = 0; w < words; w++) {
        out[w] = marks[w] | -marks[w] | bits_below(left);
        left = marks[w] ? amount - 63 + highest_bit(marks[w]) : larger(left, 64) - 64;
    }
    return left;
}

INLINE vec run_and(vec *out, const vec *a, const vec *b, bool negated, size_t vectors)
{
    vec any = {0};
#pragma GCC unroll 4
    for (size_t v = 0; v < vectors; v++)
        any |= out[v] = a[v] & (b[v] ^ -(uint64_t)negated);
    return any;
}

INLINE vec run_within(vec *out, const vec *a, const vec *b, unsigned amount, size_t vectors,
                      uint64_t *carry)
{
    if (amount > MAX_SHIFT) {
        *carry = reach_far((uint64_t *)out, (const uint64_t *)a, vectors * VECTOR_WORDS, amount,
                           (size_t)*carry);
    } else {
        smear(out, a, *carry, vectors, amount, SMEAR_ANY);
        *carry = top_word(a[vectors - 1]) & ~bits_below(64 - amount);
    }
    return run_and(out, out, b, false, vectors);
}

/* Returns only what is not in known, which may be out itself. */
INLINE vec run_or(vec *out, const vec *a, const vec *b, const vec *known, size_t vectors)
{
    vec any = {0};
#pragma GCC unroll 4
    for (size_t v = 0; v < vectors; v++) {
        const vec x = a[v] | b[v];
        any |= x & ~known[v];
        out[v] = x;
    }
    return any;
}

/* The paths of one length, as one word of a block has them. */
struct word_paths {
    uint64_t ends;
    uint64_t comb; /* bits 0, length, twice that and so on */
    size_t length;
};

/* Closes some of the places over the paths: one alone by a scan for the first path that is
 * missing, and many by doubling how many paths are followed at once. */
INLINE uint64_t stride_in_word(uint64_t places, struct word_paths paths)
{
    if (__builtin_expect(count_bits(places) <= FEW_STRIDERS, true)) {
        const uint64_t comb = paths.comb << lowest_bit(places);
        const uint64_t missing = comb & (comb - 1) & ~paths.ends;
        return comb & ~missing & (missing - 1);
    }
    for (size_t distance = paths.length; distance < 64; distance *= 2) {
        places |= places << distance & paths.ends;
        paths.ends &= paths.ends << distance;
    }
    return places;
}

INLINE bool stride_by(const struct passage *passage, const struct op *op, size_t count,
                      uint64_t *out, const uint64_t *a)
{
    const uint64_t *paths[MAX_STEPS] = {0};
    size_t lengths[MAX_STEPS] = {0};
#pragma GCC unroll 4
    for (size_t s = 0; s < count; s++) {
        paths[s] = (const uint64_t *)source_stream(passage, op->sources[s]);
        lengths[s] = passage->program->sources[op->sources[s]].length;
    }
    uint64_t comb = 1;
    for (size_t distance = lengths[0]; distance < 64; distance *= 2)
        comb |= comb << distance;
    uint64_t any = 0;
    uint64_t places = 0;
    size_t gain = 0;
    for (size_t w = 0, words = passage->vectors * VECTOR_WORDS; w < words; w++) {
        uint64_t news = a[w];
#pragma GCC unroll 4
        for (size_t s = 0; s < count; s++)
            news |= places >> (64 - lengths[s]) & paths[s][w];
        const uint64_t known = out[w];
        places = 0;
        while ((news &= ~(places | known))) {
            places |= stride_in_word(news, (struct word_paths){paths[0][w], comb, lengths[0]});
#pragma GCC unroll 4
            for (size_t s = 1; s < count; s++)
                news |= places << lengths[s] & paths[s][w];
        }
        out[w] = known | places;
        any |= places;
        gain += count_bits(places & ~a[w]);
    }
    passage->scratch->strides_pay |= gain >= MIN_STRIDE_GAIN;
    return any != 0;
}

/* Returns whether anything is not in known, which may be out itself. It carries nothing, since the
 * loop that it speeds up goes round all the same. */
static __attribute__((noinline)) bool run_stride(const struct passage *passage, const struct op *op,
                                                 uint64_t *out, const uint64_t *a,
                                                 const uint64_t *known)
{
    if (known != out)
        memset(out, 0, passage->vectors * sizeof(vec));
    return op->amount == 2 ? stride_by(passage, op, 2, out, a)
                           : stride_by(passage, op, op->amount, out, a);
}

/* An operation's result, which is nowhere unless it ran in this block. */
INLINE const vec *result_in(const struct stream_scratch *scratch, size_t index, size_t slot)
{
    return vectors_of(&scratch->slots[scratch->live_in[index] == scratch->block ? slot : NOWHERE]);
}

INLINE vec fetch_and_run_steps(const struct passage *passage, const struct op *op, size_t steps,
                               vec *out, const vec *a, size_t vectors, uint64_t *carry)
{
    const vec *classes[MAX_STEPS];
#pragma GCC unroll 4
    for (size_t s = 0; s < steps; s++)
        classes[s] = source_stream(passage, op->sources[s]);
    if (op->b == NOWHERE)
        return run_steps(out, a, a, classes, steps, vectors, carry);
    return run_steps(out, a, result_in(passage->scratch, op->b, op->b_slot), classes, steps,
                     vectors, carry);
}

/* Returns what is new for its readers. */
INLINE vec run_op(const struct passage *passage, const struct op *op, size_t index, size_t vectors,
                  uint64_t *carry)
{
    const struct stream_scratch *scratch = passage->scratch;
    vec *out = vectors_of(&scratch->slots[op->slot]);
    const vec *a = result_in(scratch, op->a, op->a_slot);
    switch (op->kind) {
    case OP_STEPS:
        if (op->amount == 1)
            return fetch_and_run_steps(passage, op, 1, out, a, vectors, carry);
        if (op->amount == 2)
            return fetch_and_run_steps(passage, op, 2, out, a, vectors, carry);
        if (op->amount == 3)
            return fetch_and_run_steps(passage, op, 3, out, a, vectors, carry);
        return fetch_and_run_steps(passage, op, MAX_STEPS, out, a, vectors, carry);
    case OP_LEAP:
        return run_leap(out, a, source_stream(passage, op->sources[0]), op->amount, vectors, carry);
    case OP_STAR:
        return run_star(out, a, result_in(scratch, op->b, op->b_slot),
                        result_in(scratch, index, op->slot), source_stream(passage, op->sources[0]),
                        vectors, carry);
    case OP_WITHIN:
        return run_within(out, a, result_in(scratch, op->b, op->b_slot), op->amount, vectors,
                          carry);
    case OP_STRIDE:
        if (passage->scratch->plain_rounds > 0) {
            passage->scratch->plain_rounds--;
            return run_or(out, a, a, result_in(scratch, index, op->slot), vectors);
        }
        return vec_all(run_stride(passage, op, (uint64_t *)out, (const uint64_t *)a,
                                  (const uint64_t *)result_in(scratch, index, op->slot)));
    case OP_WHERE:
        return run_and(out, a, source_stream(passage, op->sources[0]), false, vectors);
    case OP_BOTH:
        return run_and(out, a, result_in(scratch, op->b, op->b_slot), op->amount, vectors);
    case OP_EITHER:
        return run_or(out, a, result_in(scratch, op->b, op->b_slot),
                      result_in(scratch, index, op->slot), vectors);
    case OP_CONSTANT:
        break;
    }
    return vec_all(0);
}

/* Returns the lower of w and the lowest word in which a reader became due. */
INLINE size_t wake_far_readers(const struct passage *passage, const struct op *op, size_t w)
{
    for (size_t r = op[0].first_far_reader; r < op[1].first_far_reader; r++) {
        const size_t reader = passage->program->far_readers[r];
        passage->scratch->flags[reader / 64].due |= bit_at(reader);
        w = smaller(w, reader / 64);
    }
    return w;
}

/* Runs what is due among the 64 operations of word w, the first first, which settles each loop
 * before what follows it. Returns the word to go on with. */
INLINE size_t run_word(const struct passage *passage, size_t w, size_t vectors, int64_t *budget)
{
    struct stream_scratch *scratch = passage->scratch;
    struct op_flags flags = scratch->flags[w];
    const size_t parity = scratch->block % 2;
    size_t next = w + 1;
    while (flags.due && next > w && *budget >= 0) {
        const uint64_t bit = flags.due & -flags.due;
        const size_t index = 64 * w + lowest_bit(flags.due);
        const struct op *op = &passage->program->ops[index];
        flags.due ^= bit;
        *budget -= (int64_t)op->cost;

        uint64_t carry =
            scratch->carries[index][!parity] & -(uint64_t)((flags.carried_in & bit) != 0);
        const vec news = run_op(passage, op, index, vectors, &carry);
        scratch->carries[index][parity] = carry;
        flags.carried_out |= bit & -(uint64_t)(carry != 0);
        if (vec_any(news)) {
            scratch->live_in[index] = scratch->block;
            flags.due |= op->near_readers;
            next = wake_far_readers(passage, op, next);
        }
    }
    scratch->flags[w] = flags;
    return next;
}

/* Returns false if the block is over budget. */
INLINE bool run_ops(const struct passage *passage, size_t vectors)
{
    struct stream_scratch *scratch = passage->scratch;
    const struct op *entry = &passage->program->ops[EVERYWHERE];
    const size_t words = words_for(passage->program->op_count);
    for (size_t w = 0; w < words; w++) {
        const uint64_t carried = passage->is_first ? 0 : scratch->flags[w].carried_out;
        scratch->flags[w] = (struct op_flags){carried | (w ? 0 : entry->near_readers), carried, 0};
    }
    scratch->live_in[EVERYWHERE] = scratch->block;
    scratch->plain_rounds = scratch->strides_pay ? 0 : PLAIN_ROUNDS;
    scratch->strides_pay = false;
    int64_t budget = (int64_t)passage->program->budget;
    for (size_t w = wake_far_readers(passage, entry, 0); w < words && budget >= 0;)
        w = run_word(passage, w, vectors, &budget);
    scratch->work += (uint64_t)((int64_t)passage->program->budget - budget);
    return budget >= 0;
}

/* A whole block is worth code of its own, where vectors are wide. */
static bool run_block(const struct passage *passage)
{
    return VECTOR_BYTES > SMALLEST_VECTOR && passage->vectors == BLOCK_VECTORS
               ? run_ops(passage, BLOCK_VECTORS)
               : run_ops(passage, passage->vectors);
}

INLINE bool has_result(const struct passage *passage, size_t result)
{
    return passage->scratch->live_in[passage->program->results[result]] == passage->scratch->block;
}

INLINE const vec *result_of(const struct passage *passage, size_t result)
{
    const size_t index = passage->program->results[result];
    return result_in(passage->scratch, index, passage->program->ops[index].slot);
}

/* Lets the next block go on from this one, whose symbols fill its vectors. */
INLINE void carry_on(struct passage *passage)
{
    memcpy(passage->scratch->previous, passage->block.symbols + passage->block.count - 64, 64);
    passage->is_first = false;
    passage->has_history = true;
}

#endif
