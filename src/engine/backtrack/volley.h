/* A volley is the backtracker's attempts at one body from start after start, in a loop that does
 * nothing else. It stops when they cost more than linear time allows, or than the DFA would. */
#ifndef EMTB_ENGINE_BACKTRACK_VOLLEY_H
#define EMTB_ENGINE_BACKTRACK_VOLLEY_H

#include "engine/backtrack/backtrack.h"
#include "engine/filter/needle_filter.h"
#include "engine/order/line.h"

enum {
    FIRST_STEPS = 1000,     /* that an attempt gets before the DFA is asked */
    MAX_CREDITED_BYTES = 48 /* whose work attempts may take in advance */
};

/* A row of a match's slots has its rule in UNUSED_SLOT, and last the start of its line. */
static inline size_t row_width(const struct order *order)
{
    return slot_count(order) + 1;
}

/* What all the volleys of a matcher share. */
struct volley_plan {
    struct byte_class idle;      /* the bytes with which no match begins */
    struct byte_class ruled_out; /* where an attempt fails, so do all in the run of these there */
    struct literal opening;      /* how every match begins */
    const struct operation *code;
    const struct body *body;
    const struct symbols *symbols;
    struct lengths behind; /* how far the needles' leads may begin before a match */
    bool may_start_at_end;
    bool may_start_within; /* a character, for all that the first byte shows */
    bool crlf;
    enum aim aim;
    size_t row_width;
    int64_t rate; /* steps for each byte passed */
};

/* Fills in what follows from the code and the body. */
void emtb_plan_openings(struct volley_plan *plan, const struct order *order);

enum volley_end {
    VOLLEY_FULL,
    VOLLEY_AT_LIMIT,
    VOLLEY_IN_VAIN, /* attempts keep failing */
    VOLLEY_TOO_COSTLY
};

/* Offsets are in the text. */
struct volley {
    size_t at; /* moves on; no match that is still wanted starts before it */
    size_t previous_end;
    emtb_span *spans;
    size_t room;
    size_t *rows; /* for the groups of each match, or NULL */

    size_t limit;                       /* of the starts in hand */
    const struct needle_filter *filter; /* where needles give starts */

    /* Starts from bytes, in a subject: those that are not idle. At the limit, more are opened by
     * the needles from next_needle on, unless that is NO_PLACE. */
    size_t next_needle;
    bool backs_over_leads;
    int64_t bytes_for_step; /* that a better source of starts would pass at the cost of a step */
    int64_t patience;       /* in bytes: how far failures may fall behind that source */

    /* Given starts: a bit for each place from origin, or else needles whose lead is fixed. */
    const struct scan *text;
    struct line *line; /* moves on, and keeps its number */
    const uint64_t *marks;
    size_t origin;
    const struct sightings *sightings;
    size_t next_sighting;

    /* What came of it */
    size_t count;
    size_t failures;
    int64_t steps;
    int64_t last_steps;
};

/* The backtracker is ready for the body, and has the subject, or the volley's line if any. */
typedef enum volley_end volley_kernel(struct backtracker *backtracker,
                                      const struct volley_plan *plan, struct volley *volley);

#endif
