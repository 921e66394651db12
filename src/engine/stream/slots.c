#include "engine/stream/slots.h"

/* How often each operation is read by those that the results depend on. */
static uint32_t *count_reads(struct arena *work, op_list ops, const struct stream_program *program)
{
    uint32_t *reads = NEW(work, uint32_t, ops.count);
    uint32_t *stack = NEW(work, uint32_t, ops.count);
    size_t depth = 0;
    reads[NOWHERE] = reads[EVERYWHERE] = 1;
    for (size_t r = 0; r < program->result_count; r++)
        if (reads[program->results[r]]++ == 0)
            stack[depth++] = program->results[r];
    while (depth > 0) {
        const struct op *op = &ops.items[stack[--depth]];
        const uint32_t operands[] = {op->a, op->b};
        for (size_t i = 0; i < COUNT_OF(operands); i++)
            if (reads[operands[i]]++ == 0)
                stack[depth++] = operands[i];
    }
    return reads;
}

/* Steps whose results nothing else reads need not go through memory. The longer operation stands
 * where the later one did. */
static void fuse_steps(op_list ops, uint32_t *reads)
{
    for (size_t i = 0; i < ops.count; i++) {
        struct op *op = &ops.items[i];
        struct op before = ops.items[op->a];
        if (reads[i] > 0 && op->kind == OP_STEPS && op->b == NOWHERE && before.kind == OP_STEPS &&
            before.amount < MAX_STEPS && reads[op->a] == 1) {
            reads[op->a] = 0;
            before.sources[before.amount++] = op->sources[0];
            *op = before;
        }
    }
}

static void keep_needed(struct arena *arena, struct arena *work, op_list ops,
                        struct stream_program *program)
{
    uint32_t *needed = count_reads(work, ops, program);
    fuse_steps(ops, needed);
    uint32_t *renumbered = NEW(work, uint32_t, ops.count);
    for (size_t i = 0; i < ops.count; i++)
        if (needed[i])
            renumbered[i] = (uint32_t)program->op_count++;
    program->ops = NEW(arena, struct op, program->op_count + 1);
    for (size_t i = 0; i < ops.count; i++) {
        if (needed[i]) {
            struct op *op = &program->ops[renumbered[i]];
            *op = ops.items[i];
            op->a = renumbered[op->a];
            op->b = renumbered[op->b];
        }
    }
    for (size_t r = 0; r < program->result_count; r++)
        program->results[r] = renumbered[program->results[r]];
}

static void list_readers(struct arena *arena, struct stream_program *program)
{
    struct op *ops = program->ops;
    for (size_t i = 0; i < program->op_count; i++) {
        const uint32_t operands[] = {ops[i].a, ops[i].b};
        for (size_t k = 0; k < COUNT_OF(operands); k++) {
            if (operands[k] / 64 == i / 64)
                ops[operands[k]].near_readers |= bit_at(i);
            else
                ops[operands[k]].first_far_reader++;
        }
    }
    for (size_t i = 0; i < program->op_count; i++)
        ops[i + 1].first_far_reader += ops[i].first_far_reader;
    program->far_readers = NEW(arena, uint32_t, ops[program->op_count].first_far_reader);
    for (uint32_t i = (uint32_t)program->op_count; i-- > 0;) {
        const uint32_t operands[] = {ops[i].a, ops[i].b};
        for (size_t k = 0; k < COUNT_OF(operands); k++)
            if (operands[k] / 64 != i / 64)
                program->far_readers[--ops[operands[k]].first_far_reader] = i;
    }
}

/* For each result, the operation after which nothing reads it. An operation in a loop may run
 * again, and reads its operands again, until the outermost loop around it is done. */
static uint32_t *find_last_uses(struct arena *work, const struct stream_program *program)
{
    uint32_t *last_use = NEW(work, uint32_t, program->op_count);
    uint32_t *done_after = NEW(work, uint32_t, program->op_count);
    for (size_t start = 0, end = 0; start < program->op_count; start = ++end) {
        for (size_t i = start; i <= end; i++)
            end = larger(end, program->ops[i].b);
        for (size_t i = start; i <= end; i++)
            done_after[i] = (uint32_t)end;
    }
    for (size_t i = 0; i < program->op_count; i++)
        last_use[program->ops[i].a] = last_use[program->ops[i].b] = done_after[i];
    for (size_t r = 0; r < program->result_count; r++)
        last_use[program->results[r]] = (uint32_t)program->op_count;
    return last_use;
}

static void assign_slots(struct arena *work, struct stream_program *program)
{
    const uint32_t *last_use = find_last_uses(work, program);
    uint32_t *first_freed = NEW(work, uint32_t, program->op_count);
    uint32_t *next_freed = NEW(work, uint32_t, program->op_count);
    uint32_t *free_slots = NEW(work, uint32_t, program->op_count);
    size_t free_count = 0;
    for (uint32_t i = 0; i < program->op_count; i++) {
        program->ops[i].slot =
            free_count > 0 ? free_slots[--free_count] : (uint32_t)program->slot_count++;
        if (i > EVERYWHERE && last_use[i] < program->op_count) {
            next_freed[i] = first_freed[last_use[i]];
            first_freed[last_use[i]] = i;
        }
        for (uint32_t freed = first_freed[i]; freed; freed = next_freed[freed])
            free_slots[free_count++] = program->ops[freed].slot;
    }
}

static uint64_t passes_of(const struct op *op)
{
    if (op->kind == OP_STEPS)
        return op->amount - 1;
    if (op->kind == OP_WITHIN)
        return smaller(highest_bit(op->amount) + 1, 8);
    if (op->kind == OP_STRIDE)
        return 24;
    return op->kind == OP_STAR ? 2 : 0;
}

void emtb_lay_out_ops(struct arena *arena, struct arena *work, op_list ops,
                      struct stream_program *program)
{
    keep_needed(arena, work, ops, program);
    list_readers(arena, program);
    assign_slots(work, program);
    for (struct op *op = program->ops; op < program->ops + program->op_count; op++) {
        op->a_slot = program->ops[op->a].slot;
        op->b_slot = program->ops[op->b].slot;
        op->cost = OP_COST + PASS_COST * passes_of(op);
    }
}
