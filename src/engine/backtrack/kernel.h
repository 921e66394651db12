/* The backtracker's loop. Include after a vector layer. */
#ifndef EMTB_ENGINE_BACKTRACK_KERNEL_H
#define EMTB_ENGINE_BACKTRACK_KERNEL_H

#include "engine/backtrack/backtrack.h"
#include "engine/backtrack/run_kernel.h"

enum {
    INNER_STEPS = 6 /* for entering an inner body */
};

/* One body being followed. It holds copies that the compiler can keep in registers. */
struct path {
    struct backtracker *b;
    const uint8_t *text;
    size_t limit; /* of reading */
    size_t at;
    int64_t budget;
    size_t *slots;
};

static enum verdict follow(struct backtracker *b, const struct operation *code, size_t start,
                           struct goal *goal);

/* There is room for two frames after this returns VERDICT_YES. */
INLINE enum verdict check_limits(const struct path *p)
{
    if (__builtin_expect(p->budget < 0, false))
        return VERDICT_TOO_COSTLY;
    return __builtin_expect(p->b->top > p->b->ceiling, false) ? emtb_grow_stack(p->b) : VERDICT_YES;
}

INLINE void push(struct backtracker *b, const struct operation *operation, size_t at, size_t bound)
{
    *b->top++ = (struct frame){operation, at, bound};
}

/* With nothing to go back to, there is nothing to restore. */
INLINE void save(const struct path *p, size_t slot, size_t value)
{
    if (p->b->top > p->b->frames)
        push(p->b, NULL, p->slots[slot], slot);
    p->slots[slot] = value;
}

INLINE size_t byte_at(struct subject subject, size_t at)
{
    return at < subject.length ? subject.text[at] : AT_END;
}

/* Each of the next few returns whether the path goes on. */

INLINE bool read_byte(struct path *p, const struct operation *literal)
{
    return p->at < p->limit && (uint8_t)(p->text[p->at++] | literal->literal.ignored) ==
                                   (uint8_t)literal->literal.bytes;
}

INLINE bool read_literal(struct path *p, const struct operation *literal)
{
    uint64_t word = 0;
    if (__builtin_expect(p->at + MAX_LITERAL <= p->limit, true)) {
        memcpy(&word, p->text + p->at, sizeof word);
    } else if (p->at + literal->value > p->limit) {
        return false;
    } else if (p->limit >= MAX_LITERAL) {
        memcpy(&word, p->text + p->limit - MAX_LITERAL, sizeof word);
        word >>= 8 * (p->at + MAX_LITERAL - p->limit);
    } else {
        for (size_t i = literal->value; i-- > 0;)
            word = word << 8 | p->text[p->at + i];
    }
    p->at += literal->value;
    return is_literal(literal->literal, word);
}

INLINE bool read_sequence(struct path *p, const struct operation *operation)
{
    const struct sequence *sequence = operation->sequence;
    if (p->at + operation->value > p->limit)
        return false;
    uint64_t misfits = 0;
#pragma GCC unroll 2
    for (size_t i = 0; i < MAX_SEQUENCE; i += VECTOR_BYTES) {
        const size_t from = smaller(p->at + i, p->b->subject.length);
        const bytes x = (bytes_load_part(p->text + from, p->b->subject.length - from) |
                         bytes_load(sequence->ignored + i)) -
                        bytes_load(sequence->firsts + i);
        misfits |= mask_nonzero(bytes_min(x, bytes_load(sequence->spans + i)) ^ x) << i;
    }
    p->at += operation->value;
    return !(misfits & bits_below(operation->value));
}

/* As emtb_read_characters. Where no count matters, bytes may stand for characters. */
static __attribute__((noinline)) emtb_span read_longer(struct backtracker *b,
                                                       const struct operation *repeat, size_t from,
                                                       size_t stop, size_t limit)
{
    if (repeat->most == PTRDIFF_MAX && repeat->min <= 1) {
        stop = smaller(pass_pairs(&b->pane, &repeat->reader->paired, &b->subject, stop), limit);
        if (stop > from && (stop == limit || (b->subject.text[stop] <= MAX_ASCII &&
                                              !repeat->passed->table[b->subject.text[stop]])))
            return (emtb_span){from + repeat->min, stop};
    }
    return emtb_read_characters(repeat, &b->subject, from, stop, limit);
}

