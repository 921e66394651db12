#include "engine/order/backtrack.h"

#include <stdlib.h>

#include "engine/order/runs.h"

#define INLINE static inline __attribute__((always_inline))

enum frame_kind {
    TRY_OTHER, /* go on from pc at at */
    GIVE_BACK, /* go on after the DO_READ pc, before at and from bound up */
    TAKE_MORE, /* go on after the lazy DO_READ pc, which may read bound more, after at */
    RESTORE,   /* the slot pc to at */
    BOTTOM     /* of an inner body's frames */
};

struct frame {
    enum frame_kind kind;
    uint32_t pc;
    size_t at;
    size_t bound;
};

enum {
    FIRST_FRAMES = 128,
    FRAMES_FOR_INSTRUCTION = 2,
    BYTES_FOR_STEP = 8, /* of a run */
    NO_PLACE = -1
};

/* One body being followed. */
struct path {
    struct backtracker *b;
    const struct order *order;
    struct subject subject;
    size_t limit; /* of reading */
    size_t depth; /* of the stack */
    size_t at;
    int64_t budget;
};

static enum verdict follow(struct backtracker *b, uint32_t entry, size_t start, struct goal *goal,
                           size_t *depth);

void emtb_backtracker_free(struct backtracker *backtracker)
{
    free(backtracker->frames);
}

static enum verdict grow_stack(struct backtracker *b)
{
    const size_t most = larger(b->max_stack / sizeof(struct frame), FIRST_FRAMES);
    if (b->capacity >= most)
        return VERDICT_TOO_COSTLY;
    const size_t capacity = smaller(larger(2 * b->capacity, FIRST_FRAMES), most);
    struct frame *frames = realloc(b->frames, capacity * sizeof *frames);
    if (!frames)
        return VERDICT_NO_MEMORY;
    b->frames = frames;
    b->capacity = capacity;
    return VERDICT_YES;
}

INLINE void push(struct path *p, enum frame_kind kind, uint32_t pc, size_t at, size_t bound)
{
    p->b->frames[p->depth++] = (struct frame){kind, pc, at, bound};
}

/* With nothing to go back to, there is nothing to restore. */
INLINE void save(struct path *p, size_t slot, size_t value)
{
    if (p->depth > 0)
        push(p, RESTORE, (uint32_t)slot, p->b->slots[slot], 0);
    p->b->slots[slot] = value;
}

INLINE size_t byte_at(struct subject subject, size_t at)
{
    return at < subject.length ? subject.text[at] : AT_END;
}

INLINE bool may_go_on(const struct path *p, uint32_t pc, size_t at)
{
    return guard_of(p->order, pc)[byte_at(p->subject, at)];
}

/* Leaves the run at the last place from floor up to at where what follows may begin. */
INLINE uint32_t leave_greedily(struct path *p, uint32_t pc, size_t floor, size_t at)
{
    const uint32_t next = p->order->instructions[pc].next;
    const bool *guard = guard_of(p->order, next);
    const size_t top = at;
    bool found = guard[byte_at(p->subject, at)];
    for (;; found = false) {
        while (!found && at > floor)
            found = guard[p->subject.text[--at]];
        if (!found || character_edge(p->order->symbols, p->subject, at) == at)
            break;
    }
    p->budget -= (int64_t)((top - at) / 4);
    if (!found)
        return FAILED;
    if (at > floor)
        push(p, GIVE_BACK, pc, at, floor);
    p->at = at;
    return next;
}

/* Leaves it at the first such place from at, with up to spare characters more, and no fewer than
 * one if must_read is set. */
INLINE uint32_t leave_lazily(struct path *p, uint32_t pc, size_t at, size_t spare, bool must_read)
{
    const struct instruction *read = &p->order->instructions[pc];
    const bool *guard = guard_of(p->order, read->next);
    const size_t from = at;
    for (; must_read || !guard[byte_at(p->subject, at)]; must_read = false, spare--) {
        const size_t length =
            spare > 0 && at < p->limit ? member_length(p->order, read->value, p->subject, at) : 0;
        if (length == 0) {
            p->budget -= (int64_t)((at - from) / 4);
            return FAILED;
        }
        at += length;
    }
    p->budget -= (int64_t)((at - from) / 4);
    if (spare > 0)
        push(p, TAKE_MORE, pc, at, spare);
    p->at = at;
    return read->next;
}

