#include "engine/order/guards.h"

#include <string.h>

#include "engine/text/set_bytes.h"

/* A guard as a bit set. */
struct beginnings {
    uint64_t bits[AT_END / 64 + 1];
};

struct set_facts {
    struct beginnings firsts;
    struct beginnings members; /* of one byte */
    struct byte_set bytes;
    uint32_t guard;
};

struct guarding {
    struct arena *work;
    struct order *order;
    struct set_facts *sets;
    struct dictionary numbers;
    LIST(const struct beginnings *) guards;
    bool *anchored; /* by instruction */
};

static const struct beginnings anything = {{UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX, 1}};
static const struct beginnings only_the_end = {{[AT_END / 64] = 1}};

static uint32_t add_guard(struct guarding *g, struct beginnings beginnings)
{
    const uint32_t number = (uint32_t)g->guards.count;
    const struct beginnings *kept = emtb_arena_copy(g->work, &beginnings, 1, sizeof beginnings);
    emtb_dictionary_add(g->work, &g->numbers, kept, sizeof *kept, number);
    PUSH(g->work, g->guards, kept);
    return number;
}

static uint32_t number_guard(struct guarding *g, struct beginnings beginnings)
{
    uint32_t number = 0;
    return emtb_dictionary_find(&g->numbers, &beginnings, sizeof beginnings, &number)
               ? number
               : add_guard(g, beginnings);
}

static struct set_facts facts_of_set(struct charset set, bool utf8)
{
    const struct set_bytes bytes = emtb_set_bytes(set, utf8);
    struct set_facts facts = {.bytes = bytes.all};
    memcpy(facts.firsts.bits, bytes.first.bits, sizeof bytes.first.bits);
    memcpy(facts.members.bits, bytes.single.bits, sizeof bytes.single.bits);
    return facts;
}

static const struct beginnings *beginnings_at(const struct guarding *g, uint32_t pc)
{
    return g->guards.items[g->order->instructions[pc].guard];
}

/* A test holds only before the bytes of may_hold, and always before those of must_hold. */
static uint32_t guard_of_test(struct guarding *g, const struct instruction *test,
                              const struct beginnings *may_hold, const struct beginnings *must_hold)
{
    struct beginnings either;
    for (size_t w = 0; w < COUNT_OF(either.bits); w++)
        either.bits[w] = (beginnings_at(g, test->next)->bits[w] & may_hold->bits[w]) |
                         (beginnings_at(g, test->other)->bits[w] & ~must_hold->bits[w]);
    return number_guard(g, either);
}

static uint32_t guard_of_instruction(struct guarding *g, const struct instruction *instruction)
{
    const struct beginnings *nothing = g->guards.items[NOTHING];
    struct beginnings may_hold = anything;
    switch ((enum instruction_kind)instruction->kind) {
    case DO_FAIL:
        return NOTHING;
    case DO_READ:
        return g->sets[instruction->value].guard;
    case DO_SAVE:
    case DO_COMMIT:
        return g->order->instructions[instruction->next].guard;
    case DO_FORK:
        break;
    case DO_WHEN:
        if (!(instruction->value & ~(uint32_t)AT_LINE_END))
            may_hold = only_the_end;
        break;
    case DO_END:
        may_hold = only_the_end;
        bit_set(may_hold.bits, '\n');
        break;
    case DO_PEEK:
        if (instruction->behind)
            break;
        return guard_of_test(g, instruction, &g->sets[instruction->value].firsts,
                             &g->sets[instruction->value].members);
    case DO_LOOK:
        if (!g->order->inner[instruction->value].behind)
            may_hold = *beginnings_at(g, g->order->inner[instruction->value].entry);
        break;
    default:
        return ANYTHING;
    }
    return guard_of_test(g, instruction, &may_hold, nothing);
}

static bool is_anchored(const struct guarding *g, const struct instruction *instruction)
{
    if (instruction->kind == DO_FAIL || instruction->kind == DO_ACCEPT ||
        instruction->kind == DO_READ || instruction->kind == DO_JUMP)
        return instruction->kind == DO_FAIL;
    const bool at_start =
        instruction->kind == DO_WHEN && !(instruction->value & ~(uint32_t)AT_LINE_START);
    return (at_start || g->anchored[instruction->next]) && g->anchored[instruction->other];
}

static void finish_body(const struct guarding *g, struct body *body)
{
    body->anchored = g->anchored[body->entry];
    for (uint32_t pc = body->instructions.first; pc < body->instructions.end; pc++) {
        struct instruction *read = &g->order->instructions[pc];
        if (read->kind == DO_ATOMIC)
            add_bytes(&body->read, g->order->inner[read->value].read);
        if (read->kind == DO_REFERENCE)
            memset(&body->read, UINT8_MAX, sizeof body->read);
        if (read->kind != DO_READ)
            continue;
        const struct set_facts *facts = &g->sets[read->value];
        add_bytes(&body->read, facts->bytes);
        uint64_t both = 0;
        for (size_t w = 0; w < BYTE_COUNT / 64; w++)
            both |= facts->firsts.bits[w] & beginnings_at(g, read->next)->bits[w];
        read->settles = both == 0;
    }
}

void emtb_add_guards(struct arena *arena, struct arena *work, struct order *order,
                     const struct tree *tree)
{
    struct guarding g = {work, order, NEW(work, struct set_facts, tree->sets.count),
                         .anchored = NEW(work, bool, order->instruction_count)};
    add_guard(&g, (struct beginnings){0});
    add_guard(&g, anything);
    for (size_t s = 0; s < tree->sets.count; s++) {
        g.sets[s] = facts_of_set(tree->sets.items[s], tree->utf8);
        g.sets[s].guard = number_guard(&g, g.sets[s].firsts);
    }
    for (size_t pc = 0; pc < order->instruction_count; pc++) {
        order->instructions[pc].guard = guard_of_instruction(&g, &order->instructions[pc]);
        g.anchored[pc] = is_anchored(&g, &order->instructions[pc]);
    }
    for (size_t b = 0; b < order->inner_count; b++)
        finish_body(&g, &order->inner[b]);
    for (size_t r = 0; r < order->rule_count; r++)
        finish_body(&g, &order->rules[r]);
    finish_body(&g, &order->shared);

    struct byte_guard *guards = NEW(arena, struct byte_guard, g.guards.count);
    for (size_t n = 0; n < g.guards.count; n++)
        for (size_t w = 0; w < COUNT_OF(anything.bits); w++)
            for (uint64_t rest = g.guards.items[n]->bits[w]; rest; rest &= rest - 1)
                guards[n].allows[64 * w + lowest_bit(rest)] = true;
    order->guards = guards;
}
