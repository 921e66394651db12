/* Gives a sprint's work to volleys, where the starts come cheaply and the backtracker does well. */
#ifndef EMTB_ENGINE_SPANS_VOLLEYS_H
#define EMTB_ENGINE_SPANS_VOLLEYS_H

#include "engine/spans/glance.h"
#include "engine/spans/sprint.h"
#include "engine/state/equip.h"

enum {
    SHOT_COST = 40,
    /* A volley's patience in a short subject, where the DFA would find the starts. */
    SHORT_PATIENCE = 40,
    DFA_BYTES_FOR_STEP = 2,
    STEPS_SPARED = 2 /* for each attempt, against one that a sprint makes itself */
};

/* Whether the DFA could find the matches too. */
INLINE bool has_rival(const emtb_matcher *matcher, const struct batch *batch)
{
    return !batch->captures && matcher->pattern->tests_by_dfa && !matcher->pattern->keeps;
}

INLINE bool volleys_pay(emtb_matcher *matcher, const struct batch *batch)
{
    /* A sprint takes empty matches without an attempt. */
    return (batch->captures || !matcher->pattern->matches_empty) &&
           (matcher->backtracking_gain >= 0 || !has_rival(matcher, batch)) &&
           (matcher->volley_plan || emtb_equip_for_volleys(matcher));
}

INLINE void aim_volley(const emtb_matcher *matcher, const struct sprint *sprint,
                       const struct batch *batch, struct volley *volley)
{
    const bool in_rows = batch->captures && matcher->rows;
    volley->at = sprint->at;
    volley->previous_end = sprint->previous_end;
    volley->spans = batch->spans;
    volley->room = in_rows ? smaller(batch->room, matcher->row_count) : batch->room;
    volley->rows = in_rows ? matcher->rows : NULL;
}

INLINE size_t take_volley(emtb_matcher *matcher, struct sprint *sprint, struct batch *batch,
                          const struct volley *volley)
{
    const size_t attempts = volley->count + volley->failures;
    matcher->work += BACKTRACK_STEP_COST * (uint64_t)volley->steps + SHOT_COST * (attempts + 1) +
                     (volley->at - sprint->at) / 4;
    matcher->slots_hold_match = false;
    if (has_rival(matcher, batch)) {
        size_t read = 2 * volley->failures;
        for (size_t m = 0; m < volley->count; m++)
            read += volley->spans[m].end - volley->spans[m].start;
        weigh_backtracker(matcher, volley->steps - STEPS_SPARED * (int64_t)(attempts + 1), read);
    }
    sprint->at = volley->at;
    sprint->previous_end = volley->previous_end;
    batch->rows = volley->rows;
    return volley->count;
}

/* The needle is the first that can be a match's, or NO_END if none has been sought. */
INLINE size_t volley_in_short(emtb_matcher *matcher, struct sprint *sprint, struct subject subject,
                              size_t needle, struct batch *batch)
{
    const struct volley_plan *plan = matcher->volley_plan;
    const struct needle_filter *filter = glancing_filter(matcher);
    struct volley volley;
    aim_volley(matcher, sprint, batch, &volley);
    volley_kernel *kernel = matcher->pattern->kernels->byte_volley;
    if (plan->body->anchored) {
        kernel = matcher->pattern->kernels->anchored_volley;
    } else if (!filter || plan->behind.most == NO_BOUND) {
        volley.limit = subject.length + 1;
        volley.next_needle = NO_PLACE;
    } else {
        volley.filter = filter;
        volley.backs_over_leads = backs_over_leads(matcher->pattern, filter);
        volley.limit = needle == NO_END ? 0 : end_of_starts(&filter->lead, plan->behind, needle);
        volley.next_needle = needle == NO_END ? 0 : needle + 1;
    }
    volley.patience = SHORT_PATIENCE;
    volley.bytes_for_step = DFA_BYTES_FOR_STEP;
    set_subject(&matcher->backtracker, subject);
    if (kernel(&matcher->backtracker, plan, &volley) > VOLLEY_AT_LIMIT)
        sprint->volleys_resume = NO_END;
    return take_volley(matcher, sprint, batch, &volley);
}

/* Before the stream kernel is asked for a long subject's starts, its bytes are tried. */
static inline bool suits_byte_volley(const emtb_pattern *pattern, const struct sprint *sprint,
                                     const struct finder *finder)
{
    return finder->text.is_subject &&
           sprint->at >= larger(finder->starts.limit, sprint->bytes_resume) &&
           (!pattern->filter || sprint->at < finder->starts.needles_resume) &&
           pattern->asked_kernel == EMTB_KERNEL_AUTO;
}

/* That suits, or the starts are at hand. */
size_t emtb_volley_in_long(emtb_matcher *matcher, struct sprint *sprint, struct finder *finder,
                           struct batch *batch);

#endif