INLINE uint32_t do_read(struct path *p, uint32_t pc, const struct instruction *read)
{
    const size_t from = p->at;
    if (from >= p->limit)
        return FAILED;
    size_t at = from + member_length(p->order, read->value, p->subject, from);
    if (at == from)
        return FAILED;
    if (read->max == 1) {
        p->at = at;
        return read->next;
    }
    size_t count = read->min - 1U;
    if (count > 0) {
        at = pass_members(p->order, read->value, p->subject, at, p->limit, &count);
        p->budget -= (int64_t)((at - from) / BYTES_FOR_STEP);
        if (count > 0)
            return FAILED;
    }
    count = read->max == NO_MAX ? SIZE_MAX : (size_t)read->max - read->min;
    if (read->lazy && !read->settles)
        return leave_lazily(p, pc, at, count, false);
    p->at = count > 0 ? pass_members(p->order, read->value, p->subject, at, p->limit, &count) : at;
    p->budget -= (int64_t)((p->at - at) / BYTES_FOR_STEP);
    return read->settles ? read->next : leave_greedily(p, pc, at, p->at);
}

INLINE uint32_t do_fork(struct path *p, const struct instruction *fork)
{
    if (!may_go_on(p, fork->next, p->at))
        return fork->other;
    if (may_go_on(p, fork->other, p->at))
        push(p, TRY_OTHER, fork->other, p->at, 0);
    return fork->next;
}

/* Where the text that a group captured ends if it stands again at at, or NO_PLACE. */
static size_t repeat_of_group(struct backtracker *b, const struct instruction *reference, size_t at)
{
    const size_t start = b->slots[2 * (size_t)reference->value];
    const size_t end = b->slots[2 * (size_t)reference->value + 1];
    const uint8_t *text = b->subject.text;
    const bool utf8 = b->order->symbols->alphabet.utf8;
    if (end == EMTB_UNSET)
        return (size_t)NO_PLACE;
    for (size_t from = start; from < end; b->budget--) {
        if (at == b->subject.length)
            return (size_t)NO_PLACE;
        struct character one = {text[from], 1};
        struct character other = {text[at], 1};
        if (utf8 && (one.code | other.code) > MAX_ASCII) {
            one = utf8_decode(text + from, end - from);
            other = utf8_decode(text + at, b->subject.length - at);
        }
        const bool folds = reference->caseless && (utf8 || (one.code | other.code) <= MAX_ASCII);
        const bool same =
            one.code == INVALID_BYTE || other.code == INVALID_BYTE
                ? one.code == other.code && text[from] == text[at]
                : one.code == other.code || (folds && emtb_fold(one.code) == emtb_fold(other.code));
        if (!same)
            return (size_t)NO_PLACE;
        from += one.length;
        at += other.length;
    }
    return at;
}

/* The place so many characters before at, or NO_PLACE. */
static size_t step_back(const struct backtracker *b, size_t at, size_t count)
{
    if (count > at)
        return (size_t)NO_PLACE;
    if (!b->order->symbols->alphabet.utf8)
        return at - count;
    for (; count > 0 && at > 0; count--)
        at -= last_symbol(b->order->symbols, b->subject.text, at).length;
    return count > 0 ? (size_t)NO_PLACE : at;
}

/* Tries the longest first. */
static enum verdict look_behind(struct backtracker *b, const struct body *body, size_t at,
                                size_t *depth)
{
    const size_t last = step_back(b, at, body->characters.least);
    b->budget -= (int64_t)(smaller(body->characters.least, at) / 4);
    if (last == (size_t)NO_PLACE)
        return VERDICT_NO;
    size_t start = last;
    if (body->characters.most > body->characters.least)
        start = reach_back(&body->read, b->subject.text, at - smaller(body->longest, at), last);
    b->budget -= (int64_t)((last - start) / 2);
    enum verdict verdict = VERDICT_NO;
    for (; start <= last && verdict == VERDICT_NO; start++)
        if (guard_of(b->order, body->entry)[byte_at(b->subject, start)] &&
            character_edge(b->order->symbols, b->subject, start) == start)
            verdict = follow(b, body->entry, start, &(struct goal){AIM_AT_END, .end = at}, depth);
    return verdict;
}

/* An inner body is never gone back into, so only its captures outlast it, if those. */
static enum verdict follow_inner(struct backtracker *b, const struct instruction *instruction,
                                 size_t *at, size_t *depth)
{
    const struct body *body = &b->order->inner[instruction->value];
    const size_t base = *depth;
    struct goal goal = {.aim = AIM_FIRST};
    b->frames[(*depth)++] = (struct frame){.kind = BOTTOM};
    const enum verdict verdict =
        body->behind ? look_behind(b, body, *at, depth) : follow(b, body->entry, *at, &goal, depth);
    const size_t top = *depth;
    *depth = base;
    if (verdict != VERDICT_YES)
        return verdict;
    if (instruction->kind == DO_ATOMIC)
        *at = goal.end;
    if (instruction->kind == DO_ATOMIC || instruction->captures) {
        for (size_t f = base; f < top; f++)
            if (b->frames[f].kind == RESTORE)
                b->frames[(*depth)++] = b->frames[f];
        b->budget -= (int64_t)((top - base) / 4);
    } else {
        for (size_t f = top; f-- > base;)
            if (b->frames[f].kind == RESTORE)
                b->slots[b->frames[f].pc] = b->frames[f].at;
    }
    return VERDICT_YES;
}

