#include "engine/find.h"

struct creation {
    const emtb_pattern *pattern;
    struct arena arena;
    emtb_matcher *matcher;
};

static size_t words_for_state(const struct word_program *program)
{
    return program ? state_words(program) : 0;
}

static void equip_for_order(struct arena *arena, emtb_matcher *matcher, const struct order *order)
{
    matcher->dfa = emtb_dfa_new(arena, order);
    matcher->backtracker.book.order = order;
    matcher->backtracker.stack_limit = matcher->pattern->memory_limit;
    matcher->backtracker.slots = NEW(arena, size_t, slot_count(order));
    matcher->flags.of_instruction = NEW(arena, bool, order->instruction_count);
    if (matcher->pattern->keys)
        matcher->tested = NEW(arena, struct progress, order->rule_count);
}

static void create(void *context)
{
    struct creation *c = context;
    const emtb_pattern *pattern = c->pattern;
    emtb_matcher *matcher = c->matcher = NEW(&c->arena, emtb_matcher, 1);
    matcher->pattern = pattern;
    matcher->spans = emtb_span_search(&c->arena, pattern);
    if (pattern->order)
        equip_for_order(&c->arena, matcher, pattern->order);
    const size_t words =
        larger(words_for_state(pattern->selecting),
               larger(words_for_state(pattern->forward), words_for_state(pattern->backward)));
    matcher->word.state = emtb_arena_allocate(&c->arena, words, sizeof(uint64_t), LARGEST_VECTOR);
    matcher->word.moved = emtb_arena_allocate(&c->arena, words, sizeof(uint64_t), LARGEST_VECTOR);
    const int probe_cost = pattern->kernels->table_probe_cost;
    matcher->filters.leader = emtb_open_account(&c->arena, pattern->filter, probe_cost);
    if (pattern->filter)
        matcher->filters.rival = emtb_open_account(&c->arena, pattern->filter->rival, probe_cost);
    if (pattern->stream)
        matcher->stream = emtb_stream_scratch(&c->arena, pattern->stream);
}

emtb_matcher *emtb_matcher_new(const emtb_pattern *pattern)
{
    struct failure failure;
    struct creation c = {pattern, {&failure, SIZE_MAX, .limit_name = "a matcher"}, NULL};
    if (emtb_attempt(&failure, create, &c) != EMTB_OK) {
        emtb_arena_free(&c.arena);
        return NULL;
    }
    c.matcher->arena = c.arena;
    c.matcher->arena.failure = NULL;
    return c.matcher;
}

void emtb_matcher_free(emtb_matcher *matcher)
{
    if (!matcher)
        return;
    emtb_finder_free(&matcher->spans->finder, matcher->pattern);
    emtb_dfa_free(matcher->dfa);
    emtb_backtracker_free(&matcher->backtracker);
    struct arena arena = matcher->arena;
    emtb_arena_free(&arena);
}

static uint64_t work_in(const struct stream_scratch *scratch)
{
    return scratch ? scratch->work : 0;
}

uint64_t emtb_matcher_work(const emtb_matcher *matcher)
{
    const struct chain_scratch *chain = matcher->chain;
    return matcher->work + work_in(matcher->stream) + work_in(matcher->starts) +
           (chain ? chain->stream->work : 0) + (matcher->dfa ? matcher->dfa->work : 0);
}

emtb_status emtb_matcher_status(const emtb_matcher *matcher, uint64_t *offset)
{
    if (offset && matcher->status != EMTB_OK)
        *offset = matcher->stopped_at;
    return matcher->status;
}
