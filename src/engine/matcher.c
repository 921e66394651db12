#include "engine/matcher.h"

#include <stdlib.h>

struct creation {
    const emtb_pattern *pattern;
    struct arena arena;
    emtb_matcher *matcher;
};

static void create(void *context)
{
    struct creation *c = context;
    const emtb_pattern *pattern = c->pattern;
    emtb_matcher *matcher = c->matcher = NEW(&c->arena, emtb_matcher, 1);
    matcher->pattern = pattern;
    if (pattern->trie)
        matcher->spans.cursor = NEW(&c->arena, struct trie_cursor, 1);
    if (!pattern->selecting)
        return;
    const size_t words =
        larger(state_words(pattern->selecting),
               larger(state_words(pattern->forward), state_words(pattern->backward)));
    matcher->word.state = emtb_arena_allocate(&c->arena, words, sizeof(uint64_t), LARGEST_VECTOR);
    matcher->word.moved = emtb_arena_allocate(&c->arena, words, sizeof(uint64_t), LARGEST_VECTOR);
    matcher->account = emtb_open_account(pattern->kernels->table_probe_cost);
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
    free(matcher->spans.memory);
    struct arena arena = matcher->arena;
    emtb_arena_free(&arena);
}

uint64_t emtb_matcher_work(const emtb_matcher *matcher)
{
    return matcher->work + (matcher->stream ? matcher->stream->work : 0);
}
