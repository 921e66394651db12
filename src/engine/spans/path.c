#include "engine/spans/path.h"

static bool follow_from(struct marks *marks, size_t at, uint32_t below, struct goal *goal,
                        bool captures);

/* Sets the groups of a lookaround that holds there. Returns false if memory ran out. */
static bool capture_around(const struct marks *outer, const struct body *body, size_t at)
{
    struct sweep sweep = outer->sweep;
    sweep.body = body;
    const struct subject subject = sweep.subject;
    emtb_span piece = {at, at};
    if (body->behind)
        piece.start = reach_back(&body->read, subject.text, at - smaller(body->longest, at), at);
    else
        piece.end =
            reach_on(&body->read, subject.text, at, smaller(at + body->longest, subject.length));
    piece.start = character_edge(sweep.order->symbols, subject, piece.start);
    piece.end = character_edge(sweep.order->symbols, subject, piece.end);

    struct marks marks = {0};
    bool done = emtb_mark_piece(&marks, outer->matcher, sweep, piece, body->behind);
    size_t start = piece.start;
    while (done && start < at && !emtb_marks_start(&marks, start))
        start += symbol_after(sweep.order, subject, start).length;
    done = done && follow_from(&marks, start, NO_RULE, &(struct goal){0}, true);
    emtb_marks_free(&marks);
    return done;
}

static void flag_live(struct marks *marks, size_t at)
{
    emtb_flag_live(&marks->sweep, at, emtb_marks_at(marks, at), !marks->pinned || at == marks->end);
}

/* Returns where the path leaves the repeat that it enters at at. */
static size_t read_repeat(struct marks *marks, const struct instruction *read, size_t at)
{
    const struct sweep *sweep = &marks->sweep;
    const size_t first = read->position - sweep->body->positions.first;
    for (size_t count = 1; at < marks->end; count++) {
        at = smaller(at + symbol_after(sweep->order, sweep->subject, at).length, marks->end);
        if (read->max != NO_MAX && count == read->max)
            break;
        if (!bit_test(emtb_marks_at(marks, at), first + smaller(count, positions_read(read) - 1)))
            break;
        if (read->lazy && count >= read->min) {
            flag_live(marks, at);
            if (is_flagged(sweep, read->next))
                break;
        }
    }
    return at;
}

/* A rule's instructions begin with its DO_ACCEPT. */
static uint32_t rule_of(const struct instruction *instruction)
{
    while (instruction->kind != DO_ACCEPT)
        instruction--;
    return instruction->value;
}

/* Returns false if memory ran out. The goal's rule stays NO_RULE unless it is below. */
static bool follow_from(struct marks *marks, size_t at, uint32_t below, struct goal *goal,
                        bool captures)
{
    const struct sweep *sweep = &marks->sweep;
    size_t *slots = marks->matcher->backtracker.slots;
    goal->rule = NO_RULE;
    flag_live(marks, at);
    for (uint32_t pc = sweep->body->entry; is_flagged(sweep, pc);) {
        const struct instruction *instruction = &sweep->order->instructions[pc];
        pc = instruction->next;
        if (instruction->kind == DO_READ || instruction->kind == DO_ACCEPT) {
            if (below != NO_RULE && rule_of(instruction) >= below)
                break;
            below = NO_RULE;
            if (instruction->kind == DO_ACCEPT) {
                *goal = (struct goal){goal->aim, instruction->value, at};
                break;
            }
            at = read_repeat(marks, instruction, at);
            flag_live(marks, at);
        } else if (instruction->kind == DO_FORK) {
            pc = is_flagged(sweep, pc) ? pc : instruction->other;
        } else if (instruction->kind == DO_SAVE) {
            slots[instruction->value] = at;
        } else if (instruction->kind == DO_COMMIT) {
            slots[2 * (size_t)instruction->value] =
                slots[pending_slot(sweep->order->group_count, instruction->value)];
            slots[2 * (size_t)instruction->value + 1] = at;
        } else {
            const struct place place = place_at(sweep->order, sweep->subject, at);
            pc = emtb_past_any_test(sweep, instruction, place, at);
            if (captures && instruction->kind == DO_LOOK && instruction->captures &&
                look_holds(sweep, instruction, at) &&
                !capture_around(marks, &sweep->order->inner[instruction->value], at))
                return false;
        }
    }
    return true;
}

enum verdict emtb_follow_marks(struct marks *marks, size_t start, uint32_t below, struct goal *goal,
                               bool captures)
{
    marks->matcher->slots_hold_match = false;
    open_slots(marks->matcher->backtracker.slots, marks->sweep.body, start);
    if (!follow_from(marks, start, below, goal, captures))
        return VERDICT_NO_MEMORY;
    return goal->rule == NO_RULE ? VERDICT_NO : VERDICT_YES;
}

enum verdict emtb_follow_exactly(emtb_matcher *matcher, struct sweep sweep, emtb_span piece,
                                 uint32_t *rule)
{
    const struct body *body = sweep.body;
    struct goal goal = {AIM_AT_END, NO_RULE, piece.end};
    enum verdict verdict = VERDICT_TOO_COSTLY;
    const int64_t earned =
        (int64_t)(sweep_cost(body) / BACKTRACK_STEP_COST * (piece.end - piece.start + 8));
    /* One run in a lookaround can overdraw the budget by a whole line, which marks then pay off. */
    int64_t steps = body->backtracks ? step_limit_for(matcher->pattern, sweep.subject)
                                     : earned - matcher->overdrawn;
    if (body->backtracks || (steps > 0 && matcher->pattern->asked_kernel != EMTB_KERNEL_WORD))
        verdict = backtrack_for(matcher, body, sweep.subject, piece.start, &goal, &steps);
    if (!body->backtracks)
        matcher->overdrawn = steps < 0 ? -steps : 0;
    if (verdict > VERDICT_YES && !body->backtracks) {
        struct marks marks = {0};
        verdict = emtb_mark_piece(&marks, matcher, sweep, piece, true)
                      ? emtb_follow_marks(&marks, piece.start, NO_RULE, &goal, true)
                      : VERDICT_NO_MEMORY;
        emtb_marks_free(&marks);
    }
    *rule = goal.rule;
    return verdict;
}
