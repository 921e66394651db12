/* Each copy of a node is linked once, to where a path goes after reading something in it, and
 * entered as often as need be, each time with where a path goes after reading nothing in it. */
#include "engine/order/threading.h"

/* A node, once repeats are unrolled. */
struct copy {
    const struct node *node;
    struct copy *children;
    uint32_t child_count;
    uint32_t reader; /* its DO_READ, or the DO_JUMP by which its reading goes on */
    bool may_be_empty;
    bool plain;   /* Null says all about where it is empty */
    bool certain; /* every match of the rule passes it once */
    bool entered;
    uint32_t if_empty; /* as last entered, and with what result */
    uint32_t entry;
};

static uint32_t emit(struct threading *t, struct instruction instruction)
{
    PUSH(t->work, t->instructions, instruction);
    return (uint32_t)t->instructions.count - 1;
}

static uint32_t fork_two(struct threading *t, uint32_t first, uint32_t second)
{
    if (first == FAILED || first == second || second == FAILED)
        return first == FAILED ? second : first;
    return emit(t, (struct instruction){DO_FORK, .next = first, .other = second});
}

uint32_t emtb_fork_all(struct threading *t, const uint32_t *entries, size_t count)
{
    if (count <= 1)
        return count ? entries[0] : FAILED;
    const uint32_t first = emtb_fork_all(t, entries, count / 2);
    return fork_two(t, first, emtb_fork_all(t, entries + count / 2, count - count / 2));
}

static uint32_t once_more_or(struct threading *t, const struct node *repeat, uint32_t more,
                             uint32_t out)
{
    return repeat->lazy ? fork_two(t, out, more) : fork_two(t, more, out);
}

static uint32_t act(struct threading *t, enum instruction_kind kind, size_t value, uint32_t next)
{
    return next == FAILED ? FAILED
                          : emit(t, (struct instruction){(uint8_t)kind, .next = next,
                                                         .value = (uint32_t)value});
}

static uint32_t test(struct threading *t, struct instruction instruction, uint32_t if_so,
                     uint32_t if_not)
{
    instruction.next = if_so;
    instruction.other = if_not;
    return if_so == FAILED && if_not == FAILED ? FAILED : emit(t, instruction);
}

static uint32_t test_condition(struct threading *t, condition when, uint32_t if_so, uint32_t if_not)
{
    if (when == ALWAYS || when == NEVER)
        return when == ALWAYS ? if_so : if_not;
    return test(t, (struct instruction){DO_WHEN, .value = when}, if_so, if_not);
}

static uint32_t only_when(struct threading *t, condition when, uint32_t next)
{
    return test_condition(t, when, next, FAILED);
}

static uint32_t mark_group(struct threading *t, const struct copy *group, size_t side,
                           uint32_t next)
{
    const size_t number = group->node->group;
    if (t->commits)
        return side ? act(t, DO_COMMIT, number, next)
                    : act(t, DO_SAVE, pending_slot(t->ordering->tree->group_count, number), next);
    const uint32_t save = act(t, DO_SAVE, 2 * number + side, next);
    if (save != FAILED)
        t->instructions.items[save].certain = group->certain;
    return save;
}

static uint32_t open_group(struct threading *t, const struct copy *group, uint32_t next)
{
    return mark_group(t, group, 0, next);
}

static uint32_t close_group(struct threading *t, const struct copy *group, uint32_t next)
{
    return mark_group(t, group, 1, next);
}

/* ---- Lookaround ---- */

static bool needs_no_body(const struct node *node)
{
    return node->kind == NODE_SET || node->kind == NODE_ASSERTION || node->kind == NODE_END;
}

/* Each alternative of a lookbehind has a length of its own, so each is tested by itself. */
static bool is_tested_by_branch(const struct node *look)
{
    const struct node *child = look->children[0];
    bool all_simple = true;
    for (size_t k = 0; k < child->child_count; k++)
        all_simple &= needs_no_body(child->children[k]);
    return child->kind == NODE_UNION && (look->behind || all_simple);
}

