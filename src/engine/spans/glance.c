#include "engine/spans/glance.h"

/* In subjects */
enum {
    FILTERED_TURN = 256,
    SHORT_REST = 16,
    LONG_REST = 2048,
    TURNS_BETWEEN_RESTS = 8
};

bool emtb_glances_rest(emtb_matcher *matcher)
{
    struct glances *glances = &matcher->glances;
    if (glances->countdown >= 0)
        return true;
    const uint64_t work = emtb_matcher_work(matcher);
    const bool paid = glances->byte_cost * (double)glances->skipped >= (double)glances->spent;
    struct rivalry *filters = &matcher->filters;
    filters->passed += glances->bytes;
    if (filters->on_trial && !paid ? emtb_end_turn(filters, work) : takes_turns(matcher)) {
        glances->resting = 0;
    } else if (glances->resting) {
        glances->byte_cost = (double)(work - glances->work_before) / (double)(glances->bytes + 1);
        glances->resting = 0;
    } else if (glances->turns++ % TURNS_BETWEEN_RESTS == 1 || !paid) {
        glances->resting = !paid && glances->turns > 2 ? LONG_REST : SHORT_REST;
        glances->work_before = work;
    }
    glances->bytes = glances->skipped = glances->spent = 0;
    glances->countdown = glances->resting ? glances->resting - 1 : FILTERED_TURN;
    return glances->resting > 0;
}
