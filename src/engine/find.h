/* The search of emtb_find, between one call and the next. */
#ifndef EMTB_ENGINE_FIND_H
#define EMTB_ENGINE_FIND_H

#include "engine/spans/finder.h"

struct span_search {
    /* Matches that were found together; the one before next is the last handed out. */
    size_t next;
    size_t count;
    emtb_span *batch;

    bool active;
    bool has_match;
    struct match match; /* unless it is in the batch */
    size_t at;
    size_t previous_end;

    struct chain_scratch *chain;
    struct chain_cursor cursor;
    bool in_chain;
    size_t chain_resumes;
    struct finder finder;
};

struct span_search *emtb_span_search(struct arena *arena, const emtb_pattern *pattern);

#endif
