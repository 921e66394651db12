#include "engine/order/order.h"

#include "engine/order/columns.h"
#include "engine/order/guards.h"
#include "engine/order/threading.h"

static const size_t max_optional_memory = (size_t)96 << 20;

struct making {
    struct threading threading;
    struct order *order;
};

static void add_to_shared(struct body *shared, const struct body *rule, bool is_first)
{
    widen(&shared->instructions, rule->instructions);
    widen(&shared->positions, rule->positions);
    widen(&shared->inner, rule->inner);
    widen(&shared->groups, rule->groups);
    widen(&shared->optional_groups, rule->optional_groups);
    shared->looks |= rule->looks;
    shared->keeps |= rule->keeps;
    shared->characters =
        is_first ? rule->characters : lengths_of_either(shared->characters, rule->characters);
    shared->longest = larger(shared->longest, rule->longest);
}

/* Makes the bodies of the rules that are shared, or of the others. */
static void thread_rules(struct threading *t, struct body *rules, bool shared)
{
    const struct ordering *ordering = t->ordering;
    for (size_t r = 0; r < ordering->rule_count; r++) {
        if (!ordering->rules[r] || ordering->shared[r] != shared)
            continue;
        rules[r].inner.first = (uint32_t)t->inner.count;
        emtb_thread_inner(t, ordering->rules[r]);
        rules[r].inner.end = (uint32_t)t->inner.count;
    }
    for (size_t r = 0; r < ordering->rule_count; r++)
        if (ordering->rules[r] && ordering->shared[r] == shared)
            rules[r] = emtb_thread(t, ordering->rules[r], rules[r].inner, (uint32_t)r, true);
}

static void share_rules(struct threading *t, struct order *order)
{
    LIST(uint32_t) entries = {0};
    for (size_t r = 0; r < order->rule_count; r++) {
        if (t->ordering->shared[r]) {
            add_to_shared(&order->shared, &order->rules[r], entries.count == 0);
            PUSH(t->work, entries, order->rules[r].entry);
        }
    }
    order->shared.entry = emtb_fork_all(t, entries.items, entries.count);
    if (entries.count > 0)
        order->shared.instructions.end = (uint32_t)t->instructions.count;
}

static void thread_all(void *context)
{
    struct making *making = context;
    struct threading *t = &making->threading;
    const struct ordering *ordering = t->ordering;
    bool *reads = NEW(t->work, bool, ordering->tree->node_count);
    size_t nodes = 1;
    for (size_t r = 0; r < ordering->rule_count; r++) {
        if (ordering->rules[r]) {
            nodes += smaller(emtb_extent(ordering->rules[r], reads).nodes, 64);
            t->commits |= emtb_holds_kind(ordering->rules[r], NODE_REFERENCE);
        }
    }
    t->reads = reads;
    t->inner_of = NEW(t->work, uint32_t, ordering->tree->node_count);
    /* Growing by doubling would leave as much again behind in the arena. */
    t->instructions.items = emtb_arena_reserve(t->work, NULL, &t->instructions.capacity,
                                               nodes + nodes / 8, sizeof(struct instruction));
    PUSH(t->work, t->instructions, (struct instruction){.kind = DO_FAIL});
    thread_rules(t, making->order->rules, true);
    share_rules(t, making->order);
    thread_rules(t, making->order->rules, false);
}

struct keeping {
    struct arena *arena;
    const struct making *making;
};

static void keep_instructions(void *context)
{
    const struct keeping *keeping = context;
    const struct threading *t = &keeping->making->threading;
    struct order *order = keeping->making->order;
    order->instructions = KEEP(keeping->arena, t->instructions);
    order->instruction_count = t->instructions.count;
    order->inner = KEEP(keeping->arena, t->inner);
    order->inner_count = t->inner.count;
    order->has_end = t->has_end;
}

/* Threading has arenas of its own, so that its limit can be met and survived. */
static bool thread_and_keep(struct arena *arena, const struct arena *work, struct order *order,
                            const struct ordering *ordering)
{
    struct failure failure;
    struct failure *outer = arena->failure;
    struct arena lists = {&failure, ordering->optional ? max_optional_memory : work->limit,
                          .limit_name = work->limit_name};
    struct arena brief = lists;
    struct making making = {{ordering, .work = &lists, .brief = &brief}, order};
    emtb_status status = emtb_attempt(&failure, thread_all, &making);
    const bool too_large = status == EMTB_ERROR_LIMIT && ordering->optional;
    if (status == EMTB_OK) {
        arena->failure = &failure;
        status = emtb_attempt(&failure, keep_instructions, &(struct keeping){arena, &making});
        arena->failure = outer;
    }
    emtb_arena_free(&lists);
    emtb_arena_free(&brief);
    if (status != EMTB_OK && !too_large)
        emtb_fail(outer, status, 0, "%s", failure.error.message);
    return !too_large;
}

static size_t width_of(const struct body *body)
{
    return body->positions.end - body->positions.first;
}

const struct order *emtb_order(struct arena *arena, struct arena *work,
                               const struct ordering *ordering)
{
    struct order *order = NEW(arena, struct order, 1);
    *order = (struct order){
        .symbols = ordering->symbols,
        .rules = NEW(arena, struct body, ordering->rule_count),
        .rule_count = ordering->rule_count,
        .group_count = ordering->tree->group_count,
        .set_count = ordering->tree->sets.count,
        .first_wins = ordering->options->dialect == EMTB_DIALECT_PERL,
    };
    if (!thread_and_keep(arena, work, order, ordering))
        return NULL;
    order->widest = width_of(&order->shared);
    for (size_t r = 0; r < order->rule_count; r++)
        order->widest = larger(order->widest, width_of(&order->rules[r]));
    emtb_add_guards(arena, work, order, ordering->tree);
    order->columns = emtb_columns(arena, work, order);
    return order;
}