/* Reads as much of the repeat as it can or, of a lazy one, its least; and notes where that ends. */
INLINE bool read_repeat(struct path *p, const struct operation *repeat, size_t *floor)
{
    const size_t from = p->at;
    p->at = pass_bytes(&p->b->pane, repeat->passed, &p->b->subject, from,
                       smaller(p->limit, from + repeat->most), &p->budget);
    *floor = from + repeat->min;
    if (repeat->has_longer && p->at < p->limit &&
        __builtin_expect(p->text[p->at] > MAX_ASCII, false)) {
        const emtb_span ends = read_longer(p->b, repeat, from, p->at, p->limit);
        p->budget -= (int64_t)((ends.end - p->at) / BYTES_FOR_STEP);
        *floor = ends.start;
        p->at = ends.end;
    }
    return p->at >= *floor;
}

/* Reads fields and their separators, one after another. In a record most are of one class, whose
 * strangers in the pane are then found once. Returns what follows them, or NULL to go back. */
INLINE const struct operation *read_fields(struct path *p, const struct operation *field)
{
    struct backtracker *b = p->b;
    const struct byte_class *known = NULL;
    uint64_t stops = 0; /* from at on */
    do {
        const size_t from = p->at;
        if (field->passed != known)
            stops = strangers_from(&b->pane, known = field->passed, from);
        if (stops) {
            p->at = from + lowest_bit(stops);
            stops = stops >> lowest_bit(stops) >> 1;
        } else {
            p->at = pass_bytes(&b->pane, known, &b->subject, from, p->limit, &p->budget);
            known = NULL;
        }
        p->slots[field->noted] = p->at;
        if (p->at - from < field->min || !read_byte(p, field + 1))
            return NULL;
        p->slots[field[1].noted] = p->at;
        p->budget--;
        field += 2;
    } while (field->kind == RUN_FIELD);
    return field;
}

/* A look at what follows a repeat spares most frames. */
INLINE bool may_leave(const struct path *p, const struct operation *repeat, size_t at)
{
    return repeat->rest_guard[byte_at(p->b->subject, at)] &&
           may_be_literal(repeat->literal, p->text, at, p->limit);
}

/* Leaves the run at the last place from here down to the floor where what follows may begin. */
INLINE bool leave_greedily(struct path *p, const struct operation *repeat, size_t floor)
{
    const size_t from = p->at;
    size_t at = from;
    while (!may_leave(p, repeat, at) ||
           character_edge(repeat->reader->symbols, p->b->subject, at) != at) {
        at = pass_bytes_back(&p->b->pane, repeat->skipped, &p->b->subject, floor, at);
        p->budget--;
        if (at-- == floor) {
            p->budget -= (int64_t)((from - floor) / BYTES_FOR_STEP);
            return false;
        }
    }
    p->budget -= (int64_t)((from - at) / BYTES_FOR_STEP);
    p->at = at;
    if (at > floor)
        push(p->b, repeat, at, floor);
    return true;
}

/* Leaves it at the first such place, after spare more characters at most. */
INLINE bool leave_lazily(struct path *p, const struct operation *repeat, size_t spare,
                         bool must_read)
{
    size_t at = p->at;
    bool found = true;
    for (;; must_read = false) {
        if (!must_read) {
            const size_t next =
                pass_bytes(&p->b->pane, repeat->skipped, &p->b->subject, at,
                           at + smaller(spare, p->limit - smaller(at, p->limit)), &p->budget);
            spare -= next - at;
            at = next;
            if (may_leave(p, repeat, at))
                break;
        }
        const size_t length =
            spare > 0 && at < p->limit ? member_length(repeat->reader, p->b->subject, at) : 0;
        found = length > 0;
        if (!found)
            break;
        at += length;
        spare--;
        p->budget--;
    }
    p->at = at;
    if (found && spare > 0)
        push(p->b, repeat, at, spare);
    return found;
}

