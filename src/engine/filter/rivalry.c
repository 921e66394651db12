#include "engine/filter/rivalry.h"

#include <math.h>

enum {
    MIN_TENURE = 8,
    MAX_TENURE = 512
};

static const double full_pace = 6; /* of a filter that seldom stops */
static const double clear_lead = 1.25;

bool emtb_end_turn(struct rivalry *rivalry, uint64_t work)
{
    const double pace = (double)rivalry->passed / (double)(work - rivalry->turn_began + 1);
    bool changes = false;
    rivalry->passed = 0;
    rivalry->turn_began = work;
    if (rivalry->on_trial) {
        changes = pace < rivalry->pace_to_beat;
        rivalry->on_trial = false;
        rivalry->turns = 0;
        rivalry->tenure =
            (unsigned)smaller(larger(4 * (size_t)rivalry->tenure, MIN_TENURE), MAX_TENURE);
    } else if (++rivalry->turns > rivalry->tenure && pace < full_pace) {
        changes = rivalry->on_trial = true;
        rivalry->pace_to_beat = clear_lead * pace;
    }
    if (changes) {
        struct filter_account *leader = rivalry->leader;
        rivalry->leader = rivalry->rival;
        rivalry->rival = leader;
    }
    return changes;
}

void emtb_fail_trial(struct rivalry *rivalry, uint64_t work)
{
    rivalry->pace_to_beat = INFINITY;
    emtb_end_turn(rivalry, work);
}
