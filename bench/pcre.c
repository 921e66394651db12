#include "pcre.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <string.h>

#include "bench.h"
#include "cli/exit.h"
#include "library.h"

enum {
    JIT_STACK_SIZE = 64 << 20,
    DFA_WORKSPACE_SIZE = 1 << 18
};

struct pcre_state {
    struct query query;
    enum pcre_engine engine;
    pcre2_code *code;
    pcre2_match_data *data;
    pcre2_match_context *context;
    pcre2_jit_stack *stack;
    const struct text *subjects;
};

const char *pcre_version(void)
{
    char version[64] = "";
    pcre2_config(PCRE2_CONFIG_VERSION, version);
    return format("%.*s", (int)strcspn(version, " "), version);
}

static struct problem problem_of(const char *word, int error)
{
    PCRE2_UCHAR message[256] = "";
    pcre2_get_error_message(error, message, sizeof message);
    return (struct problem){word, format("%s", (const char *)message)};
}

/* Returns NULL with the problem set if PCRE2 refuses. */
static pcre2_code *compile(struct query query, enum pcre_engine engine, struct problem *problem)
{
    pcre2_compile_context *context = cli_allocated(pcre2_compile_context_create(NULL));
    pcre2_set_newline(context, PCRE2_NEWLINE_LF);
    const uint32_t options =
        PCRE2_MULTILINE | PCRE2_ALT_CIRCUMFLEX | (query.captures ? 0 : PCRE2_NO_AUTO_CAPTURE) |
        (query.caseless ? PCRE2_CASELESS : 0) | (query.unicode ? PCRE2_UTF | PCRE2_UCP : 0);
    int error = 0;
    PCRE2_SIZE offset = 0;
    pcre2_code *code = pcre2_compile((PCRE2_SPTR)query.pattern, PCRE2_ZERO_TERMINATED, options,
                                     &error, &offset, context);
    pcre2_compile_context_free(context);
    if (code && (engine != PCRE_JIT || (error = pcre2_jit_compile(code, PCRE2_JIT_COMPLETE)) == 0))
        return code;
    pcre2_code_free(code);
    *problem = problem_of("refused", error);
    return NULL;
}

static void release(void *context)
{
    struct pcre_state *state = context;
    pcre2_jit_stack_free(state->stack);
    pcre2_match_context_free(state->context);
    pcre2_match_data_free(state->data);
    pcre2_code_free(state->code);
}

static struct entrant compiled(struct query query, enum pcre_engine engine,
                               size_t (*run)(struct entrant *, struct text))
{
    static const char *const names[] = {PCRE_JIT_NAME, "pcre2", "pcre2-dfa"};
    struct pcre_state *state = NEW(&lasting, struct pcre_state, 1);
    struct entrant entrant = {
        .name = names[engine], .run = run, .release = release, .state = state};
    state->engine = engine;
    state->query = translate(query, EMTB_SYNTAX_PCRE, &entrant.problem);
    state->code = state->query.pattern ? compile(state->query, engine, &entrant.problem) : NULL;
    if (!state->code)
        return entrant;
    state->data = cli_allocated(pcre2_match_data_create_from_pattern(state->code, NULL));
    state->context = cli_allocated(pcre2_match_context_create(NULL));
    if (engine == PCRE_JIT) {
        state->stack = cli_allocated(pcre2_jit_stack_create(1 << 16, JIT_STACK_SIZE, NULL));
        pcre2_jit_stack_assign(state->context, NULL, state->stack);
    }
    return entrant;
}

/* Every text in UTF mode is known to be valid. */
static bool matches(struct entrant *self, const char *text, size_t length)
{
    static int workspace[DFA_WORKSPACE_SIZE];
    const struct pcre_state *state = self->state;
    PCRE2_SPTR subject = (PCRE2_SPTR)text;
    int result = 0;
    if (state->engine == PCRE_JIT)
        result = pcre2_jit_match(state->code, subject, length, 0, 0, state->data, state->context);
    else if (state->engine == PCRE_INTERPRETER)
        result = pcre2_match(state->code, subject, length, 0, PCRE2_NO_UTF_CHECK, state->data,
                             state->context);
    else
        result = pcre2_dfa_match(state->code, subject, length, 0,
                                 PCRE2_NO_UTF_CHECK | PCRE2_DFA_SHORTEST, state->data,
                                 state->context, workspace, DFA_WORKSPACE_SIZE);
    if (result < 0 && result != PCRE2_ERROR_NOMATCH)
        self->problem = problem_of("limit", result);
    return result >= 0;
}

