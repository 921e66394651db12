#include "support/naive/ways.h"

#include <string.h>

#include "base/bits.h"
#include "support/naive/steps.h"

enum {
    MAX_WORK = 2000000,
    /* The engine may have to try as many ways, and so reach its limit. */
    MAX_BACKTRACKING_WORK = 100000
};

#define UNSET SIZE_MAX
/* A goal that no way reaches, so that all are tried. */
#define NOWHERE (SIZE_MAX - 1)

struct state {
    const struct step *step; /* NULL after a failure */
    size_t at;
    size_t unread; /* the stretches entered, and not left, since the last character */
};

struct goal {
    size_t end;
    /* The rest are for NOWHERE. */
    size_t round; /* a fork that failed in another is tried again */
    size_t start;
    reach furthest;
    reach *earliest; /* if not NULL: by end, one more than the first start that led to it */
};

/* What going back finds, from the latest. */
struct trace {
    enum {
        TRACE_UNTRIED,
        TRACE_EXHAUSTED, /* all the ways from the state have failed */
        TRACE_CHANGED
    } kind;
    struct state state;
    size_t *place;
    size_t old;
};

struct failed_fork {
    struct state state;
    size_t end;
    size_t round;
};

struct ways {
    const struct tree *tree;
    const struct step **firsts;
    bool backtracks;
    emtb_span *groups;
    size_t *opened; /* where each group was last entered */
    const uint8_t *subject;
    size_t length;
    size_t work_left;
    size_t rounds;
    /* The rest lasts for one subject. */
    struct failure failure;
    struct arena arena;
    LIST(struct trace) traces;
    struct dictionary failed_forks;
    struct dictionary lookbehinds; /* by first step, an index of earliest */
    LIST(reach *) earliest;
};

static bool backtracks(const struct node *node)
{
    bool found = node->kind == NODE_REFERENCE || node->kind == NODE_ATOMIC;
    for (size_t k = 0; k < node->child_count; k++)
        found |= backtracks(node->children[k]);
    return found;
}

struct ways *ways_new(struct arena *arena, const struct tree *tree, const struct term *root)
{
    struct ways *ways = NEW(arena, struct ways, 1);
    ways->tree = tree;
    ways->firsts = steps_of_patterns(arena, tree, root);
    ways->backtracks = backtracks(tree->root);
    ways->groups = NEW(arena, emtb_span, tree->group_count + 1);
    ways->opened = NEW(arena, size_t, tree->group_count + 1);
    /* MAX_WORK bounds it, so only the system can refuse. */
    ways->arena = (struct arena){&ways->failure, SIZE_MAX, .limit_name = "ways"};
    return ways;
}

void ways_free(struct ways *ways)
{
    if (ways)
        emtb_arena_free(&ways->arena);
}

void ways_set_subject(struct ways *ways, const char *subject, size_t length)
{
    emtb_arena_free(&ways->arena);
    memset(&ways->traces, 0, sizeof *ways - offsetof(struct ways, traces));
    ways->subject = (const uint8_t *)subject;
    ways->length = length;
    ways->work_left = ways->backtracks ? MAX_BACKTRACKING_WORK : MAX_WORK;
}

bool ways_gave_up(const struct ways *ways)
{
    return ways->work_left == 0;
}

/* ---- The subject ---- */

static struct character character_at(const struct ways *ways, size_t at)
{
    return ways->tree->utf8 ? utf8_decode(ways->subject + at, ways->length - at)
                            : (struct character){ways->subject[at], 1};
}

static size_t next_place(const struct ways *ways, size_t at)
{
    return at + (at < ways->length ? character_at(ways, at).length : 1);
}

static enum side side_of(const struct ways *ways, uint32_t code)
{
    return emtb_charset_has(ways->tree->words, code) ? SIDE_WORD : SIDE_OTHER;
}

static unsigned context_at(const struct ways *ways, size_t at)
{
    const enum side after =
        at < ways->length ? side_of(ways, character_at(ways, at).code) : SIDE_EDGE;
    if (at == 0)
        return context_of(SIDE_EDGE, after);
    const uint32_t before =
        ways->tree->utf8 ? utf8_decode_last(ways->subject, at).code : ways->subject[at - 1];
    return context_of(side_of(ways, before), after);
}