static void add_inner(struct threading *t, const struct node *node, bool behind)
{
    struct number_range inner = {(uint32_t)t->inner.count, 0};
    emtb_thread_inner(t, node);
    inner.end = (uint32_t)t->inner.count;
    struct body body = emtb_thread(t, node, inner, 0, false);
    body.behind = behind;
    PUSH(t->work, t->inner, body);
}

void emtb_thread_inner(struct threading *t, const struct node *node)
{
    if (node->kind == NODE_REPEAT && node->max == 0)
        return;
    if (node->kind != NODE_LOOK && node->kind != NODE_ATOMIC) {
        for (size_t k = 0; k < node->child_count; k++)
            emtb_thread_inner(t, node->children[k]);
        return;
    }
    const bool is_look = node->kind == NODE_LOOK;
    const struct node *parent = is_look && is_tested_by_branch(node) ? node->children[0] : node;
    for (size_t k = 0; k < parent->child_count; k++) {
        if (is_look && needs_no_body(parent->children[k]))
            continue;
        add_inner(t, parent->children[k], is_look && node->behind);
        t->inner_of[(parent == node ? node : parent->children[k])->id] = (uint32_t)t->inner.count;
    }
}

static uint32_t use_inner(struct threading *t, const struct node *node)
{
    const uint32_t index = t->inner_of[node->id] - 1;
    const struct body *inner = &t->inner.items[index];
    widen(&t->body->groups, inner->groups);
    t->body->keeps |= inner->keeps;
    return index;
}

static uint32_t test_end(struct threading *t, uint32_t if_so, uint32_t if_not)
{
    t->has_end = true;
    return test(t, (struct instruction){.kind = DO_END}, if_so, if_not);
}

static uint32_t enter_look(struct threading *t, const struct node *look, uint32_t next)
{
    const struct node *parent = is_tested_by_branch(look) ? look->children[0] : look;
    const uint32_t if_so = look->negated ? FAILED : next;
    uint32_t rest = look->negated ? next : FAILED;
    for (size_t k = parent->child_count; k-- > 0;) {
        const struct node *branch = parent->children[k];
        if (branch->kind == NODE_ASSERTION) {
            rest = test_condition(t, branch->when, if_so, rest);
        } else if (branch->kind == NODE_END) {
            rest = test_end(t, if_so, rest);
        } else if (branch->kind == NODE_SET) {
            rest = test(t, (struct instruction){DO_PEEK, {look->behind}, .value = branch->set},
                        if_so, rest);
        } else {
            const uint32_t index = use_inner(t, parent == look ? look : branch);
            const struct number_range groups = t->inner.items[index].groups;
            const bool captures = !look->negated && groups.first < groups.end;
            t->body->looks = true;
            rest = test(t, (struct instruction){DO_LOOK, {captures}, .value = index}, if_so, rest);
        }
    }
    return rest;
}

/* ---- Unrolling ---- */

static uint32_t add_read(struct threading *t, uint32_t set, uint32_t min, uint32_t max, bool lazy)
{
    const struct instruction read = {DO_READ,
                                     {lazy},
                                     .min = (uint16_t)min,
                                     .max = max == UNBOUNDED ? NO_MAX : (uint16_t)max,
                                     .position = t->position_count,
                                     .value = set};
    t->position_count += positions_read(&read);
    return emit(t, read);
}

/* For the groups that have no copy here: those of an inner body, or repeated no times. */
static void note_optional_groups(struct body *body, const struct node *node)
{
    if (node->kind == NODE_GROUP)
        widen(&body->optional_groups, (struct number_range){node->group, node->group + 1});
    for (size_t k = 0; k < node->child_count; k++)
        note_optional_groups(body, node->children[k]);
}

