#include "engine/state/equip.h"

enum {
    ROW_SLOTS = 512
};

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

static void make_volley_plan(void *context)
{
    emtb_matcher *matcher = context;
    const emtb_pattern *pattern = matcher->pattern;
    const struct operation *code = ready_backtracker(&matcher->backtracker, pattern->scout);
    if (!code)
        emtb_fail(matcher->arena.failure, EMTB_ERROR_MEMORY, 0, "out of memory");
    if (!matcher->rows && pattern->first_wins &&
        (pattern->group_count > 0 || pattern->text_count > 1)) {
        const size_t width = row_width(pattern->order);
        matcher->row_count = larger(ROW_SLOTS / width, 1);
        matcher->rows = NEW(&matcher->arena, size_t, matcher->row_count * width);
    }
    struct volley_plan *plan = NEW(&matcher->arena, struct volley_plan, 1);
    plan->code = code;
    plan->body = pattern->scout;
    plan->behind = pattern->behind;
    plan->crlf = pattern->crlf;
    plan->aim = pattern->first_wins ? AIM_FIRST : AIM_LONGEST;
    plan->rate = pattern->sprint_rate / BACKTRACK_STEP_COST;
    emtb_plan_openings(plan, pattern->order);
    matcher->volley_plan = plan;
}

bool emtb_equip_for_volleys(emtb_matcher *matcher)
{
    return matcher->volley_plan || equip(matcher, make_volley_plan);
}

bool emtb_equip_for_starts(emtb_matcher *matcher)
{
    return matcher->starts || equip(matcher, make_starts);
}

bool emtb_equip_for_chain(emtb_matcher *matcher)
{
    return matcher->chain || equip(matcher, make_chain);
}
