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
    size_t base;        /* the start of its line, once the slots hold it */
};

/* The next match of a trie that selects or finds spans. */
struct string_finder {
    struct trie_match match;
    struct line line;
    struct trie_cursor cursor;
};

struct finder {
    struct scan text;
    bool is_ready; /* what follows has been set for this text */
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
void emtb_ready_finder(struct finder *finder);

/* A short subject seldom needs the finder, so it is made ready only then. */
static inline void begin_finding(struct finder *finder, const emtb_pattern *pattern,
                                 struct subject text, bool is_subject)
{
    finder->text.text = text.text;
    finder->text.length = text.length;
    finder->text.terminator = pattern->terminator;
    finder->text.is_subject = is_subject;
    finder->is_ready = false;
}

static inline void ready_finder(struct finder *finder)
{
    if (!finder->is_ready)
        emtb_ready_finder(finder);
}

/* Up to where the shared body's matches can be read off marks, at no more cost. */
static inline size_t marked_until(const struct finder *finder)
{
    const struct line *line = &finder->inquiry.line;
    return line->next > 0 && finder->shared.subject_number == line->number
               ? line->start + finder->shared.marked_until
               : 0;
}

/* The leftmost match from at on, which must not go back. An error is noted in the matcher too. */
emtb_status emtb_next_match(emtb_matcher *matcher, struct finder *finder, size_t at,
                            struct match *match);

/* Settles the match's rule and shown start, and leaves its groups in the slots, as offsets from
 * its base. */
emtb_status emtb_resolve_match(emtb_matcher *matcher, struct finder *finder, struct match *match);

void emtb_begin_strings(struct string_finder *strings);
/* The start of the first string from at on, or NO_END. */
size_t emtb_next_string(emtb_matcher *matcher, struct string_finder *strings,
                        const struct scan *text, size_t at, enum trie_pick pick);

#endif