static uint32_t folded(const struct ways *ways, uint32_t code, bool caseless)
{
    return caseless && (ways->tree->utf8 || code <= MAX_ASCII) ? emtb_fold(code) : code;
}

static reach read_again(const struct ways *ways, const struct node *reference, size_t at)
{
    const emtb_span group = ways->groups[reference->group];
    if (group.end == UNSET)
        return 0;
    for (size_t from = group.start; from < group.end; from = next_place(ways, from)) {
        if (at == ways->length)
            return 0;
        const uint32_t wanted = folded(ways, character_at(ways, from).code, reference->caseless);
        if (wanted != folded(ways, character_at(ways, at).code, reference->caseless) ||
            (wanted == INVALID_BYTE && ways->subject[from] != ways->subject[at]))
            return 0;
        at = next_place(ways, at);
    }
    return at + 1;
}

/* ---- Going forward and back ---- */

static void change(struct ways *ways, size_t *place, size_t value)
{
    PUSH(&ways->arena, ways->traces, (struct trace){TRACE_CHANGED, .place = place, .old = *place});
    *place = value;
}

static void undo_to(struct ways *ways, size_t base)
{
    while (ways->traces.count > base) {
        const struct trace trace = ways->traces.items[--ways->traces.count];
        if (trace.kind == TRACE_CHANGED)
            *trace.place = trace.old;
    }
}

static struct failed_fork fork_of(struct state state, const struct goal *goal)
{
    return (struct failed_fork){state, goal->end, goal->round};
}

/* The latest state not yet tried since base; its step is NULL if there is none. */
static struct state go_back(struct ways *ways, size_t base, const struct goal *goal)
{
    while (ways->traces.count > base) {
        const struct trace trace = ways->traces.items[ways->traces.count - 1];
        undo_to(ways, ways->traces.count - 1);
        if (trace.kind == TRACE_UNTRIED)
            return trace.state;
        if (trace.kind == TRACE_EXHAUSTED) {
            const struct failed_fork fork = fork_of(trace.state, goal);
            emtb_dictionary_add(&ways->arena, &ways->failed_forks,
                                emtb_arena_copy(&ways->arena, &fork, 1, sizeof fork), sizeof fork,
                                0);
        }
    }
    return (struct state){0};
}

/* A way has been found, and no other will be tried; only its changes can still be undone. */
static void commit(struct ways *ways, size_t base)
{
    size_t kept = base;
    for (size_t i = base; i < ways->traces.count; i++)
        if (ways->traces.items[i].kind == TRACE_CHANGED)
            ways->traces.items[kept++] = ways->traces.items[i];
    ways->traces.count = kept;
}

static reach follow(struct ways *ways, const struct step *first, size_t start, struct goal *goal);

static reach follow_to(struct ways *ways, const struct step *first, size_t start, size_t end)
{
    return follow(ways, first, start, &(struct goal){.end = end});
}

/* Tries every start once for the whole subject, where no group can change the answer. */
static const reach *earliest_starts(struct ways *ways, const struct step *const *first)
{
    uint32_t index = 0;
    if (emtb_dictionary_find(&ways->lookbehinds, first, sizeof(void *), &index))
        return ways->earliest.items[index];
    struct goal goal = {NOWHERE, .earliest = NEW(&ways->arena, reach, ways->length + 1)};
    for (; goal.start <= ways->length; goal.start = next_place(ways, goal.start))
        (void)follow(ways, *first, goal.start, &goal);
    emtb_dictionary_add(&ways->arena, &ways->lookbehinds, first, sizeof(void *),
                        (uint32_t)ways->earliest.count);
    PUSH(&ways->arena, ways->earliest, goal.earliest);
    return goal.earliest;
}

static bool look_behind(struct ways *ways, const struct step *look, size_t at)
{
    for (size_t k = 0; k < look->inner_count; k++) {
        const reach earliest = ways->backtracks ? 1 : earliest_starts(ways, &look->inner[k])[at];
        for (size_t start = earliest - 1; start <= at && ways->work_left > 0;
             start = next_place(ways, start))
            if (follow_to(ways, look->inner[k], start, at))
                return true;
    }
    return false;
}