/* Searches all the rest of the text at once, and goes on from the line after each match's start.
 * A match that runs over the end of that line proves nothing, so the line is then tried alone. */
static size_t count_lines(struct entrant *self, struct text text)
{
    const PCRE2_SIZE *span =
        pcre2_get_ovector_pointer(((const struct pcre_state *)self->state)->data);
    const char *rest = text.bytes;
    const char *end = text.bytes + text.length - (text.bytes[text.length - 1] == '\n');
    size_t count = 0;
    while (!self->problem.word && matches(self, rest, (size_t)(end - rest))) {
        const char *start = rest + span[0];
        const char *ending = memchr(start, '\n', (size_t)(end - start));
        if (!ending)
            return count + 1;
        if (rest + span[1] <= ending) {
            count++;
        } else {
            const char *before = memrchr(rest, '\n', span[0]);
            const char *line = before ? before + 1 : rest;
            count += matches(self, line, (size_t)(ending - line));
        }
        rest = ending + 1;
    }
    return count;
}

struct entrant pcre_lines(struct query query, enum pcre_engine engine)
{
    return compiled(query, engine, count_lines);
}

static size_t test_subjects(struct entrant *self, struct text unused)
{
    (void)unused;
    const struct text *subjects = ((const struct pcre_state *)self->state)->subjects;
    size_t count = 0;
    for (size_t i = 0; i < settings.subject_count && !self->problem.word; i++)
        count += matches(self, subjects[i].bytes, subjects[i].length);
    return count;
}

struct entrant pcre_subjects(struct query query, const struct text *subjects,
                             enum pcre_engine engine)
{
    const struct entrant entrant = compiled(query, engine, test_subjects);
    ((struct pcre_state *)entrant.state)->subjects = subjects;
    return entrant;
}

/* No pattern that it is given matches the empty word. */
static size_t measure_spans(struct entrant *self, struct text subject)
{
    const struct pcre_state *state = self->state;
    const PCRE2_SIZE *spans = pcre2_get_ovector_pointer(state->data);
    size_t bytes = 0;
    int found = 0;
    for (size_t at = 0;
         (found = pcre2_jit_match(state->code, (PCRE2_SPTR)subject.bytes, subject.length, at, 0,
                                  state->data, state->context)) > 0;
         at = spans[1])
        for (size_t g = 0; g < (size_t)found; g++)
            bytes += spans[2 * g + 1] - spans[2 * g];
    if (found != PCRE2_ERROR_NOMATCH)
        self->problem = problem_of("limit", found);
    return bytes;
}

static size_t measure_groups(struct entrant *self, struct text text)
{
    return sum_over_lines(self, text, measure_spans);
}

static size_t test_line(struct entrant *self, struct text line)
{
    return matches(self, line.bytes, line.length);
}

static size_t test_lines(struct entrant *self, struct text text)
{
    return sum_over_lines(self, text, test_line);
}

struct entrant pcre_matches(struct query query, enum question question)
{
    return compiled(query, PCRE_JIT,
                    question == SPANS_IN_TEXT    ? measure_spans
                    : question == GROUPS_BY_LINE ? measure_groups
                                                 : test_lines);
}

static size_t compile_again(struct entrant *self, struct text unused)
{
    (void)unused;
    const struct pcre_state *state = self->state;
    pcre2_code_free(compile(state->query, PCRE_JIT, &self->problem));
    return NO_COUNT;
}

struct entrant pcre_compiler(struct query query)
{
    return compiled(query, PCRE_JIT, compile_again);
}

void report_pcre_size(struct entrant entrant)
{
    const pcre2_code *code = ((const struct pcre_state *)entrant.state)->code;
    size_t size = 0;
    size_t machine_code = 0;
    if (code) {
        pcre2_pattern_info(code, PCRE2_INFO_SIZE, &size);
        pcre2_pattern_info(code, PCRE2_INFO_JITSIZE, &machine_code);
    }
    report_size("jit-size", "bytes", size + machine_code, entrant.problem);
}
