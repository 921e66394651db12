/* A volley's loop. Include after a vector layer. */
#ifndef EMTB_ENGINE_BACKTRACK_VOLLEY_KERNEL_H
#define EMTB_ENGINE_BACKTRACK_VOLLEY_KERNEL_H

#include "engine/backtrack/kernel.h"
#include "engine/backtrack/volley.h"
#include "engine/filter/needle_kernel.h"
#include "engine/text/kernel.h"

enum {
    FAILURE_STEPS = 3 /* beyond its own */
};

enum start_source {
    FROM_ANCHOR,
    FROM_BYTES,
    FROM_MARKS,
    FROM_SIGHTINGS
};

/* Moves the limit past the starts that the next needle allows. Returns the first of them. */
static size_t open_at_needle(const struct volley_plan *plan, struct volley *v,
                             struct subject subject, size_t at)
{
    const struct needle_filter *filter = v->filter;
    const size_t from = larger(v->next_needle, first_needle_for(&filter->lead, plan->behind, at));
    const size_t needle = from >= subject.length
                              ? subject.length
                              : find_needle(filter, subject.text, subject.length, from).at;
    if (needle == subject.length)
        return NO_PLACE;
    v->next_needle = needle + 1;
    v->limit = end_of_starts(&filter->lead, plan->behind, needle);
    return first_start_for(&filter->lead, v->backs_over_leads, subject.text, at, needle);
}

/* Each next_* gives the first start from at on, or NO_PLACE. */

INLINE size_t next_unidle(struct backtracker *b, const struct volley_plan *plan, struct volley *v,
                          size_t at)
{
    const size_t length = b->subject.length;
    while (at <= length) {
        if (__builtin_expect(at >= v->limit, false)) {
            at = v->next_needle < length ? open_at_needle(plan, v, b->subject, at) : NO_PLACE;
            continue;
        }
        if (at < length && plan->idle.table[b->subject.text[at]] &&
            (++at == length || plan->idle.table[b->subject.text[at]]))
            at = pass_bytes(&b->pane, &plan->idle, &b->subject, at, smaller(v->limit, length),
                            &b->budget);
        if (at >= v->limit)
            continue;
        if (may_be_literal(plan->opening, b->subject.text, at, length))
            return at < length || plan->may_start_at_end ? at : NO_PLACE;
        v->patience -= v->bytes_for_step;
        v->failures++;
        at++;
    }
    return NO_PLACE;
}

INLINE size_t next_sighted(const struct volley_plan *plan, struct volley *v, size_t at)
{
    const struct sightings *sightings = v->sightings;
    const size_t lead = v->filter->lead.lengths.least;
    const size_t base = sightings->base + plan->behind.most;
    for (size_t s = v->next_sighting; s < sightings->count; s++) {
        if (base + sightings->offsets[s] >= at + lead) {
            v->next_sighting = s;
            return base + sightings->offsets[s] - lead;
        }
    }
    return NO_PLACE;
}

INLINE size_t next_start(struct backtracker *b, const struct volley_plan *plan, struct volley *v,
                         enum start_source source, size_t at)
{
    if (source == FROM_BYTES)
        return next_unidle(b, plan, v, at);
    const size_t start = at >= v->limit ? NO_PLACE
                         : source == FROM_MARKS
                             ? v->origin + next_bit(v->marks, at - v->origin, v->limit - v->origin)
                             : next_sighted(plan, v, at);
    return start < v->limit ? start : NO_PLACE;
}

/* As move_to_line. */
INLINE bool enter_line(struct backtracker *b, const struct volley_plan *plan, struct volley *v,
                       size_t at)
{
    if (at >= v->line->next) {
        set_line(v->line, plan->crlf, v->text, line_around(v->text, v->line->next, at));
        set_subject(b, v->line->subject);
    }
    return may_start_in(v->line, v->text, at);
}

/* Keeps a match, unless it is empty and touches the one before. */
INLINE void keep_match(struct backtracker *b, const struct volley_plan *plan, struct volley *v,
                       size_t base, const struct goal *goal)
{
    size_t *slots = b->slots;
    const size_t end = base + goal->end;
    if (end == v->previous_end)
        return;
    emtb_span *span = &v->spans[v->count++];
    span->start = base + slots[0];
    span->end = v->previous_end = end;
    if (v->rows) {
        slots[UNUSED_SLOT] = goal->rule;
        slots[plan->row_width - 1] = base;
        b->slots = slots + plan->row_width;
    }
}

