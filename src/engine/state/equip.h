/* Scratch that only some searches need. Touching it would slow the start of all the others, so it
 * is made on first use; a search that cannot have it takes another way. */
#ifndef EMTB_ENGINE_STATE_EQUIP_H
#define EMTB_ENGINE_STATE_EQUIP_H

#include "engine/state/matcher.h"

/* Each returns false if memory ran out. */
bool emtb_equip_for_starts(emtb_matcher *matcher);
bool emtb_equip_for_volleys(emtb_matcher *matcher);
bool emtb_equip_for_chain(emtb_matcher *matcher);

#endif
