/* Threads share a pattern, and compile their own, with no lock. This is a plain program because
 * Criterion cannot start under ThreadSanitizer. */
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "support/engines.h"
#include "support/generate.h"

struct job {
    const struct recipe *recipe;
    const emtb_pattern *shared;
    const struct text *text;
    uint64_t digest;
};

static bool digest_line(void *context, const emtb_line *line)
{
    uint64_t *digest = context;
    *digest = *digest * 31 + line->offset + line->number;
    return true;
}

static uint64_t digest_of(const emtb_pattern *pattern, const struct text *text)
{
    emtb_matcher *matcher = emtb_matcher_new(pattern);
    uint64_t digest = emtb_count_lines(matcher, text->bytes, text->length, 0);
    emtb_visit_lines(matcher, text->bytes, text->length, EMTB_LINES_NUMBERED, digest_line, &digest);
    emtb_span span;
    for (emtb_status status = emtb_find(matcher, text->bytes, text->length, 0, &span);
         status == EMTB_OK; status = emtb_find_next(matcher, &span))
        digest = digest * 31 + span.start * 7 + span.end;
    digest += emtb_test(matcher, text->bytes, 50) + emtb_test_whole(matcher, text->bytes, 5);
    emtb_matcher_free(matcher);
    return digest;
}

static void *run_job(void *context)
{
    struct job *job = context;
    emtb_pattern *own = compile_for(job->recipe, (struct engine){.filtered = true}, NULL);
    job->digest = digest_of(job->shared, job->text) + digest_of(own, job->text);
    emtb_pattern_free(own);
    return NULL;
}

static bool share(const struct recipe *recipe, struct engine engine, const struct text *text)
{
    enum {
        THREADS = 3
    };
    emtb_pattern *shared = compile_for(recipe, engine, NULL);
    if (!shared)
        return false;
    pthread_t threads[THREADS];
    struct job jobs[THREADS];
    for (size_t t = 0; t < THREADS; t++) {
        jobs[t] = (struct job){recipe, shared, text, 0};
        if (pthread_create(&threads[t], NULL, run_job, &jobs[t]) != 0)
            abort();
    }
    for (size_t t = 0; t < THREADS; t++)
        pthread_join(threads[t], NULL);
    const uint64_t alone = digest_of(shared, text);
    bool agree = alone != 0;
    for (size_t t = 0; t < THREADS; t++)
        agree &= jobs[t].digest == 2 * alone;
    emtb_pattern_free(shared);
    if (!agree)
        print_recipe(stderr, recipe, engine);
    return agree;
}

int main(void)
{
    static const char *const texts[] = {"abc", "éa", "\\<(?_a?(bc)*)\\w{2,70}q"};
    struct pattern_text patterns[COUNT_OF(texts)];
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        patterns[i] = (struct pattern_text){texts[i], strlen(texts[i])};
    struct random random = random_seeded(4);
    struct text text = {0};
    while (text.length < 20000) {
        random_noise(&random, text.length < 10000 ? NOISE_ASCII : NOISE_INVALID, 40, &text);
        text_add(&text, "\n");
    }
    bool agree = true;
    const struct engines engines = all_engines();
    for (size_t e = 0; e < engines.count; e++) {
        const size_t count = engines.items[e].kernel == EMTB_KERNEL_TRIE ? 2 : 3;
        agree &= share(&(struct recipe){patterns, count, .flags = EMTB_IGNORE_CASE},
                       engines.items[e], &text);
    }
    text_free(&text);
    return agree ? EXIT_SUCCESS : EXIT_FAILURE;
}
