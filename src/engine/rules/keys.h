/* Chooses each rule's keys: a few strings of which every match holds one. The best are long, and
 * are not those of other rules too, as the domain is in a list of its hosts. */
#ifndef EMTB_ENGINE_RULES_KEYS_H
#define EMTB_ENGINE_RULES_KEYS_H

#include "engine/filter/strings.h"

/* The rules are plain, or NULL. One with no good key gets none, unless any_will_do and it has a bad
 * one. Fills in the most bytes by which each rule's match can start before its key. */
struct strings *emtb_keys(struct arena *work, const struct tree *tree,
                          const struct node *const *rules, size_t count, bool any_will_do,
                          size_t *leads);

#endif
