#include "engine/stream/builder.h"

#include <string.h>

enum {
    MIN_LEAP = 4,          /* a shorter run is cheaper read step by step */
    MAX_TWINS_TRIED = 256, /* keeps the search for an equal operation linear */
    NARROW_BUDGET = 6 * BLOCK,
    WIDE_BUDGET = 40 * BLOCK,
    BUDGET_PER_OP = 8 * OP_COST
};

uint32_t emtb_add_source(struct builder *b, struct source source)
{
    PUSH(b->work, b->sources, source);
    PUSH(b->work, b->next_run, 0);
    return (uint32_t)b->sources.count - 1;
}

uint32_t emtb_add_class(struct builder *b, enum source_kind kind, struct byte_set members,
                        bool has_terminator)
{
    return emtb_add_source(b, (struct source){kind, emtb_byte_class(b->arena, members),
                                              .has_terminator = has_terminator});
}

uint32_t emtb_class_source(struct builder *b, size_t set)
{
    if (b->class_of_set[set])
        return b->class_of_set[set];
    const struct alphabet *alphabet = &b->program->symbols->alphabet;
    const uint64_t *symbols = symbols_of_set(alphabet, set);
    struct byte_set members = {0};
    for (size_t w = 0; w < alphabet->set_words; w++) {
        if (w < COUNT_OF(members.bits))
            members.bits[w] = symbols[w];
        b->program->decodes |= alphabet->utf8 && w >= ASCII_COUNT / 64 && symbols[w];
    }
    /* Bytes that stand for no symbol may as well be members, if that makes the class simpler. */
    size_t missing = ASCII_COUNT;
    while (missing < smaller(alphabet->symbol_count, BYTE_COUNT) && bit_test(members.bits, missing))
        missing++;
    if (missing == alphabet->symbol_count)
        members.bits[2] = members.bits[3] = UINT64_MAX;
    b->sees_cr |= bit_test(symbols, '\r');
    bit_clear(members.bits, b->program->terminator);
    return b->class_of_set[set] =
               emtb_add_class(b, SOURCE_CLASS, members, bit_test(symbols, b->program->terminator));
}

static uint32_t run_source(struct builder *b, uint32_t class, uint32_t length)
{
    for (uint32_t run = b->next_run.items[class]; run; run = b->next_run.items[run])
        if (b->sources.items[run].length == length)
            return run;
    const uint32_t run =
        emtb_add_source(b, (struct source){SOURCE_RUN, .inner = class, .length = length});
    b->next_run.items[run] = b->next_run.items[class];
    return b->next_run.items[class] = run;
}

static uint32_t condition_source(struct builder *b, condition when)
{
    if (b->source_of_condition[when])
        return b->source_of_condition[when];
    const bool words = tells_apart(when, SIDE_WORD, SIDE_OTHER);
    const uint32_t inner = words ? emtb_class_source(b, b->word_set) : 0;
    b->sees_cr |= tells_apart(when, SIDE_EDGE, SIDE_OTHER);
    return b->source_of_condition[when] =
               emtb_add_source(b, (struct source){SOURCE_CONDITION, .inner = inner, .when = when});
}

uint32_t emtb_add_op(struct builder *b, struct op op)
{
    PUSH(b->work, b->ops, op);
    PUSH(b->work, b->twins, (struct twins){0});
    return (uint32_t)b->ops.count - 1;
}

/* Sharing equal operations makes alternatives with a common beginning cost it once. */
static uint32_t emit(struct builder *b, struct op op)
{
    if (op.a == NOWHERE)
        return NOWHERE;
    uint32_t twin = b->twins.items[op.a].first_reader;
    for (size_t tried = 0; twin && tried < MAX_TWINS_TRIED; tried++) {
        if (memcmp(&b->ops.items[twin], &op, sizeof op) == 0)
            return twin;
        twin = b->twins.items[twin].next;
    }
    const uint32_t added = emtb_add_op(b, op);
    b->twins.items[added].next = b->twins.items[op.a].first_reader;
    return b->twins.items[op.a].first_reader = added;
}

uint32_t emtb_op_either(struct builder *b, uint32_t one, uint32_t other)
{
    if (one == other || one == EVERYWHERE || other == NOWHERE)
        return one;
    if (other == EVERYWHERE || one == NOWHERE)
        return other;
    return emit(b, (struct op){OP_EITHER, one, .b = other});
}

uint32_t emtb_op_both(struct builder *b, uint32_t one, uint32_t other, bool negated)
{
    if (one == EVERYWHERE && !negated)
        return other;
    return emit(b, (struct op){OP_BOTH, one, other, .amount = negated});
}

uint32_t emtb_op_where(struct builder *b, uint32_t from, condition when)
{
    if (when == NEVER || from == NOWHERE)
        return NOWHERE;
    if (when == ALWAYS)
        return from;
    return emit(b, (struct op){OP_WHERE, from, .sources = {condition_source(b, when)}});
}

static uint32_t read_one(struct builder *b, uint32_t from, uint32_t class)
{
    const struct op before = b->ops.items[from];
    /* The head of a loop has no b yet. */
    if (before.kind == OP_EITHER && before.b != NOWHERE && before.b < from)
        return emit(b, (struct op){OP_STEPS, before.a, before.b, 1, .sources = {class}});
    return emit(b, (struct op){OP_STEPS, from, .amount = 1, .sources = {class}});
}