static void unroll(struct threading *t, struct copy *copy, const struct node *node, bool certain)
{
    *copy = (struct copy){node, .may_be_empty = node->kind != NODE_SET,
                          .plain = node->kind <= NODE_GROUP, .certain = certain};
    size_t count = node->kind > NODE_GROUP ? 0 : node->child_count;
    if (node->kind == NODE_GROUP || node->kind == NODE_REFERENCE) {
        const struct number_range group = {node->group, node->group + 1};
        widen(&t->body->groups, group);
        if (!certain || t->commits)
            widen(&t->body->optional_groups, group);
    }
    if (node->kind == NODE_SET) {
        copy->reader = add_read(t, node->set, 1, 1, false);
    } else if (node->kind == NODE_REFERENCE || node->kind == NODE_ATOMIC) {
        copy->reader = emit(t, (struct instruction){.kind = DO_JUMP});
    } else if (node->kind == NODE_REPEAT) {
        const struct node *child = node->children[0];
        count = copies_of(node, t->reads[child->id]);
        if (child->kind == NODE_SET && count > 0) {
            copy->reader =
                add_read(t, child->set, node->min ? node->min : 1, node->max, node->lazy);
            copy->may_be_empty = node->min == 0;
            return;
        }
    }
    if (count == 0) {
        note_optional_groups(t->body, node);
        return;
    }

    copy->children = NEW(t->brief, struct copy, count);
    copy->child_count = (uint32_t)count;
    size_t empty = 0;
    for (size_t k = 0; k < count; k++) {
        unroll(t, &copy->children[k], node->children[node->kind == NODE_REPEAT ? 0 : k],
               certain && (node->kind == NODE_GROUP || is_plain_product(node)));
        empty += copy->children[k].may_be_empty;
        copy->plain &= copy->children[k].plain;
    }
    copy->may_be_empty = empty == count || (node->kind == NODE_UNION && empty > 0) ||
                         (node->kind == NODE_REPEAT && node->min == 0) || is_ranged(node);
}

/* ---- Tildes and bars ---- */

static uint32_t enter(struct threading *t, struct copy *copy, uint32_t if_empty);

static bool has_ranges(const struct copy *copy)
{
    return is_ranged(copy->node);
}

static const struct null_table *table_of(const struct threading *t, const struct copy *product)
{
    return t->ordering->nulls.tables[product->node->id];
}

static uint32_t read_something(struct threading *t, const struct copy *copy, uint32_t if_empty,
                               uint32_t if_read)
{
    const struct node *node = copy->node;
    if (node->kind == NODE_ATOMIC)
        return test(t, (struct instruction){DO_ATOMIC, .value = use_inner(t, node)}, if_read,
                    if_empty);
    return test(t, (struct instruction){DO_REFERENCE, {node->caseless}, .value = node->group},
                if_read, if_empty);
}

/* Goes on where the copy's base holds. A factor that is passed over captures nothing, except
 * in lookaround and atomic groups. */
static uint32_t pass(struct threading *t, struct copy *copy, uint32_t next)
{
    const struct node *node = copy->node;
    if (!copy->may_be_empty || next == FAILED)
        return FAILED;
    if (copy->plain || (has_ranges(copy) && table_of(t, copy)))
        return only_when(t, t->ordering->nulls.of_node[node->id], next);
    if (node->kind == NODE_REFERENCE || node->kind == NODE_ATOMIC)
        return read_something(t, copy, next, FAILED);
    if (copy->child_count == 0)
        return enter(t, copy, next);
    if (has_ranges(copy)) {
        if (node->ranges[0].mark == EMTB_MARK_BAR)
            return FAILED;
        return t->ordering->options->null_rule == EMTB_NULL_ENDS
                   ? pass(t, copy->children, pass(t, &copy->children[copy->child_count - 1], next))
                   : next;
    }
    if (node->kind == NODE_REPEAT)
        return once_more_or(t, node, pass(t, copy->children, next), node->min == 0 ? next : FAILED);
    uint32_t rest = node->kind == NODE_UNION ? FAILED : next;
    for (size_t k = copy->child_count; k-- > 0;)
        rest = node->kind == NODE_UNION ? fork_two(t, pass(t, &copy->children[k], next), rest)
                                        : pass(t, &copy->children[k], rest);
    return rest;
}

