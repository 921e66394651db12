#include "engine/state/equip.h"

static bool equip(emtb_matcher *matcher, void (*job)(void *))
{
    struct failure failure;
    matcher->arena.failure = &failure;
    const emtb_status status = emtb_attempt(&failure, job, matcher);
    matcher->arena.failure = NULL;
    return status == EMTB_OK;
}

static void make_starts(void *context)
{
    emtb_matcher *matcher = context;
    matcher->starts = emtb_stream_scratch(&matcher->arena, matcher->pattern->starts);
}

static void make_chain(void *context)
{
    emtb_matcher *matcher = context;
    matcher->chain = emtb_chain_scratch(&matcher->arena, matcher->pattern->chain);
}

bool emtb_equip_for_starts(emtb_matcher *matcher)
{
    return matcher->starts || equip(matcher, make_starts);
}

bool emtb_equip_for_chain(emtb_matcher *matcher)
{
    return matcher->chain || equip(matcher, make_chain);
}
