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
    if (glances->resting) {
        glances->saving = (int64_t)(work - glances->work_before) / glances->resting;
        glances->resting = 0;
    } else if (glances->turns++ % TURNS_BETWEEN_RESTS == 1 || glances->balance < 0) {
        glances->resting = glances->balance < 0 && glances->turns > 2 ? LONG_REST : SHORT_REST;
        glances->work_before = work;
    }
    glances->balance = 0;
    glances->countdown = glances->resting ? glances->resting - 1 : FILTERED_TURN;
    return glances->resting > 0;
}
