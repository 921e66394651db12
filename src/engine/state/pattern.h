/* A compiled pattern. Its *rules* are the top-level alternatives of all its texts, in order, and
 * each is found in one of three ways: as a string of the trie, by a key that wakes it, or by the
 * automaton that the rest share. Only a long list uses more than one. */
#ifndef EMTB_ENGINE_STATE_PATTERN_H
#define EMTB_ENGINE_STATE_PATTERN_H

#include "automata/relax.h"
#include "engine/order/order.h"
#include "engine/state/traits.h"
#include "engine/trie/trie.h"

/* How far a match can go: over so many bytes, and only over these. */
struct reach {
    size_t shortest;
    size_t longest;
    struct byte_set read;
};

enum {
    MAX_ENDING_PARTS = 8
};

/* The reach of each factor of a pattern, from the last. A final part may stand for all the rest. */
struct ending {
    struct reach parts[MAX_ENDING_PARTS];
    size_t count;
};

/* Strings of which each match of a rule holds one. */
struct keys {
    const struct trie *trie;
    const size_t *leads; /* by rule, the most bytes from the start of a match to its key */
};

/* A place in every match. */
struct fixed_place {
    size_t distance; /* in bytes */
    bool from_end;
};

struct emtb_pattern {
    struct arena arena; /* holds everything here, the pattern itself included */
    const struct kernels *kernels;
    emtb_isa isa;
    emtb_kernel asked_kernel;
    size_t line_limit;
    size_t step_limit;
    size_t memory_limit;
    size_t position_count;
    uint8_t terminator;
    bool crlf;
    bool first_wins; /* else the longest match does */
    bool keeps;      /* it has \K */
    trait_set traits;
    const struct symbols *symbols;

    size_t text_count;
    const uint32_t *text_of_rule; /* NULL if each text is one rule */
    size_t group_count;
    const struct group_name *group_names;
    size_t group_name_count;
    const struct fixed_place *fixed_groups; /* by slot; NULL unless all are fixed */

    /* NULL if there are only strings without groups, or if it is not needed and would be huge. */
    const struct order *order;
    /* Where it does not select, it has the same rules as the automaton and only finds spans. */
    const struct trie *trie;
    bool trie_selects;
    const struct keys *keys;

    /* The automaton is that of its rules once they are relaxed. */
    bool has_automaton;
    enum fidelity fidelity;
    struct lengths behind;
    struct reach reach;
    size_t shortest;         /* match, in bytes */
    bool tests_by_dfa;       /* the shared body has all its rules, and no lookaround */
    bool has_tokens;         /* and it cannot match the empty word, and has no \K */
    bool matches_empty;      /* at every place */
    bool is_its_needles;     /* and they alone say which is the match */
    const bool *first_bytes; /* that a subject must begin with, if a match can start only there */
    /* Those with which no match begins, if they are most of a text. */
    const struct byte_class *idle_bytes;
    const struct byte_class *preceders; /* after which alone a match can start, if they are few */
    const struct ending *ending;        /* if a match can end only where the subject does */
    size_t longest_short;               /* subject that gets no blocks or lists of needles */
    int64_t sprint_rate;       /* the work that a sprint may take for each byte; 0 for no sprint */
    const struct body *shared; /* those of its rules that do not backtrack; may be NULL */
    const uint32_t *loners;    /* those that do */
    size_t loner_count;
    const struct body *scout; /* the one body that has all its rules, if one has */
    /* Any of these may be NULL. */
    const struct word_program *selecting; /* says only whether a line matches, if it can */
    const struct word_program *forward;
    const struct word_program *backward;
    const struct stream_program *stream;
    const struct stream_program *starts;
    const struct chain *chain;
    const struct needle_filter *filter;
};

static inline bool finds_by_automaton(const emtb_pattern *pattern)
{
    return pattern->has_automaton && (!pattern->trie || pattern->trie_selects);
}

/* Whether a needle gives its match's start. */
static inline bool has_fixed_lead(const emtb_pattern *pattern, const struct needle_filter *filter)
{
    return is_fixed(filter->lead.lengths) && is_fixed(pattern->behind);
}

/* In a short subject, passing idle bytes forwards is quicker. */
static inline bool backs_over_leads(const emtb_pattern *pattern, const struct needle_filter *filter)
{
    return filter->leads_little && !pattern->idle_bytes;
}

static inline bool is_just_automaton(const emtb_pattern *pattern)
{
    return !pattern->trie_selects && !pattern->keys;
}

static inline size_t text_of_rule(const emtb_pattern *pattern, size_t rule)
{
    return pattern->text_of_rule ? pattern->text_of_rule[rule] : rule;
}

#endif