INLINE bool peek_holds(const struct path *p, const struct operation *peek)
{
    const struct backtracker *b = p->b;
    const bool behind = peek->instruction->behind;
    if (p->at - behind >= b->subject.length)
        return false;
    uint32_t symbol = p->text[p->at - behind];
    if (__builtin_expect(symbol > MAX_ASCII, false))
        symbol = (behind ? symbol_before(b->book.order, b->subject, p->at)
                         : symbol_after(b->book.order, b->subject, p->at))
                     .value;
    return bit_test(peek->members, symbol);
}

INLINE bool look_holds(const struct path *p, const struct operation *look)
{
    struct path aside = {
        .text = p->text, .limit = p->b->subject.length, .at = p->at - look->behind};
    return p->at >= look->behind && read_literal(&aside, look);
}

INLINE void pass_laps(struct path *p, const struct operation *laps)
{
    const size_t stop =
        pass_bytes(&p->b->pane, laps->passed, &p->b->subject, p->at, p->limit, &p->budget);
    p->at = larger(stop, p->at + laps->value) - laps->value;
}

/* The place so many characters before at, or NO_PLACE. */
static size_t step_back(const struct backtracker *b, size_t at, size_t count)
{
    if (count > at)
        return NO_PLACE;
    if (!b->book.order->symbols->alphabet.utf8)
        return at - count;
    for (; count > 0 && at > 0; count--)
        at -= last_symbol(b->book.order->symbols, b->subject.text, at).length;
    return count > 0 ? NO_PLACE : at;
}

/* Tries the longest first. */
static enum verdict follow_behind(struct backtracker *b, const struct body *body,
                                  const struct operation *code, size_t at)
{
    const struct order *order = b->book.order;
    const size_t last = step_back(b, at, body->characters.least);
    b->budget -= (int64_t)(smaller(body->characters.least, at) / 4);
    if (last == NO_PLACE)
        return VERDICT_NO;
    size_t start = last;
    if (body->characters.most > body->characters.least)
        start = reach_back(&body->read, b->subject.text, at - smaller(body->longest, at), last);
    b->budget -= (int64_t)((last - start) / 2);
    enum verdict verdict = VERDICT_NO;
    for (; start <= last && verdict == VERDICT_NO; start++)
        if (guard_of(order, body->entry)[byte_at(b->subject, start)] &&
            character_edge(order->symbols, b->subject, start) == start)
            verdict = follow(b, code, start, &(struct goal){AIM_AT_END, .end = at});
    return verdict;
}

/* An inner body is never gone back into, so only its captures outlast it, if those. */
static enum verdict follow_inner(struct backtracker *b, const struct operation *operation,
                                 size_t *at)
{
    const struct instruction *instruction = operation->instruction;
    const struct body *body = &b->book.order->inner[instruction->value];
    const size_t base = depth_of(b);
    struct goal goal = {.aim = AIM_FIRST};
    b->budget -= INNER_STEPS;
    /* A frame under its own makes every save undoable. */
    push(b, operation, 0, 0);
    const enum verdict verdict = body->behind ? follow_behind(b, body, operation->inner, *at)
                                              : follow(b, operation->inner, *at, &goal);
    const struct frame *top = b->top;
    b->top = b->frames + base;
    if (verdict != VERDICT_YES)
        return verdict;
    if (instruction->kind == DO_ATOMIC)
        *at = goal.end;
    if (instruction->kind == DO_ATOMIC || instruction->captures) {
        b->budget -= (top - b->top) / 4;
        for (const struct frame *frame = b->top; frame < top; frame++)
            if (!frame->operation)
                *b->top++ = *frame;
    } else {
        while (top-- > b->top + 1)
            if (!top->operation)
                b->slots[top->bound] = top->at;
    }
    return VERDICT_YES;
}

