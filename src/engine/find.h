/* The search of emtb_find, between one call and the next. */
#ifndef EMTB_ENGINE_FIND_H
#define EMTB_ENGINE_FIND_H

#include "engine/spans/sprint.h"

struct span_search {
    /* Matches that were found together; the one before next is the last handed out. */
    size_t next;
    size_t count;
    size_t room;      /* for the next batch; it doubles, as only the first match may be wanted */
    size_t described; /* match is the one before this in the batch, or none if it is 0 */
    struct match match;
    const size_t *rows; /* of the batch's groups, or NULL */
    bool active;
    bool goes_on; /* the caller asked for all the matches of the last subject that had one */
    struct sprint sprint; /* its place is that of the whole search */

    struct chain_cursor cursor;
    bool in_chain;
    size_t chain_resumes;
    struct finder finder;
    emtb_span batch[SPAN_BATCH];
};

struct span_search *emtb_span_search(struct arena *arena, const emtb_pattern *pattern);

#endif