/* Returns the next start that the failure at this one leaves open. */
INLINE size_t pass_failure(struct backtracker *b, const struct volley_plan *plan, struct volley *v,
                           size_t start)
{
    const struct subject *subject = &b->subject;
    v->patience -= (v->last_steps + FAILURE_STEPS) * v->bytes_for_step;
    return start < subject->length && plan->ruled_out.table[subject->text[start]]
               ? pass_bytes(&b->pane, &plan->ruled_out, subject, start, subject->length, &b->budget)
               : start + 1;
}

INLINE enum verdict shoot(struct backtracker *b, const struct volley_plan *plan, size_t start,
                          struct goal *goal)
{
    b->top = b->frames;
    b->budget = FIRST_STEPS;
    open_slots(b->slots, plan->body, start);
    return follow(b, plan->code, start, goal);
}

INLINE enum volley_end fire_once(struct backtracker *b, const struct volley_plan *plan,
                                 struct volley *v)
{
    struct goal goal = {.aim = plan->aim};
    b->budget = FIRST_STEPS;
    const enum verdict verdict = v->at == 0 ? shoot(b, plan, 0, &goal) : VERDICT_NO;
    v->steps = FIRST_STEPS - b->budget;
    if (verdict > VERDICT_YES)
        return VOLLEY_TOO_COSTLY;
    if (verdict == VERDICT_YES)
        keep_match(b, plan, v, 0, &goal);
    v->at = b->subject.length + 1;
    return VOLLEY_AT_LIMIT;
}

INLINE enum volley_end fire(struct backtracker *b, const struct volley_plan *plan, struct volley *v,
                            enum start_source source)
{
    const size_t from = v->at;
    struct goal goal = {.aim = plan->aim};
    for (size_t at = from;;) {
        const size_t start = next_start(b, plan, v, source, at);
        if (start == NO_PLACE) {
            v->at = source == FROM_BYTES && v->next_needle != NO_PLACE ? b->subject.length + 1
                                                                       : larger(at, v->limit);
            return VOLLEY_AT_LIMIT;
        }
        at = start + 1;
        if (source != FROM_BYTES && !enter_line(b, plan, v, start))
            continue;
        const size_t base = source == FROM_BYTES ? 0 : v->line->start;
        if ((source != FROM_BYTES || plan->may_start_within) &&
            character_edge(plan->symbols, b->subject, start - base) != start - base)
            continue;

        const enum verdict verdict = shoot(b, plan, start - base, &goal);
        v->last_steps = FIRST_STEPS - b->budget;
        v->steps += v->last_steps;
        if (verdict == VERDICT_YES) {
            v->at = at = larger(at, base + goal.end);
            keep_match(b, plan, v, base, &goal);
        } else if (verdict == VERDICT_NO) {
            v->at = at = source == FROM_BYTES ? pass_failure(b, plan, v, start) : at;
            v->failures++;
        } else {
            v->at = start;
            return VOLLEY_TOO_COSTLY;
        }
        if (v->steps > plan->rate * (int64_t)(at - from + MAX_CREDITED_BYTES))
            return VOLLEY_TOO_COSTLY;
        if (v->count == v->room)
            return VOLLEY_FULL;
        if (source == FROM_BYTES && verdict == VERDICT_NO && v->patience + (int64_t)(at - from) < 0)
            return VOLLEY_IN_VAIN;
    }
}

/* Each match is followed in a row of its own, so nothing is copied. */
INLINE enum volley_end fire_in_rows(struct backtracker *b, const struct volley_plan *plan,
                                    struct volley *v, enum start_source source)
{
    size_t *slots = b->slots;
    b->slots = v->rows ? v->rows : slots;
    v->count = v->failures = 0;
    v->steps = 0;
    const enum volley_end end =
        source == FROM_ANCHOR ? fire_once(b, plan, v) : fire(b, plan, v, source);
    b->slots = slots;
    return end;
}

static enum volley_end anchored_volley(struct backtracker *b, const struct volley_plan *plan,
                                       struct volley *v)
{
    return fire_in_rows(b, plan, v, FROM_ANCHOR);
}

static enum volley_end byte_volley(struct backtracker *b, const struct volley_plan *plan,
                                   struct volley *v)
{
    return fire_in_rows(b, plan, v, FROM_BYTES);
}

static enum volley_end given_volley(struct backtracker *b, const struct volley_plan *plan,
                                    struct volley *v)
{
    return v->marks ? fire_in_rows(b, plan, v, FROM_MARKS)
                    : fire_in_rows(b, plan, v, FROM_SIGHTINGS);
}

#endif