/* Runs a reference or an inner body. Gives the operation to go on with, or NULL to go back. */
static __attribute__((noinline)) enum verdict
run_slowly(struct backtracker *b, const struct operation **operation, size_t *at)
{
    const struct operation *here = *operation;
    const size_t from = *at;
    enum verdict verdict = VERDICT_YES;
    if (here->kind == RUN_INNER)
        verdict = follow_inner(b, here, at);
    else if ((*at = emtb_repeat_of_group(b, here->instruction, from)) == NO_PLACE)
        verdict = VERDICT_NO;
    if (here->instruction->kind == DO_LOOK ? verdict == VERDICT_YES
                                           : verdict == VERDICT_YES && *at > from)
        *operation = here + 1;
    else
        *operation = verdict == VERDICT_NO && here->instruction->kind != DO_LOOK
                         ? NULL
                         : operation_at(here, here->other);
    return verdict == VERDICT_NO ? VERDICT_YES : verdict;
}

/* Takes up the last choice left open, of which there is one. Returns NULL if it leads nowhere. */
INLINE const struct operation *go_back(struct path *p)
{
    const struct frame frame = *--p->b->top;
    const struct operation *operation = frame.operation;
    p->at = frame.at;
    p->budget -= 2;
    if (!operation) {
        p->slots[frame.bound] = frame.at;
        return NULL;
    }
    if (operation->kind == RUN_FORK)
        return operation_at(operation, operation->other);
    if (operation->kind == RUN_LAZY)
        return leave_lazily(p, operation, frame.bound, true) ? operation + 1 : NULL;
    p->at--;
    return leave_greedily(p, operation, frame.bound) ? operation + 1 : NULL;
}

/* The operation that it leads to, by a test or by going on. */
INLINE const struct operation *branch(const struct operation *operation, bool goes_on)
{
    return goes_on ? operation + 1 : operation_at(operation, operation->other);
}

/* Runs an operation that may need frames. Returns whether the path goes on. */
INLINE bool run_choosing(struct path *p, const struct operation *operation)
{
    size_t floor = 0;
    if (operation->kind == RUN_GREEDY)
        return read_repeat(p, operation, &floor) && leave_greedily(p, operation, floor);
    if (operation->kind == RUN_LAZY)
        return (operation->min == 0 || read_repeat(p, operation, &floor)) &&
               leave_lazily(p, operation,
                            operation->max == NO_MAX ? SIZE_MAX
                                                     : (size_t)operation->max - operation->min,
                            false);
    if (operation->kind == RUN_SAVE) {
        save(p, operation->value, p->at);
    } else {
        save(p, 2 * (size_t)operation->value,
             p->slots[pending_slot(p->b->book.order->group_count, operation->value)]);
        save(p, 2 * (size_t)operation->value + 1, p->at);
    }
    return true;
}

/* Whether the search is over. */
INLINE bool accept(const struct path *p, struct goal *goal, uint32_t rule, bool *matched)
{
    if (goal->aim == AIM_AT_END ? p->at == goal->end : !*matched || p->at > goal->end) {
        goal->rule = rule;
        goal->end = p->at;
        *matched = true;
    }
    return *matched && (goal->aim != AIM_LONGEST || p->at == p->limit);
}