/* Reads a word of the factor, or failing that passes over it. */
static uint32_t read_or_pass(struct threading *t, struct copy *factor, uint32_t next)
{
    const uint32_t reading = enter(t, factor, FAILED);
    return fork_two(t, reading, pass(t, factor, next));
}

/* Reads one of the size factors from first, nearest first. Blocks are shared between gaps. */
static uint32_t enter_block(struct threading *t, struct copy *product, uint32_t *blocks,
                            size_t first, size_t size)
{
    if (size == 1)
        return enter(t, &product->children[first], FAILED);
    uint32_t *block = &blocks[first + size / 2];
    if (*block == FAILED) {
        const uint32_t nearer = enter_block(t, product, blocks, first, size / 2);
        *block = fork_two(t, nearer, enter_block(t, product, blocks, first + size / 2, size / 2));
    }
    return *block;
}

/* Reads some factor after the first done, where those between may be skipped, or else stops. */
static uint32_t cross_gap(struct threading *t, struct copy *product, uint32_t *blocks, size_t done,
                          uint32_t stop)
{
    const struct null_table *table = table_of(t, product);
    uint32_t rest = stop;
    for (size_t end = product->child_count; end > done;) {
        const condition when = emtb_skip_of_run(table, done + 1, end - 1);
        size_t alike = 1;
        while (when != NEVER && alike < smaller(end & -end, end - done) &&
               emtb_skip_of_run(table, done + 1, end - 1 - alike) == when)
            alike++;
        const size_t size = bit_at(highest_bit(alike));
        end -= size;
        if (when != NEVER)
            rest =
                fork_two(t, only_when(t, when, enter_block(t, product, blocks, end, size)), rest);
    }
    return rest;
}

static uint32_t enter_ranged(struct threading *t, struct copy *product, uint32_t if_empty)
{
    const uint32_t stop = pass(t, product, if_empty);
    if (table_of(t, product))
        return cross_gap(t, product, NEW(t->brief, uint32_t, product->child_count), 0, stop);
    uint32_t rest = FAILED;
    for (size_t k = product->child_count; k-- > 0;)
        rest = read_or_pass(t, &product->children[k], rest);
    return fork_two(t, rest, stop);
}

/* ---- Entering and linking ---- */

/* Enters child k of a product or repeat, with rest after it and out past all that are left. */
static uint32_t enter_child(struct threading *t, struct copy *copy, size_t k, uint32_t rest,
                            uint32_t out)
{
    const uint32_t entry = enter(t, &copy->children[k], rest);
    const bool optional = copy->node->kind == NODE_REPEAT && k >= copy->node->min;
    return optional ? once_more_or(t, copy->node, entry, out) : entry;
}

static uint32_t enter_sequence(struct threading *t, struct copy *copy, uint32_t if_empty)
{
    if (copy->reader)
        return copy->may_be_empty ? once_more_or(t, copy->node, copy->reader, if_empty)
                                  : copy->reader;
    size_t end = 0;
    while (end < copy->child_count && copy->children[end++].may_be_empty)
        continue;
    uint32_t rest = if_empty;
    while (end-- > 0)
        rest = enter_child(t, copy, end, rest, if_empty);
    return rest;
}

static uint32_t enter_union(struct threading *t, struct copy *copy, uint32_t if_empty)
{
    uint32_t *entries = NEW(t->brief, uint32_t, copy->child_count);
    for (size_t k = 0; k < copy->child_count; k++)
        entries[k] = enter(t, &copy->children[k], if_empty);
    return emtb_fork_all(t, entries, copy->child_count);
}

