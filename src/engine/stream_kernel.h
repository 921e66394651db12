/* The stream kernel: the word kernel's recurrence transposed, with one bit for each character of a
 * block of text. A position's stream marks the places reached by reading it:
 *
 *     stream[p] = (OR of its predecessors' streams & class[p]) << 1.
 *
 * An operation runs only when an operand has a bit set or something was carried from the block
 * before, so a selective pattern costs its first few positions. A loop runs until nothing changes;
 * if that takes too long the kernel gives up, and the word kernel takes those lines. Include after
 * a vector_<isa>.h. */
#ifndef EMTB_ENGINE_STREAM_KERNEL_H
#define EMTB_ENGINE_STREAM_KERNEL_H

#include "engine/stream_sources.h"

/* Each of these fills out, replaces *carry with what the next block needs (0 if nothing), and
 * returns the OR of the result's vectors. */

INLINE vec run_step(vec *out, const vec *a, const vec *b, const vec *class, size_t vectors,
                    uint64_t *carry)
{
    vec below = vec_all(*carry);
    vec any = {0};
#pragma GCC unroll 8
    for (size_t v = 0; v < vectors; v++) {
        const vec read = (a[v] | b[v]) & class[v];
        any |= out[v] = vec_shift_up(below, read, 1);
        below = read;
    }
    *carry = top_word(below) & bit_at(63);
    return any;
}

