/* Which of a pattern's two needle filters to use. The one whose needles are rarer in a typical text
 * leads at first. Now and then the other has a turn, and takes over if searching then goes faster.
 */
#ifndef EMTB_ENGINE_FILTER_RIVALRY_H
#define EMTB_ENGINE_FILTER_RIVALRY_H

#include "engine/filter/account.h"

enum {
    TURN_WORK = 60000
};

struct rivalry {
    struct filter_account *leader; /* NULL if there is no filter */
    struct filter_account *rival;  /* NULL if there is only one */
    uint64_t passed;               /* bytes, in this turn */
    uint64_t turn_began;           /* as the matcher's work */
    bool on_trial;                 /* the leader has just this turn, */
    double pace_to_beat;           /* in bytes for each unit of work */
    unsigned tenure;               /* turns between trials; it grows with each */
    unsigned turns;
};

/* Given the matcher's work so far. Returns whether the lead has changed. */
bool emtb_end_turn(struct rivalry *rivalry, uint64_t work);
/* Gives the lead back, from a filter on trial that has run into debt. */
void emtb_fail_trial(struct rivalry *rivalry, uint64_t work);

#endif