/* Keeps to the frames from base on, which is in bytes. */
INLINE enum verdict follow_path(struct path *p, const struct operation *op, size_t base,
                                struct goal *goal)
{
    struct backtracker *b = p->b;
    enum verdict verdict = VERDICT_YES;
    bool matched = false;
    size_t scratch = 0;
    for (;; p->budget--) {
        switch (op->kind) {
        case RUN_JUMP:
            op = operation_at(op, op->other);
            continue;
        case RUN_BYTE:
            if (!read_byte(p, op))
                break;
            p->slots[op++->noted] = p->at;
            continue;
        case RUN_LITERAL:
            if (!read_literal(p, op))
                break;
            p->slots[op++->noted] = p->at;
            continue;
        case RUN_SEQUENCE:
            if (!read_sequence(p, op))
                break;
            p->slots[op++->noted] = p->at;
            continue;
        case RUN_ONE:
            scratch = p->at < p->limit ? member_length(op++->reader, b->subject, p->at) : 0;
            if (scratch == 0)
                break;
            p->at += scratch;
            continue;
        case RUN_SETTLED:
            if (!read_repeat(p, op, &scratch))
                break;
            p->slots[op++->noted] = p->at;
            /* A field is mostly followed by its separator. */
            if (op->kind != RUN_BYTE)
                continue;
            if (!read_byte(p, op))
                break;
            p->slots[op++->noted] = p->at;
            continue;
        case RUN_FIELD:
            if (!(op = read_fields(p, op)))
                break;
            continue;
        case RUN_LAPS:
            pass_laps(p, op++);
            continue;
        case RUN_SWITCH:
            if (p->budget < 0)
                return VERDICT_TOO_COSTLY;
            op = operation_at(op, op->cases[byte_at(b->subject, p->at)]);
            continue;
        case RUN_NOTE:
            p->slots[op++->value] = p->at;
            continue;
        case RUN_WHEN:
            op = branch(op, holds_at(b->book.order->symbols, p->text, b->subject.length, p->at,
                                     (condition)op->value));
            continue;
        case RUN_START:
            op = branch(op, p->at == 0);
            continue;
        case RUN_END:
            op = branch(op, is_at_end(b->subject, p->at));
            continue;
        case RUN_PEEK:
            op = branch(op, peek_holds(p, op));
            continue;
        case RUN_LITERAL_LOOK:
            op = branch(op, look_holds(p, op));
            continue;
        case RUN_FORK:
            if ((verdict = check_limits(p)) != VERDICT_YES)
                return verdict;
            scratch = byte_at(b->subject, p->at);
            p->budget--;
            if (op->next_guard[scratch] && op->other_guard[scratch])
                push(b, op, p->at, 0);
            op = branch(op, op->next_guard[scratch]);
            continue;
        case RUN_GREEDY:
        case RUN_LAZY:
        case RUN_SAVE:
        case RUN_COMMIT:
            if ((verdict = check_limits(p)) != VERDICT_YES)
                return verdict;
            if (!run_choosing(p, op++))
                break;
            continue;
        case RUN_INNER:
            if (!op->inner_guard[byte_at(b->subject, p->at)]) {
                op = branch(op, false);
                continue;
            }
            __attribute__((fallthrough));
        case RUN_REFERENCE: {
            const struct operation *next = op;
            size_t at = p->at;
            b->budget = p->budget;
            if ((verdict = check_limits(p)) == VERDICT_YES)
                verdict = run_slowly(b, &next, &at);
            p->budget = b->budget;
            p->at = at;
            if (verdict != VERDICT_YES)
                return verdict;
            if (!(op = next))
                break;
            continue;
        }
        case RUN_ACCEPT:
            if (goal->aim == AIM_FIRST) {
                goal->rule = op->value;
                goal->end = p->at;
                return VERDICT_YES;
            }
            if (accept(p, goal, op->value, &matched))
                return VERDICT_YES;
            break;
        case RUN_FAIL:
            break;
        default:
            __builtin_unreachable();
        }
        do {
            if ((size_t)((char *)b->top - (char *)b->frames) == base)
                return matched ? VERDICT_YES : VERDICT_NO;
            if (p->budget < 0)
                return VERDICT_TOO_COSTLY;
        } while (!(op = go_back(p)));
    }
}

/* On VERDICT_NO the stack is as it was; on VERDICT_YES the path's frames are still on it. */
static enum verdict follow(struct backtracker *b, const struct operation *code, size_t start,
                           struct goal *goal)
{
    struct path p = {.b = b,
                     .text = b->subject.text,
                     .limit = goal->aim == AIM_AT_END ? goal->end : b->subject.length,
                     .at = start,
                     .budget = b->budget,
                     .slots = b->slots};
    const enum verdict verdict =
        follow_path(&p, code, (size_t)((char *)b->top - (char *)b->frames), goal);
    b->budget = p.budget;
    return verdict;
}

static enum verdict backtrack(struct backtracker *backtracker, const struct body *body,
                              size_t start, struct goal *goal)
{
    const struct operation *code = ready_backtracker(backtracker, body);
    if (!code)
        return VERDICT_NO_MEMORY;
    backtracker->top = backtracker->frames;
    open_slots(backtracker->slots, body, start);
    return follow(backtracker, code, start, goal);
}

#endif