static uint32_t read_exactly(struct builder *b, uint32_t from, uint32_t class, uint32_t count)
{
    for (; count >= MIN_LEAP; count -= b->ops.items[from].amount) {
        const uint32_t amount = (uint32_t)smaller(count, MAX_SHIFT);
        if (from == NOWHERE)
            return NOWHERE;
        from = emit(b, (struct op){OP_LEAP, from, .sources = {run_source(b, class, amount)},
                                   .amount = amount});
    }
    for (; count > 0; count--)
        from = read_one(b, from, class);
    return from;
}

/* Of all the places that a run could have begun, the nearest serves best, so "at most count" is
 * "any number" and "not too far". */
static uint32_t read_up_to(struct builder *b, uint32_t from, uint32_t class, uint32_t count)
{
    if (count <= 2) {
        uint32_t reached = from;
        for (; count > 0; count--)
            reached = emtb_op_either(b, from, read_one(b, reached, class));
        return reached;
    }
    const uint32_t star = emit(b, (struct op){OP_STAR, from, .sources = {class}});
    return count == UNBOUNDED ? star : emit(b, (struct op){OP_WITHIN, from, star, .amount = count});
}

uint32_t emtb_op_repeat(struct builder *b, uint32_t from, size_t set, uint32_t min, uint32_t max)
{
    /* Where a run may begin anywhere, a longer one ends nowhere that the shortest does not. */
    if (from == NOWHERE || (from == EVERYWHERE && min == 0))
        return from;
    const uint32_t class = emtb_class_source(b, set);
    const uint32_t least = read_exactly(b, from, class, min);
    return from == EVERYWHERE ? least
                              : read_up_to(b, least, class, max == UNBOUNDED ? max : max - min);
}

/* An empty match could fall between the bytes of a character, or between CR and LF. */
static void decide_decoding(struct builder *b, condition null, bool crlf)
{
    struct stream_program *program = b->program;
    const bool anywhere = holds(null, context_of(SIDE_OTHER, SIDE_OTHER));
    program->decodes |= program->symbols->alphabet.utf8 && anywhere;
    program->drops_cr = crlf && (b->sees_cr || anywhere);

    /* With 127 in it, the class is the same whether or not high bytes are read as 127. */
    struct byte_set trouble = {0};
    if (program->decodes)
        trouble = (struct byte_set){{0, bit_at(MAX_ASCII), UINT64_MAX, UINT64_MAX}};
    if (program->drops_cr)
        bit_set(trouble.bits, '\r');
    if ((program->decodes || program->drops_cr) && !program->is_backward)
        program->trouble = emtb_add_class(b, SOURCE_CLASS, trouble, false);
}

static void add_to_group(struct stream_program *program, uint32_t index, size_t *grouped)
{
    struct source *source = &program->sources[index];
    source->group = (uint32_t)((*grouped)++ / GROUP_SIZE);
    struct class_group *group = &program->groups[source->group];
    for (size_t c = 0; c < GROUP_SIZE && group->count == 0; c++)
        group->sources[c] = (uint32_t)program->source_count;
    for (size_t byte = 0; byte < 256; byte++)
        group->table[byte] |= (uint8_t)(source->class->table[byte] >> (7 - group->count));
    group->has_high |= source->class->has_high || source->class->table[MAX_ASCII];
    group->sources[group->count++] = index;
}

static void group_classes(struct arena *arena, struct stream_program *program)
{
    program->groups = NEW(arena, struct class_group, program->source_count / GROUP_SIZE + 1);
    size_t grouped = 0;
    if (program->trouble)
        add_to_group(program, program->trouble, &grouped);
    for (uint32_t s = 0; s < program->source_count; s++)
        if (program->sources[s].class && (s != program->trouble || s == EDGE_SOURCE))
            add_to_group(program, s, &grouped);
}

struct builder *emtb_start_program(struct arena *arena, struct arena *work, size_t set_count,
                                   const struct symbols *symbols, uint8_t terminator)
{
    struct builder *b = NEW(work, struct builder, 1);
    b->arena = arena;
    b->work = work;
    b->program = NEW(arena, struct stream_program, 1);
    b->program->symbols = symbols;
    b->program->terminator = terminator;
    b->word_set = set_count;
    b->class_of_set = NEW(work, uint32_t, set_count + 1);
    struct byte_set edge = {0};
    bit_set(edge.bits, terminator);
    emtb_add_class(b, SOURCE_EDGE, edge, false);
    emtb_add_op(b, (struct op){.kind = OP_CONSTANT});
    emtb_add_op(b, (struct op){.kind = OP_CONSTANT});
    return b;
}

const struct stream_program *emtb_finish_program(struct builder *b, const uint32_t *results,
                                                 size_t result_count, condition null, bool crlf)
{
    struct stream_program *program = b->program;
    program->results = emtb_arena_copy(b->arena, results, result_count, sizeof *results);
    program->result_count = result_count;
    emtb_lay_out_ops(b->arena, b->work, b->ops, program);
    decide_decoding(b, null, crlf);
    program->source_count = b->sources.count;
    program->sources = KEEP(b->arena, b->sources);
    group_classes(b->arena, program);
    program->budget =
        BUDGET_PER_OP * (uint64_t)program->op_count + (b->is_wide ? WIDE_BUDGET : NARROW_BUDGET);
    return program;
}
