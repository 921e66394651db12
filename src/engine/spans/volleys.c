#include "engine/spans/volleys.h"

enum {
    STREAM_BYTES_FOR_STEP = 16,
    MAX_PATIENCE = 3000,
    BYTES_PAUSE = 64 << 10
};

static void pause_if_costly(struct sprint *sprint, const struct volley *volley, enum volley_end end)
{
    if (end == VOLLEY_TOO_COSTLY)
        sprint->volleys_resume = volley->at + 1 + REPAYMENT * (size_t)volley->last_steps;
}

static size_t volley_from_bytes(emtb_matcher *matcher, struct sprint *sprint,
                                const struct finder *finder, struct batch *batch)
{
    const struct scan *text = &finder->text;
    struct volley volley = {
        .limit = smaller(matcher->pattern->filter ? finder->starts.needles_resume : NO_END,
                         text->length + 1),
        .next_needle = NO_PLACE,
        .patience = MAX_PATIENCE - sprint->impatience,
        .bytes_for_step = STREAM_BYTES_FOR_STEP};
    aim_volley(matcher, sprint, batch, &volley);
    set_subject(&matcher->backtracker, (struct subject){text->text, text->length});
    const enum volley_end end = matcher->pattern->kernels->byte_volley(
        &matcher->backtracker, matcher->volley_plan, &volley);
    const int64_t patience = volley.patience + (int64_t)(volley.at - sprint->at);
    sprint->impatience =
        end == VOLLEY_IN_VAIN || patience > MAX_PATIENCE ? 0 : MAX_PATIENCE - patience;
    if (end == VOLLEY_IN_VAIN)
        sprint->bytes_resume = volley.at + BYTES_PAUSE;
    pause_if_costly(sprint, &volley, end);
    return take_volley(matcher, sprint, batch, &volley);
}

size_t emtb_volley_in_long(emtb_matcher *matcher, struct sprint *sprint, struct finder *finder,
                           struct batch *batch)
{
    if (!has_starts_at_hand(matcher->pattern, &finder->starts, sprint->at))
        return volley_from_bytes(matcher, sprint, finder, batch);
    struct line *line = &sprint->line;
    const size_t next_line = line->next;
    struct volley volley = {.text = &finder->text, .line = line};
    aim_volley(matcher, sprint, batch, &volley);
    if (!emtb_lend_starts(matcher, &finder->starts, &volley)) {
        sprint->at = finder->text.length + 1;
        return 0;
    }
    if (next_line > 0)
        set_subject(&matcher->backtracker, line->subject);
    pause_if_costly(sprint, &volley,
                    matcher->pattern->kernels->given_volley(&matcher->backtracker,
                                                            matcher->volley_plan, &volley));
    if (line->next != next_line)
        line->number = ++matcher->subject_count;
    emtb_take_starts_back(matcher, &finder->starts, &volley, sprint->at);
    return take_volley(matcher, sprint, batch, &volley);
}
