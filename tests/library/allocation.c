/* Each allocation fails in turn. The linker's --wrap sends the library's requests here. */
#include <stdlib.h>

#include "base/bits.h"
#include "library/fixture.h"

static _Thread_local struct {
    bool watching;
    size_t until_failure; /* the allocation that takes this from 1 to 0 fails */
    long live;
} heap;

static bool refuses(void)
{
    return heap.watching && heap.until_failure > 0 && --heap.until_failure == 0;
}

static void *counted(void *memory)
{
    heap.live += heap.watching && memory;
    return memory;
}

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_aligned_alloc(size_t alignment, size_t size);
void *__real_realloc(void *memory, size_t size);
void __real_free(void *memory);

void *__wrap_malloc(size_t size)
{
    return refuses() ? NULL : counted(__real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size)
{
    return refuses() ? NULL : counted(__real_calloc(count, size));
}

void *__wrap_aligned_alloc(size_t alignment, size_t size)
{
    return refuses() ? NULL : counted(__real_aligned_alloc(alignment, size));
}

void *__wrap_realloc(void *memory, size_t size)
{
    if (!memory)
        return __wrap_malloc(size);
    return refuses() ? NULL : __real_realloc(memory, size);
}

void __wrap_free(void *memory)
{
    heap.live -= heap.watching && memory;
    __real_free(memory);
}

enum outcome {
    RIGHT,
    OUT_OF_MEMORY,
    WRONG
};

struct task {
    const char *patterns[2];
    const emtb_options *options;
    const struct text *text; /* its one long line holds two matches */
    size_t fillers;          /* more patterns, which make it a long list */
};

enum {
    MANY = 100
};

/* A failure may be survived, but never changes an answer and never leaks. */
static void fail_each_allocation(enum outcome (*attempt)(const struct task *),
                                 const struct task *task)
{
    size_t turn = 0;
    enum outcome outcome = WRONG;
    do {
        heap.until_failure = ++turn;
        heap.live = 0;
        heap.watching = true;
        outcome = attempt(task);
        heap.watching = false;
        if (outcome == WRONG || heap.live != 0)
            cr_assert_fail("%s, allocation %zu: outcome %d, %ld blocks left", task->patterns[0],
                           turn, outcome, heap.live);
    } while (heap.until_failure == 0);
    cr_expect_eq(outcome, RIGHT);
    cr_expect_gt(turn, 1);
}

static enum outcome refusal(const emtb_error *error)
{
    return error->status == EMTB_ERROR_MEMORY && error->message[0] ? OUT_OF_MEMORY : WRONG;
}

static enum outcome find_all(emtb_matcher *matcher, const struct text *text)
{
    size_t found = 0;
    emtb_span span;
    emtb_span groups[2];
    emtb_status status = emtb_find(matcher, text->bytes, text->length, 0, &span);
    for (; status == EMTB_OK; found++) {
        status = emtb_groups(matcher, groups, COUNT_OF(groups));
        if (status == EMTB_OK && groups[1].end != EMTB_UNSET && groups[1].end > text->length)
            return WRONG;
        status = status == EMTB_OK ? emtb_find_next(matcher, &span) : status;
    }
    if (status == EMTB_ERROR_MEMORY)
        return OUT_OF_MEMORY;
    return status == EMTB_NO_MATCH && found == 2 ? RIGHT : WRONG;
}

static bool add_length(void *context, const emtb_line *line)
{
    *(size_t *)context += line->length;
    return true;
}

static enum outcome feed_all(emtb_matcher *matcher, const struct text *text)
{
    size_t visited = 0;
    emtb_stream *stream = emtb_stream_new(matcher, 0, add_length, &visited);
    if (!stream)
        return OUT_OF_MEMORY;
    for (size_t fed = 0; fed < text->length; fed += 1000)
        emtb_stream_feed(stream, text->bytes + fed, smaller(1000, text->length - fed));
    const emtb_status status = emtb_stream_finish(stream);
    emtb_stream_free(stream);
    if (status == EMTB_ERROR_MEMORY && visited == 0)
        return OUT_OF_MEMORY;
    return status == EMTB_OK && visited == text->length ? RIGHT : WRONG;
}

static bool ran_out(const emtb_matcher *matcher)
{
    return emtb_matcher_status(matcher, NULL) == EMTB_ERROR_MEMORY;
}

/* The matcher must still work after a search that ran out of memory. */
static enum outcome search(const emtb_pattern *pattern, emtb_matcher *matcher,
                           const struct text *text)
{
    const enum outcome found = find_all(matcher, text);
    const enum outcome fed = feed_all(matcher, text);
    /* Of the searches that return no status, only those with lookaround may fail, and then say so.
     */
    const bool may_fail = emtb_pattern_has(pattern, EMTB_TRAIT_ANCHORED);
    if ((!emtb_test(matcher, text->bytes, text->length) && !(may_fail && ran_out(matcher))) ||
        (emtb_count_lines(matcher, text->bytes, text->length, 0) != 1 &&
         !(may_fail && ran_out(matcher))) ||
        (found == OUT_OF_MEMORY && find_all(matcher, text) != RIGHT))
        return WRONG;
    return found > fed ? found : fed;
}

static enum outcome compile_and_search(const struct task *task)
{
    const char *texts[2 + MANY] = {task->patterns[0], task->patterns[1]};
    for (size_t i = 0; i < task->fillers; i++)
        texts[2 + i] = i % 3 ? "never" : "never\\d";
    emtb_error error;
    emtb_pattern *pattern =
        emtb_compile_many(texts, NULL, 2 + task->fillers, task->options, &error);
    if (!pattern)
        return refusal(&error);
    emtb_matcher *matcher = emtb_matcher_new(pattern);
    const enum outcome outcome = matcher ? search(pattern, matcher, task->text) : OUT_OF_MEMORY;
    emtb_matcher_free(matcher);
    emtb_pattern_free(pattern);
    return outcome;
}

Test(allocation, fails_in_compiling_and_searching)
{
    struct text text = {0};
    text_add(&text, "quiz ");
    text_add_repeated(&text, "#", 5000);
    text_add(&text, " Édit");
    const struct engines engines = all_engines();
    for (size_t e = 0; e < engines.count; e++) {
        if (engines.items[e].isa != EMTB_ISA_PORTABLE)
            continue;
        emtb_options *options =
            options_for(&(struct recipe){.flags = EMTB_IGNORE_CASE}, engines.items[e]);
        fail_each_allocation(compile_and_search,
                             &(struct task){{"quiz", "édit"}, options, &text, 0});
        if (engines.items[e].kernel != EMTB_KERNEL_TRIE)
            fail_each_allocation(
                compile_and_search,
                &(struct task){
                    {"\\<(?{~1-2,_2-3}a(bc)*\\w{0,70}z)", "(é.)+it"}, options, &text, 0});
        emtb_options_free(options);
    }
    text_free(&text);
}

Test(allocation, fails_in_lookaround_groups_and_rules)
{
    static const char *const patterns[][2] = {
        {"(q)u\\Kiz(?=(#)+ )", "(?<=^q.*)(É)dit"},
        {"(?:(q)|q)+uiz(?!(#*)*x)", "(?<![^ ])\\w+?t$"},
        {"(?>qu)iz(?=(#)\\1)", "(.)dit"},
    };
    struct text text = {0};
    text_add(&text, "quiz");
    text_add_repeated(&text, "#", 600);
    text_add(&text, " Édit");
    const struct recipe recipe = {.dialect = EMTB_DIALECT_PERL, .flags = EMTB_BACKTRACK};
    for (size_t way = 0; way < 3; way++) {
        emtb_options *options =
            options_for(&recipe, (struct engine){way == 0 ? EMTB_KERNEL_WORD : EMTB_KERNEL_AUTO,
                                                 .filtered = true});
        for (size_t p = 0; p < COUNT_OF(patterns); p++)
            fail_each_allocation(
                compile_and_search,
                &(struct task){
                    {patterns[p][0], patterns[p][1]}, options, &text, way == 2 ? MANY : 0});
        emtb_options_free(options);
    }
    text_free(&text);
}

static enum outcome expand(const struct task *task)
{
    emtb_options *options = emtb_options_new();
    if (!options)
        return OUT_OF_MEMORY;
    emtb_error error;
    const char *pattern = task->patterns[0];
    char *plain = emtb_expand(pattern, strlen(pattern), options, EMTB_SYNTAX_PCRE, &error);
    emtb_options_free(options);
    if (!plain)
        return refusal(&error);
    const bool right = strcmp(plain, task->patterns[1]) == 0;
    free(plain);
    return right ? RIGHT : WRONG;
}

Test(allocation, fails_in_expanding)
{
    static const char pattern[] = "(?{~1-3,~3-6,~6-7,_3-4,_4-5}a*b\\bd?[é-я]?(?_f?x?)g*)+";
    char *expected = emtb_expand(SIZED(pattern), NULL, EMTB_SYNTAX_PCRE, NULL);
    cr_assert_not_null(expected);
    fail_each_allocation(expand, &(struct task){.patterns = {pattern, expected}});
    free(expected);
}
