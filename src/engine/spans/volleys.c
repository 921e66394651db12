#include "engine/spans/volleys.h"

size_t emtb_volley_in_long(emtb_matcher *matcher, struct sprint *sprint, struct finder *finder,
                           struct batch *batch)
{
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
    if (matcher->pattern->kernels->long_volley(&matcher->backtracker, matcher->volley_plan,
                                               &volley) == VOLLEY_TOO_COSTLY)
        sprint->volleys_resume = volley.at + 1 + REPAYMENT * (size_t)volley.last_steps;
    if (line->next != next_line)
        line->number = ++matcher->subject_count;
    emtb_take_starts_back(matcher, &finder->starts, &volley, sprint->at);
    return take_volley(matcher, sprint, batch, &volley);
}
