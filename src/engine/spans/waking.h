/* Rules that sleep until the text shows one of their keys, and are then tried near that place. */
#ifndef EMTB_ENGINE_SPANS_WAKING_H
#define EMTB_ENGINE_SPANS_WAKING_H

#include "engine/spans/trial.h"
#include "engine/spans/window.h"

/* Where a match of the rule may start, as offsets in the line. */
struct alarm {
    size_t at;
    size_t until;
    uint32_t rule;
    bool is_candidate; /* at is worth trying, and not just the first place left */
};

struct sleeper {
    struct progress progress;
    size_t last_alarm;
    bool is_costly; /* to try briefly, as was seen when that was set */
    struct trial trial;
};

/* The alarms of one line, soonest first. A key can be far from the start of its match, so all of a
 * line's are gathered before any is tried. Zero it before the first use. */
struct waking {
    struct line line;
    struct sleeper *sleepers; /* by rule */
    struct alarm *alarms;     /* a heap */
    size_t count;
    size_t capacity;
    size_t next_key; /* the start of one that has been found, or 0 */
    bool failed;     /* for want of memory */
    struct trie_cursor cursor;
};

void emtb_begin_waking(struct waking *waking);
void emtb_waking_free(struct waking *waking, const struct order *order);

/* The first place from at on at which some rule is worth trying, or NO_END. It is then that of the
 * first alarm, which has the lowest such rule. Calls must not go back. */
size_t emtb_next_alarm(emtb_matcher *matcher, struct waking *waking, const struct scan *text,
                       size_t at);
/* Moves the first alarm past its place. Returns whether another is for that same place. */
bool emtb_pass_alarm(emtb_matcher *matcher, struct waking *waking);

/* How far back from a key, and no further than floor, a match of its rule can start. */
static inline size_t earliest_start(emtb_matcher *matcher, uint32_t rule, struct subject subject,
                                    size_t floor, size_t key)
{
    const emtb_pattern *pattern = matcher->pattern;
    const struct body *body = &pattern->order->rules[rule];
    if (body->anchored)
        return floor;
    floor = larger(floor, key - smaller(pattern->keys->leads[rule], key));
    const size_t start = reach_back(&body->read, subject.text, floor, key);
    matcher->work += key - start + 1;
    return character_edge(pattern->symbols, subject, start);
}

#endif
