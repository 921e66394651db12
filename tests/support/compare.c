#include "support/compare.h"

#include <stdlib.h>
#include <string.h>

#include "base/bits.h"

static const struct engine plain_kernel = {EMTB_KERNEL_WORD, EMTB_ISA_PORTABLE, false};

static struct answers *answers_from(enum oracle oracle, const struct recipe *recipe,
                                    struct naive *naive, const struct text *text)
{
    if (oracle == ORACLE_NAIVE)
        return answers_new(recipe, naive, NULL, text->bytes, text->length);
    emtb_pattern *pattern = compile_for(recipe, plain_kernel, NULL);
    emtb_matcher *matcher = pattern ? emtb_matcher_new(pattern) : NULL;
    if (!matcher)
        abort();
    struct answers *answers = answers_new(recipe, naive, matcher, text->bytes, text->length);
    emtb_matcher_free(matcher);
    emtb_pattern_free(pattern);
    return answers;
}

static void print_case(const struct recipe *recipe, struct engine engine, const struct text *text)
{
    print_recipe(stderr, recipe, engine);
    fprintf(stderr, "  text of %zu bytes ", text->length);
    print_quoted(stderr, text->bytes, smaller(text->length, 20000));
    fputc('\n', stderr);
}

static bool may_refuse(const struct recipe *recipe, struct engine engine, emtb_status status)
{
    const bool looks_around =
        (recipe->flags & EMTB_MULTILINE) && (recipe->flags & EMTB_WHOLE_LINES);
    return engine.kernel == EMTB_KERNEL_TRIE && status == EMTB_ERROR_UNSUPPORTED &&
           (recipe->dialect != EMTB_DIALECT_FIXED || recipe->count == 0 || looks_around);
}

/* One matcher searches all the texts, so that what one search leaves behind can spoil the next.
 * Returns the index of the first text that goes wrong, or their count. */
static size_t first_failure(const struct recipe *recipe, struct engine engine,
                            const struct text *texts, struct answers *const *answers, size_t count,
                            struct text *why)
{
    const bool traces = getenv("EMTB_TEST_TRACE");
    if (traces)
        print_recipe(stderr, recipe, engine);
    emtb_error error;
    emtb_pattern *pattern = compile_for(recipe, engine, &error);
    if (!pattern) {
        if (may_refuse(recipe, engine, error.status))
            return count;
        text_clear(why);
        text_add_format(why, "refused: %s", error.message);
        return 0;
    }
    emtb_matcher *matcher = emtb_matcher_new(pattern);
    if (!matcher)
        abort();
    size_t index = 0;
    for (; index < count; index++) {
        if (traces)
            print_case(recipe, engine, &texts[index]);
        const char *difference = answers_check(answers[index], pattern, matcher);
        if (difference) {
            text_clear(why);
            text_add_format(why, "%s (filter: %s)", difference, emtb_pattern_filter(pattern));
            break;
        }
    }
    emtb_matcher_free(matcher);
    emtb_pattern_free(pattern);
    return index;
}

/* A case that fails, while it is being cut down. */
struct fault {
    struct recipe recipe;
    struct engine engine;
    enum oracle oracle;
    struct pattern_text *patterns; /* recipe.patterns, to write in */
    struct text text;
    struct text why;
    size_t tries_left;
};

static bool still_fails(struct fault *fault)
{
    if (fault->tries_left == 0)
        return false;
    fault->tries_left--;
    struct naive *naive = naive_for(&fault->recipe);
    if (!naive)
        return false;
    struct answers *answers = answers_from(fault->oracle, &fault->recipe, naive, &fault->text);
    const bool fails =
        first_failure(&fault->recipe, fault->engine, &fault->text, &answers, 1, &fault->why) == 0;
    answers_free(answers);
    naive_free(naive);
    return fails;
}

/* Removes ever smaller pieces from an array of items while the fault lasts. */
static void cut_down(struct fault *fault, void *items, size_t *count, size_t size)
{
    char *bytes = items;
    char *saved = must_reallocate(NULL, *count * size);
    for (size_t piece = *count; piece > 0; piece = piece > 8 ? piece / 2 : piece - 1) {
        for (size_t start = 0; start + piece <= *count && fault->tries_left > 0;) {
            const size_t tail = (*count - start) * size;
            memcpy(saved, bytes + start * size, tail);
            memcpy(bytes + start * size, saved + piece * size, tail - piece * size);
            *count -= piece;
            if (!still_fails(fault)) {
                *count += piece;
                memcpy(bytes + start * size, saved, tail);
                start += *count > 200 ? piece : 1;
            }
        }
    }
    free(saved);
}

