/* Finds the matches of a text in turn. Each way of finding rules offers its next place; the rules
 * are tried at the first of these, and the best match there is taken. */
#ifndef EMTB_ENGINE_SPANS_FINDER_H
#define EMTB_ENGINE_SPANS_FINDER_H

#include "engine/spans/starts.h"
#include "engine/spans/waking.h"

/* Offsets are in the text. */
struct match {
    size_t start;
    size_t end;
    size_t shown_start;
    uint32_t rule;      /* the lowest that is known to give it, or NO_RULE */
    bool may_be_shared; /* a lower one, of the shared body, may give it too */
};

/* The next match of a trie that selects or finds spans. */
struct string_finder {
    struct trie_match match;
    struct line line;
    struct trie_cursor cursor;
};

struct finder {
    struct scan text;
    struct inquiry inquiry;
    struct starts starts;
    struct trial shared;
    size_t next_start; /* of the automaton, once has_next_start */
    bool has_next_start;
    /* NULL for the parts that it is not to search */
    struct string_finder *strings;
    struct waking *waking;
    bool with_automaton;
};

/* For the automaton alone. */
void emtb_finder_init(struct finder *finder);
void emtb_finder_free(struct finder *finder, const emtb_pattern *pattern);
void emtb_begin_finding(struct finder *finder, struct scan text);

/* The leftmost match from at on, which must not go back. An error is noted in the matcher too. */
emtb_status emtb_next_match(emtb_matcher *matcher, struct finder *finder, size_t at,
                            struct match *match);

/* Settles the match's rule and shown start, and leaves its groups in the slots, as offsets in the
 * finder's line. */
emtb_status emtb_resolve_match(emtb_matcher *matcher, struct finder *finder, struct match *match);

void emtb_begin_strings(struct string_finder *strings);
/* The start of the first string from at on, or NO_END. */
size_t emtb_next_string(emtb_matcher *matcher, struct string_finder *strings,
                        const struct scan *text, size_t at, enum trie_pick pick);

#endif