static uint32_t enter_afresh(struct threading *t, struct copy *copy, uint32_t if_empty)
{
    const struct node *node = copy->node;
    switch (node->kind) {
    case NODE_SET:
        return copy->reader;
    case NODE_ASSERTION:
        return only_when(t, node->when, if_empty);
    case NODE_UNION:
        return enter_union(t, copy, if_empty);
    case NODE_GROUP:
        return open_group(t, copy, enter(t, copy->children, close_group(t, copy, if_empty)));
    case NODE_LOOK:
        return enter_look(t, node, if_empty);
    case NODE_END:
        return test_end(t, if_empty, FAILED);
    case NODE_KEEP:
        t->body->keeps = true;
        return act(t, DO_SAVE, 0, if_empty);
    case NODE_REFERENCE:
    case NODE_ATOMIC:
        return read_something(t, copy, if_empty, copy->reader);
    default:
        return has_ranges(copy) ? enter_ranged(t, copy, if_empty)
                                : enter_sequence(t, copy, if_empty);
    }
}

static uint32_t enter(struct threading *t, struct copy *copy, uint32_t if_empty)
{
    if (!copy->may_be_empty)
        if_empty = FAILED;
    if (!copy->entered || copy->if_empty != if_empty) {
        copy->entry = enter_afresh(t, copy, if_empty);
        copy->if_empty = if_empty;
        copy->entered = true;
    }
    return copy->entry;
}

static void link_copy(struct threading *t, struct copy *copy, uint32_t after);

static void link_listed(struct threading *t, struct copy *product, uint32_t after)
{
    const size_t count = product->child_count;
    uint32_t *blocks = NEW(t->brief, uint32_t, count);
    for (size_t k = count; k-- > 0;) {
        struct copy *factor = &product->children[k];
        const condition may_stop = emtb_skip_of_run(table_of(t, product), k + 2, count);
        link_copy(t, factor, cross_gap(t, product, blocks, k + 1, only_when(t, may_stop, after)));
    }
}

static void link_sequence(struct threading *t, struct copy *copy, uint32_t after)
{
    const struct node *node = copy->node;
    uint32_t rest = after;
    for (size_t k = copy->child_count; k-- > 0;) {
        struct copy *child = &copy->children[k];
        const bool loops =
            node->kind == NODE_REPEAT && node->max == UNBOUNDED && k + 1 == copy->child_count;
        link_copy(t, child, loops ? once_more_or(t, node, enter(t, child, after), after) : rest);
        if (k > 0)
            rest = has_ranges(copy) ? read_or_pass(t, child, rest)
                                    : enter_child(t, copy, k, rest, after);
    }
}

static void link_copy(struct threading *t, struct copy *copy, uint32_t after)
{
    if (!t->reads[copy->node->id])
        return;
    if (copy->reader)
        t->instructions.items[copy->reader].next = after;
    else if (copy->node->kind == NODE_GROUP)
        link_copy(t, copy->children, close_group(t, copy, after));
    else if (copy->node->kind == NODE_UNION)
        for (size_t k = 0; k < copy->child_count; k++)
            link_copy(t, &copy->children[k], after);
    else if (has_ranges(copy) && table_of(t, copy))
        link_listed(t, copy, after);
    else
        link_sequence(t, copy, after);
}

struct body emtb_thread(struct threading *t, const struct node *node, struct number_range inner,
                        uint32_t rule, bool is_rule)
{
    struct body body = {
        .instructions.first = (uint32_t)t->instructions.count,
        .positions.first = t->position_count,
        .inner = inner,
        .backtracks = needs_backtracking(node),
        .characters = emtb_lengths(t->ordering->tree, node, IN_CHARACTERS),
        .longest = emtb_lengths(t->ordering->tree, node, IN_BYTES).most,
    };
    t->body = &body;
    const uint32_t accept = emit(t, (struct instruction){DO_ACCEPT, .value = rule});
    struct copy root;
    unroll(t, &root, node, is_rule);
    link_copy(t, &root, accept);
    body.entry = enter(t, &root, accept);
    body.instructions.end = (uint32_t)t->instructions.count;
    body.positions.end = t->position_count;
    t->body = NULL;
    emtb_arena_free(t->brief);
    return body;
}
