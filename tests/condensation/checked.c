#include "condensation/checked.h"

#include <criterion/criterion.h>
#include <string.h>

#include "condensation/condense.h"
#include "condensation/minimal.h"
#include "constructions/equivalence.h"
#include "constructions/words.h"

enum {
    USUAL_TEST_STEPS = 4000000,
    /* Comparing takes the square of the positions. */
    LONGEST_COMPARED_SOURCE = 6000
};

struct job {
    struct input input;
    struct workspace space;
    emtb_options plain; /* how a result is read */
    LIST(struct pattern_text) words;
    struct text source; /* the input as a pattern to be read in that way, if it can be */
    struct condensed condensed;
};

struct input usual_input(const struct text *lines, const char *pattern)
{
    return (struct input){lines, pattern, *emtb_options_or_defaults(NULL), USUAL_TEST_STEPS};
}

static struct condenser *condenser_of_lines(struct job *job)
{
    const struct text *lines = job->input.lines;
    const bool utf8 = !(job->plain.flags & EMTB_BYTES);
    text_add(&job->source, job->input.options.flags & EMTB_IGNORE_CASE ? "(?i)(?_)" : "(?_)");
    for (size_t at = 0; at < lines->length;) {
        const char *start = lines->bytes + at;
        const char *end = memchr(start, '\n', lines->length - at);
        const struct pattern_text word = {start, (size_t)(end - start)};
        PUSH(&job->space.arena, job->words, word);
        at += word.length + 1;
        text_add(&job->source, "|");
        for (size_t k = 0; k < word.length; k += character_of(word, k, utf8).length)
            text_add_format(&job->source, "\\x{%X}", character_of(word, k, utf8).code);
    }
    return emtb_condenser_of_words(&job->space, KEEP(&job->space.arena, job->words),
                                   job->words.count);
}

static struct condenser *condenser_of_pattern(struct job *job)
{
    const struct pattern_text pattern = {job->input.pattern, strlen(job->input.pattern)};
    const struct tree *tree = emtb_parse(&job->space.arena, &pattern, 1, job->space.options);
    emtb_refuse_loops(&job->space, tree->root, pattern);
    text_add_format(&job->source, "%s%s", job->input.options.flags & EMTB_IGNORE_CASE ? "(?i)" : "",
                    pattern.text);
    return emtb_condenser_of_pattern(&job->space, tree, pattern);
}

static void compare_with_source(struct job *job, const struct text *result)
{
    const struct pattern_text both[] = {{job->source.bytes, job->source.length},
                                        {result->bytes, result->length}};
    struct workspace *space = &job->space;
    const struct automaton positions = emtb_position_automaton(
        emtb_linearize(space, emtb_parse(&space->arena, both, COUNT_OF(both), &job->plain)));
    struct writer line = emtb_scratch_writer(space);
    if (emtb_compare_patterns(&positions, &line) != NO_DIFFERENCE)
        cr_assert_fail("%s and %s differ on \"%s\"", job->source.bytes, result->bytes, line.bytes);
}

static void ignore_word(void *context, const char *word, size_t length)
{
    (void)context, (void)word, (void)length;
}

/* A long list is the language of a result that matches all of it and has as many words. */
static void compare_with_words(struct job *job, const struct condenser *condenser,
                               const struct text *result, const emtb_pattern *compiled)
{
    emtb_matcher *matcher = emtb_matcher_new(compiled);
    for (size_t w = 0; w < job->words.count; w++)
        if (!emtb_test_whole(matcher, job->words.items[w].text, job->words.items[w].length))
            cr_assert_fail("%s lacks line %zu", result->bytes, w + 1);
    emtb_matcher_free(matcher);

    const struct pattern_text text = {result->bytes, result->length};
    struct workspace *space = &job->space;
    const struct automaton positions = emtb_position_automaton(
        emtb_linearize(space, emtb_parse(&space->arena, &text, 1, &job->plain)));
    cr_assert_not(
        emtb_visit_words(&positions, EVERY_WORD, condenser->word_count, ignore_word, NULL),
        "%s has other words", result->bytes);
}

static void check_form(struct job *job, const struct condenser *condenser, const struct form *form,
                       struct text *result)
{
    struct writer written = emtb_scratch_writer(&job->space);
    emtb_write_condensed(condenser, &written, form);
    text_add_bytes(result, written.bytes, written.length);
    emtb_error error;
    emtb_pattern *compiled = emtb_compile(result->bytes, result->length, &job->plain, &error);
    if (!compiled || emtb_condensed_size(condenser, form).bytes != result->length)
        cr_assert_fail("%s: %s", result->bytes, compiled ? "another length" : error.message);
    if (job->input.pattern || condenser->letters.caseless ||
        job->source.length <= LONGEST_COMPARED_SOURCE)
        compare_with_source(job, result);
    else
        compare_with_words(job, condenser, result, compiled);
    emtb_pattern_free(compiled);
}

static size_t count_arcs(const struct condenser *condenser)
{
    if (!condenser->language)
        return 0;
    const language_list *states = emtb_states(condenser->languages, condenser->language, SIZE_MAX);
    size_t arcs = 0;
    for (size_t s = 0; s < states->count; s++)
        arcs += states->items[s]->arc_count;
    return arcs;
}

static void run(void *context)
{
    struct job *job = context;
    struct condenser *condenser =
        job->input.pattern ? condenser_of_pattern(job) : condenser_of_lines(job);
    condenser->search_steps = job->input.steps;
    check_form(job, condenser, emtb_condense(condenser), &job->condensed.shortest);
    if ((condenser->words || condenser->pattern) &&
        job->condensed.shortest.length > condenser->given.bytes)
        cr_assert_fail("%s is longer than %s", job->condensed.shortest.bytes, job->source.bytes);

    const struct form *ranges = emtb_condense_to_ranges(condenser);
    if (!ranges)
        return;
    check_form(job, condenser, ranges, &job->condensed.ranges);
    job->condensed.range_positions = ranges->positions;
    if (ranges->positions > count_arcs(condenser))
        cr_assert_fail("%s has more positions than arcs", job->condensed.ranges.bytes);
}

struct condensed condense_checked(struct input input)
{
    struct job job = {.input = input, .plain = *emtb_options_or_defaults(NULL)};
    job.plain.flags = input.options.flags & EMTB_BYTES;
    emtb_workspace_open(&job.space, &job.input.options);
    if (emtb_attempt(&job.space.failure, run, &job) != EMTB_OK)
        cr_assert_fail("%.300s: %s", job.source.bytes, job.space.failure.error.message);
    emtb_workspace_close(&job.space);
    text_free(&job.source);
    return job.condensed;
}

void condensed_free(struct condensed *condensed)
{
    text_free(&condensed->shortest);
    text_free(&condensed->ranges);
}
