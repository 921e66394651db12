/* Cuts a list of patterns into rules, and decides how each is to be found. One automaton for all is
 * best for a few. In a long list, a step for all of them costs too much: strings go to the trie, a
 * rule that holds a literal is woken by it, and only the rest share the automaton. */
#ifndef EMTB_ENGINE_RULES_RULES_H
#define EMTB_ENGINE_RULES_RULES_H

#include "automata/relax.h"
#include "engine/filter/strings.h"

enum route {
    BY_AUTOMATON,
    BY_TRIE,
    BY_KEY
};

/* All arrays are by rule. */
struct rules {
    size_t count;
    const struct node **nodes; /* with what the flags put round them */
    uint32_t *texts;
    uint8_t *routes;
    size_t counts[BY_KEY + 1]; /* by route */
    struct strings *strings;   /* of the rules that go by the trie, or of all if all are strings */
    struct strings *keys;
    size_t *leads;
};

/* Every rule goes by the automaton. */
struct rules emtb_rules(struct arena *work, struct tree *tree, const emtb_options *options);
/* Moves rules to the other routes if that pays, or if forced is set. */
void emtb_route_rules(struct arena *work, struct tree *tree, struct rules *rules, bool forced);

#endif