static reach take_node(struct ways *ways, const struct step *step, size_t at)
{
    const struct node *node = step->node;
    bool passes = true;
    switch (node->kind) {
    case NODE_SET:
        passes = at < ways->length &&
                 emtb_charset_has(ways->tree->sets.items[node->set], character_at(ways, at).code);
        return passes ? next_place(ways, at) + 1 : 0;
    case NODE_REFERENCE:
        return read_again(ways, node, at);
    case NODE_ATOMIC:
        return follow_to(ways, step->inner[0], at, ANYWHERE);
    case NODE_LOOK:
        passes =
            node->negated != (node->behind ? look_behind(ways, step, at)
                                           : follow_to(ways, step->inner[0], at, ANYWHERE) > 0);
        break;
    case NODE_END:
        passes = at == ways->length || (at + 1 == ways->length && ways->subject[at] == '\n');
        break;
    default:
        change(ways, &ways->groups[0].start, at);
    }
    return passes ? at + 1 : 0;
}

static bool take_fork(struct ways *ways, struct state state, const struct goal *goal)
{
    if (!ways->backtracks) {
        const struct failed_fork fork = fork_of(state, goal);
        uint32_t unused = 0;
        if (emtb_dictionary_find(&ways->failed_forks, &fork, sizeof fork, &unused))
            return false;
        PUSH(&ways->arena, ways->traces, (struct trace){TRACE_EXHAUSTED, .state = state});
    }
    state.step = state.step->other;
    PUSH(&ways->arena, ways->traces, (struct trace){TRACE_UNTRIED, .state = state});
    return true;
}

/* Takes a step that is not the last of a way to the goal. */
static struct state take_step(struct ways *ways, struct state state, struct goal *goal)
{
    const struct step *step = state.step;
    const size_t at = state.at;
    bool passes = true;
    switch (step->kind) {
    case STEP_DONE:
        goal->furthest = larger(goal->furthest, at + 1);
        if (goal->earliest && !goal->earliest[at])
            goal->earliest[at] = goal->start + 1;
        break;
    case STEP_FORK:
        passes = take_fork(ways, state, goal);
        break;
    case STEP_ASSERT:
        passes = holds(step->when, context_at(ways, at));
        break;
    case STEP_ENTER:
        state.unread++;
        break;
    case STEP_LEAVE:
        if (state.unread > 0)
            return (struct state){step->other, at, state.unread - 1};
        break;
    case STEP_OPEN:
        change(ways, &ways->opened[step->node->group], at);
        break;
    case STEP_CLOSE:
        change(ways, &ways->groups[step->node->group].start, ways->opened[step->node->group]);
        change(ways, &ways->groups[step->node->group].end, at);
        break;
    case STEP_NODE: {
        const reach past = take_node(ways, step, at);
        passes = past > 0 && past - 1 <= goal->end;
        state = (struct state){step, past - 1, past - 1 == at ? state.unread : 0};
    }
    }
    state.step = passes ? step->next : NULL;
    return state;
}

static reach follow(struct ways *ways, const struct step *first, size_t start, struct goal *goal)
{
    const size_t base = ways->traces.count;
    for (struct state state = {first, start, 0}; state.step && ways->work_left > 0;) {
        ways->work_left--;
        if (state.step->kind == STEP_DONE && (goal->end == ANYWHERE || goal->end == state.at)) {
            commit(ways, base);
            return state.at + 1;
        }
        state = take_step(ways, state, goal);
        if (!state.step)
            state = go_back(ways, base, goal);
    }
    undo_to(ways, base);
    return 0;
}

static void start_afresh(struct ways *ways, size_t start)
{
    ways->traces.count = 0;
    for (size_t g = 0; g <= ways->tree->group_count; g++)
        ways->groups[g] = (emtb_span){UNSET, UNSET};
    ways->groups[0].start = start;
}

const emtb_span *first_way(struct ways *ways, size_t pattern, size_t start, size_t end)
{
    start_afresh(ways, start);
    const reach past = follow_to(ways, ways->firsts[pattern], start, end);
    ways->groups[0].end = past - 1;
    return past ? ways->groups : NULL;
}

reach longest_way(struct ways *ways, size_t pattern, size_t start)
{
    if (!first_way(ways, pattern, start, ANYWHERE))
        return 0;
    struct goal goal = {NOWHERE, .round = ++ways->rounds};
    start_afresh(ways, start);
    (void)follow(ways, ways->firsts[pattern], start, &goal);
    return goal.furthest;
}