/* Where a fault depends on offsets nothing can be removed, but most can be made dull. */
static void blank_out(struct fault *fault)
{
    char *bytes = fault->text.bytes;
    char *saved = must_reallocate(NULL, fault->text.length);
    for (size_t piece = fault->text.length / 2; piece > 0; piece /= 2) {
        for (size_t start = 0; start + piece <= fault->text.length; start += piece) {
            memcpy(saved, bytes + start, piece);
            memset(bytes + start, '#', piece);
            if (memcmp(saved, bytes + start, piece) != 0 && !still_fails(fault))
                memcpy(bytes + start, saved, piece);
        }
    }
    free(saved);
}

static void drop_flags(struct fault *fault)
{
    for (unsigned flag = 1; flag <= fault->recipe.flags; flag *= 2) {
        const unsigned before = fault->recipe.flags;
        fault->recipe.flags &= ~flag;
        if (fault->recipe.flags != before && !still_fails(fault))
            fault->recipe.flags = before;
    }
}

static void report(const struct recipe *recipe, struct engine engine, enum oracle oracle,
                   const struct text *text, const char *why)
{
    const size_t size = recipe->count * sizeof *recipe->patterns;
    struct fault fault = {*recipe, engine, oracle, must_reallocate(NULL, size), .tries_left = 1};
    fault.recipe.patterns = memcpy(fault.patterns, recipe->patterns, size);
    text_add_bytes(&fault.text, text->bytes, text->length);
    text_add(&fault.why, why);
    struct text first = {0};
    if (!still_fails(&fault))
        text_add(&fault.why, ", but only after the matcher had searched other texts");
    else
        for (size_t round = 0; round < 2; round++) {
            fault.tries_left = 300;
            drop_flags(&fault);
            cut_down(&fault, fault.patterns, &fault.recipe.count, sizeof *fault.patterns);
            fault.tries_left = 600;
            cut_down(&fault, fault.text.bytes, &fault.text.length, 1);
            fault.tries_left = 300;
            blank_out(&fault);
            if (fault.recipe.count != 1)
                continue;
            if (!first.bytes) {
                text_add_bytes(&first, fault.patterns->text, fault.patterns->length);
                fault.patterns->text = first.bytes;
            }
            fault.tries_left = 600;
            cut_down(&fault, first.bytes, &fault.patterns->length, 1);
        }
    fprintf(stderr, "DIFFERENCE: %s\n", fault.why.bytes);
    print_case(&fault.recipe, engine, &fault.text);
    text_free(&first);
    text_free(&fault.why);
    text_free(&fault.text);
    free(fault.patterns);
}

bool engines_agree(const struct engines *engines, const struct recipe *recipe, enum oracle oracle,
                   const struct text *texts, size_t text_count)
{
    struct naive *naive = naive_for(recipe);
    if (!naive) {
        fputs("The naive matcher refuses:\n", stderr);
        print_recipe(stderr, recipe, plain_kernel);
        return false;
    }
    struct answers **answers = must_reallocate(NULL, text_count * sizeof *answers);
    for (size_t i = 0; i < text_count; i++)
        answers[i] = answers_from(oracle, recipe, naive, &texts[i]);

    struct text why = {0};
    size_t failed = text_count;
    for (size_t i = 0; i < engines->count && failed == text_count; i++) {
        failed = first_failure(recipe, engines->items[i], texts, answers, text_count, &why);
        if (failed < text_count)
            report(recipe, engines->items[i], oracle, &texts[failed], why.bytes);
    }
    text_free(&why);
    for (size_t i = 0; i < text_count; i++)
        answers_free(answers[i]);
    free(answers);
    naive_free(naive);
    return failed == text_count;
}

bool all_engines_agree(const char *pattern, unsigned flags, const struct text *text)
{
    const struct engines engines = all_engines();
    const struct recipe recipe = {&(struct pattern_text){pattern, strlen(pattern)}, 1,
                                  .flags = flags};
    return engines_agree(&engines, &recipe, ORACLE_NAIVE, text, 1);
}
