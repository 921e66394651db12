#include "library.h"

#include <stdlib.h>
#include <string.h>

#include "bench.h"
#include "cli/exit.h"
#include "cli/settings.h"

/* Far beyond what any other engine compiles. */
static const size_t expansion_limit = (size_t)16 << 20;

struct library_state {
    const char *text;
    emtb_options *options;
    emtb_pattern *pattern;
    emtb_matcher *matcher;
    const struct text *subjects;
    emtb_span *groups;
    size_t group_count; /* with the match itself */
};

static emtb_options *options_for(struct query query, unsigned flags)
{
    emtb_options *options = cli_new_options();
    emtb_options_set_flags(options, flags | (query.caseless ? EMTB_IGNORE_CASE : 0U) |
                                        (query.bytes ? EMTB_BYTES : 0U));
    if (query.perl)
        emtb_options_set_dialect(options, EMTB_DIALECT_PERL);
    return options;
}

static struct problem problem_of(const emtb_error *error)
{
    return (struct problem){error->status == EMTB_ERROR_LIMIT ? "limit" : "refused",
                            format("%s", error->message)};
}

static void release(void *context)
{
    struct library_state *state = context;
    emtb_matcher_free(state->matcher);
    emtb_pattern_free(state->pattern);
    emtb_options_free(state->options);
}

/* Takes over the options. */
static struct entrant compiled(const char *name, const char *text, emtb_options *options,
                               size_t (*run)(struct entrant *, struct text))
{
    struct library_state *state = NEW(&lasting, struct library_state, 1);
    struct entrant entrant = {.name = name, .run = run, .release = release, .state = state};
    emtb_error error;
    state->text = text;
    state->options = options;
    state->pattern = emtb_compile(text, strlen(text), options, &error);
    if (state->pattern)
        state->matcher = cli_allocated(emtb_matcher_new(state->pattern));
    else
        entrant.problem = problem_of(&error);
    return entrant;
}

/* Only a forced kernel or a lazy pattern's spans may be refused without failing the run. */
static struct entrant required(struct entrant entrant)
{
    if (entrant.problem.word)
        report_failure(entrant.problem.detail);
    return entrant;
}

static size_t count_lines(struct entrant *self, struct text text)
{
    const struct library_state *state = self->state;
    return emtb_count_lines(state->matcher, text.bytes, text.length, 0);
}

struct entrant library_lines(struct query query)
{
    return required(compiled("emtb", query.pattern, options_for(query, 0), count_lines));
}

struct entrant library_kernel(struct query query, emtb_kernel kernel, emtb_isa isa)
{
    emtb_options *options = options_for(query, EMTB_NO_FILTERS);
    emtb_options_set_kernel(options, kernel);
    emtb_options_set_isa(options, isa);
    return compiled(format("%s/%s", emtb_kernel_name(kernel), emtb_isa_name(isa)), query.pattern,
                    options, count_lines);
}

static size_t test_subjects(struct entrant *self, struct text unused)
{
    (void)unused;
    const struct library_state *state = self->state;
    size_t count = 0;
    for (size_t i = 0; i < settings.subject_count; i++)
        count += emtb_test(state->matcher, state->subjects[i].bytes, state->subjects[i].length);
    return count;
}

static size_t find_in_subjects(struct entrant *self, struct text unused)
{
    (void)unused;
    const struct library_state *state = self->state;
    size_t count = 0;
    emtb_span span;
    for (size_t i = 0; i < settings.subject_count; i++)
        count += emtb_find(state->matcher, state->subjects[i].bytes, state->subjects[i].length, 0,
                           &span) == EMTB_OK;
    return count;
}

struct entrant library_subjects(struct query query, const struct text *subjects, bool find)
{
    emtb_options *options = options_for(query, find ? EMTB_NEED_SPANS : 0);
    const struct entrant entrant =
        find ? compiled("emtb-find", query.pattern, options, find_in_subjects)
             : required(compiled("emtb-test", query.pattern, options, test_subjects));
    ((struct library_state *)entrant.state)->subjects = subjects;
    return entrant;
}

static size_t measure_spans(struct entrant *self, struct text subject)
{
    const struct library_state *state = self->state;
    size_t bytes = 0;
    emtb_span span;
    for (emtb_status status = emtb_find(state->matcher, subject.bytes, subject.length, 0, &span);
         status == EMTB_OK; status = emtb_find_next(state->matcher, &span)) {
        bytes += span.end - span.start;
        if (state->group_count > 1 &&
            emtb_groups(state->matcher, state->groups, state->group_count) == EMTB_OK)
            for (size_t g = 1; g < state->group_count; g++)
                bytes += state->groups[g].end - state->groups[g].start;
    }
    return bytes;
}

static size_t measure_groups(struct entrant *self, struct text text)
{
    return sum_over_lines(self, text, measure_spans);
}

static size_t test_line(struct entrant *self, struct text line)
{
    const struct library_state *state = self->state;
    return emtb_test(state->matcher, line.bytes, line.length);
}

static size_t test_lines(struct entrant *self, struct text text)
{
    return sum_over_lines(self, text, test_line);
}

struct entrant library_matches(struct query query, enum question question)
{
    const struct entrant entrant = required(compiled(
        "emtb", query.pattern, options_for(query, question == ANY_BY_LINE ? 0 : EMTB_NEED_SPANS),
        question == SPANS_IN_TEXT    ? measure_spans
        : question == GROUPS_BY_LINE ? measure_groups
                                     : test_lines));
    struct library_state *state = entrant.state;
    state->group_count =
        state->pattern && query.captures ? emtb_pattern_groups(state->pattern) + 1 : 1;
    state->groups = NEW(&lasting, emtb_span, state->group_count);
    return entrant;
}

static size_t compile_again(struct entrant *self, struct text unused)
{
    (void)unused;
    const struct library_state *state = self->state;
    emtb_pattern *pattern = emtb_compile(state->text, strlen(state->text), state->options, NULL);
    emtb_pattern_free(cli_allocated(pattern));
    return NO_COUNT;
}

struct entrant library_compiler(struct query query)
{
    return required(compiled("emtb", query.pattern, options_for(query, 0), compile_again));
}

void report_library_size(struct entrant entrant)
{
    const emtb_pattern *pattern = ((const struct library_state *)entrant.state)->pattern;
    report_size("positions", "", pattern ? emtb_pattern_positions(pattern) : 0, entrant.problem);
    report_size("emtb-size", "bytes", pattern ? emtb_pattern_size(pattern) : 0, entrant.problem);
}

struct query translate(struct query query, emtb_syntax syntax, struct problem *problem)
{
    *problem = (struct problem){0};
    if (query.portable)
        return query;
    emtb_options *options = options_for(query, query.unicode ? 0 : EMTB_BYTES);
    emtb_options_set_limit(options, EMTB_LIMIT_OUTPUT, expansion_limit);
    emtb_error error;
    char *expansion = emtb_expand(query.pattern, strlen(query.pattern), options, syntax, &error);
    emtb_options_free(options);
    if (!expansion)
        *problem = (struct problem){"unexpanded", format("no expansion: %s", error.message)};
    query.pattern = expansion ? format("%s", expansion) : NULL;
    query.caseless = false;
    query.portable = true;
    free(expansion);
    return query;
}
