/* The places at which the automaton's rules are worth trying, from the cheapest source that pays on
 * the text in hand: the windows before needles, the starts that the stream kernel marks in a piece,
 * or failing both the DFA. */
#ifndef EMTB_ENGINE_SPANS_STARTS_H
#define EMTB_ENGINE_SPANS_STARTS_H

#include "engine/spans/window.h"

/* Zero bits and capacity before the first use. Offsets are in the text. */
struct starts {
    /* The part in hand is from origin to before limit; is_marked if bits has its starts. */
    size_t origin;
    size_t limit;
    bool is_marked;
    size_t likeliest; /* otherwise a place in it that is tried unsought, or NO_END */
    uint64_t *bits;
    size_t capacity;
    struct line line;
    struct progress progress;

    struct filter_account *account; /* of the filter in use, once one is */
    size_t next_needle;             /* is not before here */
    int64_t needle_balance;
    size_t needles_resume;
    size_t stream_resumes;
    size_t pause; /* doubles with each */
    size_t piece_size;
    size_t next_sighting;
    struct sightings sightings;
};

void emtb_begin_starts(struct starts *starts);
/* The first from at on, or NO_END. Calls must not go back. */
size_t emtb_next_start(emtb_matcher *matcher, struct starts *starts, const struct scan *text,
                       size_t at);

/* Whether there are many at once from there: marks, or needles at a fixed distance from them. */
static inline bool has_starts_at_hand(const emtb_pattern *pattern, const struct starts *starts,
                                      size_t at)
{
    if (at < starts->limit)
        return starts->is_marked;
    return starts->next_needle > 0 && at >= starts->needles_resume &&
           has_fixed_lead(pattern, starts->account->filter);
}

/* Gives them to a volley that has its text and its place. Returns false if none is left. */
bool emtb_lend_starts(emtb_matcher *matcher, struct starts *starts, struct volley *volley);
/* After a volley that began at from. */
void emtb_take_starts_back(emtb_matcher *matcher, struct starts *starts,
                           const struct volley *volley, size_t from);

/* As find_needle, whose probes the text has not taught. After a few misses, listing is quicker. */
struct sighting emtb_seek_needle(emtb_matcher *matcher, const struct needle_filter *filter,
                                 const struct scan *text, size_t at);

#endif