INLINE vec run_leap(vec *out, const vec *a, const vec *run, unsigned amount, size_t vectors,
                    uint64_t *carry)
{
    vec below = vec_all(*carry);
    vec any = {0};
#pragma GCC unroll 8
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

INLINE vec run_star(vec *out, const vec *a, const vec *class, size_t vectors, uint64_t *carry)
{
    unsigned rippling = (unsigned)*carry;
    vec any = {0};
#pragma GCC unroll 8
    for (size_t v = 0; v < vectors; v++)
        any |= out[v] = pass_over(a[v], class[v], &rippling);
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

INLINE vec run_and(vec *out, const vec *a, const vec *b, size_t vectors)
{
    vec any = {0};
#pragma GCC unroll 8
    for (size_t v = 0; v < vectors; v++)
        any |= out[v] = a[v] & b[v];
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
    return run_and(out, out, b, vectors);
}

/* Returns only what is not in known, which may be out itself. */
INLINE vec run_or(vec *out, const vec *a, const vec *b, const vec *known, size_t vectors)
{
    vec any = {0};
#pragma GCC unroll 8
    for (size_t v = 0; v < vectors; v++) {
        const vec x = a[v] | b[v];
        any |= x & ~known[v];
        out[v] = x;
    }
    return any;
}

INLINE bool is_live(const struct stream_scratch *scratch, size_t index)
{
    return scratch->op_states[index].live_in == scratch->block;
}

INLINE const vec *result_of(const struct sweep *sweep, size_t index)
{
    const struct stream_scratch *scratch = sweep->scratch;
    return vectors_of(
        &scratch->slots[is_live(scratch, index) ? sweep->program->ops[index].slot : NOWHERE]);
}

/* Returns whether there is something new for its readers. */
INLINE bool run_op(const struct sweep *sweep, size_t index, size_t vectors, uint64_t *carry)
{
    struct stream_scratch *scratch = sweep->scratch;
    const struct op *op = &sweep->program->ops[index];
    vec *out = vectors_of(&scratch->slots[op->slot]);
    const vec *a = result_of(sweep, op->a);
    switch (op->kind) {
    case OP_STEP: {
        /* A carry alone needs no class. */
        const vec *class = is_live(scratch, op->a) ? source_stream(sweep, op->source) : a;
        return vec_any(run_step(out, a, a, class, vectors, carry));
    }
    case OP_STEP_EITHER:
        return vec_any(run_step(out, a, result_of(sweep, op->b), source_stream(sweep, op->source),
                                vectors, carry));
    case OP_LEAP:
        return vec_any(
            run_leap(out, a, source_stream(sweep, op->source), op->amount, vectors, carry));
    case OP_STAR:
        scratch->work += PASS_COST;
        return vec_any(run_star(out, a, source_stream(sweep, op->source), vectors, carry));
    case OP_WITHIN:
        scratch->work += PASS_COST * (highest_bit(op->amount) + 1);
        return vec_any(run_within(out, a, result_of(sweep, op->b), op->amount, vectors, carry));
    case OP_WHERE:
        return vec_any(run_and(out, a, source_stream(sweep, op->source), vectors));
    case OP_EITHER:
        return vec_any(run_or(out, a, result_of(sweep, op->b), result_of(sweep, index), vectors));
    case OP_CONSTANT:
        break;
    }
    return false;
}

/* Makes an operation's readers due, and returns the lower of w and their lowest word. */
INLINE size_t wake_readers(const struct sweep *sweep, size_t index, size_t w)
{
    const struct stream_program *program = sweep->program;
    sweep->scratch->op_states[index].live_in = sweep->scratch->block;
    for (size_t r = program->ops[index].first_reader; r < program->ops[index + 1].first_reader;
         r++) {
        bit_set(sweep->scratch->due, program->readers[r]);
        w = smaller(w, program->readers[r] / 64);
    }
    return w;
}

/* Always running the first operation that is due settles each loop before what follows it. Returns
 * false if the block is over budget. */
INLINE bool run_ops(const struct sweep *sweep, size_t vectors)
{
    struct stream_scratch *scratch = sweep->scratch;
    const size_t words = words_for(sweep->program->op_count);
    for (size_t w = 0; w < words; w++) {
        scratch->due[w] = sweep->is_first ? 0 : scratch->carried[w];
        scratch->carried[w] = 0;
    }
    size_t ran = 0;
    for (size_t w = wake_readers(sweep, EVERYWHERE, 0); w < words;) {
        if (scratch->due[w] == 0) {
            w++;
            continue;
        }
        const size_t index = 64 * w + lowest_bit(scratch->due[w]);
        scratch->due[w] &= scratch->due[w] - 1;
        if (++ran > sweep->program->op_budget)
            break;

        struct op_state *state = &scratch->op_states[index];
        if (state->ran_in != scratch->block) {
            state->carry_in = state->ran_in + 1 == scratch->block ? state->carry_out : 0;
            state->ran_in = scratch->block;
        }
        uint64_t carry = state->carry_in;
        const bool has_news = run_op(sweep, index, vectors, &carry);
        state->carry_out = carry;
        scratch->carried[w] |= (uint64_t)(carry != 0) << index % 64;
        if (has_news)
            w = wake_readers(sweep, index, w);
    }
    scratch->work += ran * PASS_COST;
    return ran <= sweep->program->op_budget;
}

static bool run_block(const struct sweep *sweep)
{
    return sweep->vectors == BLOCK_VECTORS ? run_ops(sweep, BLOCK_VECTORS)
                                           : run_ops(sweep, sweep->vectors);
}

/* Carries each match to the end of its line. Only the first places of the block are real. */
static void find_line_ends(const struct sweep *sweep, size_t places, unsigned *open_line)
{
    const vec *matches = result_of(sweep, sweep->program->matches);
    const vec *edges = source_stream(sweep, EDGE_SOURCE);
    struct bit_stream *ends = &sweep->scratch->line_ends;
    unsigned carry = *open_line;
    for (size_t v = 0, vectors = sweep->vectors; v < vectors; v++)
        vectors_of(ends)[v] = pass_over(matches[v], ~edges[v], &carry) & edges[v];
    for (size_t w = places / 64; w < sweep->vectors * VECTOR_WORDS; w++)
        ends->words[w] &= places_before(places, w);
    *open_line = carry;
    sweep->scratch->work += 2 * (uint64_t)PASS_COST;
}

static bool report_line_ends(const struct sweep *sweep, struct scan *scan, size_t offset)
{
    const uint64_t *ends = sweep->scratch->line_ends.words;
    const size_t words = sweep->vectors * VECTOR_WORDS;
    size_t count = 0;
    uint64_t occupied = 0;
    if (!scan->report) {
#pragma GCC unroll 8
        for (size_t w = 0; w < words; w++)
            count += count_bits(ends[w]);
        scan->count += count;
        return true;
    }
    for (size_t w = 0; w < words; w++)
        occupied |= (uint64_t)(ends[w] != 0) << w;
    for (struct locator locator = {0}; occupied; occupied &= occupied - 1) {
        const size_t w = lowest_bit(occupied);
        for (uint64_t rest = ends[w]; rest; rest &= rest - 1)
            if (!report_line(scan, offset + locate(sweep->scratch, &sweep->block, &locator,
                                                   64 * w + lowest_bit(rest))))
                return false;
    }
    return true;
}

static enum scan_outcome stream_scan(const struct stream_program *program,
                                     struct stream_scratch *scratch, struct scan *scan, size_t *at,
                                     size_t to)
{
    struct sweep sweep = {program, scratch, .is_subject = scan->is_subject, .is_first = true};
    const bool unterminated = scan->is_subject || scan->text[to - 1] != program->terminator;
    const bool drops_cr = program->drops_cr && !scan->is_subject;
    while (*at < to || (unterminated && !sweep.is_first)) {
        /* Skipping a number cuts off the carries. */
        scratch->block += sweep.is_first ? 2 : 1;
        sweep.block = next_block(program, scratch, scan->text + *at, to - *at, drops_cr);
        sweep.vectors = vectors_for(sweep.block.count);
        if (!sweep.block.symbols || !run_block(&sweep))
            return SCAN_GAVE_UP;

        unsigned open_line = 0;
        if (is_live(scratch, program->matches)) {
            find_line_ends(&sweep, sweep.block.count + unterminated, &open_line);
            if (!report_line_ends(&sweep, scan, *at))
                return SCAN_STOPPED;
        }
        *at += sweep.block.bytes;
        if (sweep.block.count < BLOCK)
            break;
        /* The rest of a line that has matched need not be searched. */
        sweep.is_first = open_line;
        if (open_line) {
            const size_t end = line_end(scan, *at);
            if (!report_line(scan, end))
                return SCAN_STOPPED;
            *at = after_line(scan, end);
        }
        memcpy(scratch->previous, sweep.block.symbols + BLOCK - 64, 64);
    }
    return SCAN_DONE;
}

#endif