/* Takes up the last choice left open, of which there is one. */
INLINE uint32_t go_back(struct path *p)
{
    const struct frame frame = p->b->frames[--p->depth];
    switch (frame.kind) {
    case TRY_OTHER:
        p->at = frame.at;
        return frame.pc;
    case GIVE_BACK:
        return leave_greedily(p, frame.pc, frame.bound, frame.at - 1);
    case TAKE_MORE:
        return leave_lazily(p, frame.pc, frame.at, frame.bound, true);
    default:
        p->b->slots[frame.pc] = frame.at;
        return FAILED;
    }
}

/* Whether the search is over. */
INLINE bool accept(struct path *p, struct goal *goal, uint32_t rule, bool *matched)
{
    if (goal->aim == AIM_AT_END ? p->at == goal->end : !*matched || p->at > goal->end) {
        *goal = (struct goal){goal->aim, rule, p->at};
        *matched = true;
    }
    return *matched && (goal->aim != AIM_LONGEST || p->at == p->limit);
}

/* On VERDICT_NO the stack is as it was; on VERDICT_YES the path's frames are still on it. */
static enum verdict follow(struct backtracker *b, uint32_t entry, size_t start, struct goal *goal,
                           size_t *depth)
{
    const size_t base = *depth;
    const size_t limit = goal->aim == AIM_AT_END ? goal->end : b->subject.length;
    struct path p = {b, b->order, b->subject, limit, base, start, b->budget};
    const struct instruction *instructions = b->order->instructions;
    enum verdict verdict = VERDICT_YES;
    bool matched = false;
    for (uint32_t pc = entry;;) {
        if (__builtin_expect(--p.budget < 0 || p.depth + FRAMES_FOR_INSTRUCTION > b->capacity,
                             false)) {
            verdict = p.budget < 0 ? VERDICT_TOO_COSTLY : grow_stack(b);
            if (verdict != VERDICT_YES)
                break;
            continue;
        }
        const struct instruction *instruction = &instructions[pc];
        const enum instruction_kind kind = (enum instruction_kind)instruction->kind;
        if (kind == DO_READ) {
            pc = do_read(&p, pc, instruction);
        } else if (kind == DO_FORK) {
            pc = do_fork(&p, instruction);
        } else if (kind == DO_SAVE) {
            if (instruction->value < b->saved_slots)
                save(&p, instruction->value, p.at);
            pc = instruction->next;
        } else if (kind == DO_FAIL) {
            if (p.depth == base) {
                verdict = matched ? VERDICT_YES : VERDICT_NO;
                break;
            }
            pc = go_back(&p);
        } else if (kind == DO_ACCEPT) {
            if (accept(&p, goal, instruction->value, &matched))
                break;
            pc = FAILED;
        } else if (kind == DO_WHEN || kind == DO_PEEK || kind == DO_END) {
            pc = past_test(p.order, instruction, place_at(p.order, p.subject, p.at));
        } else if (kind == DO_COMMIT) {
            const size_t group = instruction->value;
            save(&p, 2 * group, b->slots[pending_slot(p.order->group_count, group)]);
            save(&p, 2 * group + 1, p.at);
            pc = instruction->next;
        } else if (kind == DO_JUMP) {
            pc = instruction->next;
        } else {
            size_t at = p.at;
            size_t inner_depth = p.depth;
            b->budget = p.budget;
            if (kind == DO_REFERENCE)
                at = repeat_of_group(b, instruction, at);
            verdict = kind != DO_REFERENCE     ? follow_inner(b, instruction, &at, &inner_depth)
                      : at == (size_t)NO_PLACE ? VERDICT_NO
                                               : VERDICT_YES;
            p.budget = b->budget;
            p.depth = inner_depth;
            if (verdict > VERDICT_YES)
                break;
            if (kind == DO_LOOK)
                pc = verdict == VERDICT_YES ? instruction->next : instruction->other;
            else
                pc = verdict == VERDICT_NO ? FAILED
                     : at > p.at           ? instruction->next
                                           : instruction->other;
            p.at = pc == FAILED ? p.at : at;
            verdict = VERDICT_YES;
        }
    }
    b->budget = p.budget;
    *depth = p.depth;
    return verdict;
}

enum verdict emtb_backtrack(struct backtracker *backtracker, const struct body *body, size_t start,
                            struct goal *goal, bool captures)
{
    captures |= body->backtracks;
    backtracker->saved_slots = captures ? SIZE_MAX : 1;
    open_slots(backtracker->slots, body, start, captures);
    size_t depth = 0;
    return follow(backtracker, body->entry, start, goal, &depth);
}
