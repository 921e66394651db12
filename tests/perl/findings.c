#include "perl/findings.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

enum {
    PCRE2_STEPS = 20000
};

pcre2_code *compile_in_pcre2(const struct recipe *recipe)
{
    const unsigned flags = recipe->flags;
    /* Its optimisations have changed results. */
    const uint32_t options = PCRE2_NO_AUTO_POSSESS | PCRE2_NO_START_OPTIMIZE |
                             PCRE2_NO_DOTSTAR_ANCHOR |
                             (flags & EMTB_BYTES ? 0 : PCRE2_UTF | PCRE2_UCP) |
                             (flags & EMTB_IGNORE_CASE ? PCRE2_CASELESS : 0) |
                             (flags & EMTB_MULTILINE ? PCRE2_MULTILINE : 0) |
                             (flags & EMTB_STRICT_END ? PCRE2_DOLLAR_ENDONLY : 0);
    int error = 0;
    size_t offset = 0;
    return pcre2_compile((PCRE2_SPTR)recipe->patterns->text, recipe->patterns->length, options,
                         &error, &offset, NULL);
}

void drop_disputed_characters(struct text *text)
{
    static const char agreed[] = "éÉяЯжßσςſ\xE2\x84\xAA中一龥—😀×¿ü€🙂";
    for (size_t at = 0; at < text->length;) {
        const struct character next =
            utf8_decode((const uint8_t *)text->bytes + at, text->length - at);
        if (next.code <= MAX_ASCII ||
            (next.code != INVALID_BYTE &&
             memmem(agreed, strlen(agreed), text->bytes + at, next.length)))
            at += next.length;
        else
            text_remove(text, at, next.length);
    }
}

static void add_match(struct text *findings, const emtb_span *groups, size_t count)
{
    text_add_format(findings, "%s%zu-%zu", findings->length ? " " : "", groups->start, groups->end);
    for (size_t g = 1; g < count; g++) {
        text_add(findings, g == 1 ? "(" : ",");
        if (groups[g].start == SIZE_MAX && groups[g].end == SIZE_MAX)
            text_add(findings, "-");
        else
            text_add_format(findings, "%zu-%zu", groups[g].start, groups[g].end);
    }
    text_add(findings, count > 1 ? ")" : "");
}

bool ask_pcre2(const pcre2_code *code, const struct text *subject, struct text *findings)
{
    uint32_t options = 0;
    pcre2_pattern_info(code, PCRE2_INFO_ALLOPTIONS, &options);
    pcre2_match_data *data = pcre2_match_data_create_from_pattern(code, NULL);
    pcre2_match_context *context = pcre2_match_context_create(NULL);
    cr_assert(data && context);
    pcre2_set_match_limit(context, PCRE2_STEPS + 4 * (uint32_t)subject->length);
    const size_t count = pcre2_get_ovector_count(data);
    const size_t *offsets = pcre2_get_ovector_pointer(data);
    emtb_span *groups = must_reallocate(NULL, count * sizeof *groups);
    const uint8_t *bytes = (const uint8_t *)subject->bytes;
    text_clear(findings);
    int result = 1;
    for (size_t from = 0, previous = SIZE_MAX; from <= subject->length;) {
        result = pcre2_match(code, bytes, subject->length, from, from ? PCRE2_NO_UTF_CHECK : 0,
                             data, context);
        if (result < 0)
            break;
        for (size_t g = 0; g < count; g++)
            groups[g] = (emtb_span){offsets[2 * g], offsets[2 * g + 1]};
        if (groups->end != previous)
            add_match(findings, groups, count);
        from = previous = groups->end;
        if (from == pcre2_get_startchar(data))
            from += (options & PCRE2_UTF) && from < subject->length
                        ? utf8_decode(bytes + from, subject->length - from).length
                        : 1;
    }
    free(groups);
    pcre2_match_context_free(context);
    pcre2_match_data_free(data);
    return result >= PCRE2_ERROR_NOMATCH;
}

bool ask_naive(struct naive *naive, const struct text *subject, struct text *findings)
{
    text_clear(findings);
    const size_t count = naive_spans(naive, subject->bytes, subject->length, 0).count;
    for (size_t i = 0; i < count; i++) {
        const emtb_span *groups = naive_explain(naive, i).groups;
        if (groups)
            add_match(findings, groups, naive_full_tree(naive)->group_count + 1);
    }
    return !naive_gave_up(naive);
}

bool ask_engine(const emtb_pattern *pattern, emtb_matcher *matcher, const struct text *subject,
                struct text *findings)
{
    const size_t count = emtb_pattern_groups(pattern) + 1;
    emtb_span *groups = must_reallocate(NULL, count * sizeof *groups);
    text_clear(findings);
    emtb_span span;
    emtb_status status = emtb_find(matcher, subject->bytes, subject->length, 0, &span);
    while (status == EMTB_OK && (status = emtb_groups(matcher, groups, count)) == EMTB_OK) {
        add_match(findings, groups, count);
        if (span.start != groups->start || span.end != groups->end)
            text_add_format(findings, " found as %zu-%zu", span.start, span.end);
        status = emtb_find_next(matcher, &span);
    }
    free(groups);
    return status == EMTB_NO_MATCH;
}

static void expect_findings(const struct recipe *recipe, const struct engine *engine,
                            const struct text *subject, const char *expected, const char *found)
{
    if (strcmp(expected, found) == 0)
        return;
    size_t same = 0;
    for (size_t i = 0; expected[i] == found[i]; i++)
        same = found[i] == ' ' ? i + 1 : same;
    print_recipe(stderr, recipe, engine ? *engine : (struct engine){0});
    fputs("  subject ", stderr);
    print_quoted(stderr, subject->bytes, subject->length);
    fputc('\n', stderr);
    cr_assert_fail("PCRE2 goes on with \"%.200s\", %s with \"%.200s\"", expected + same,
                   engine ? "the engine" : "the naive matcher", found + same);
}

struct trial {
    const struct recipe *recipe;
    const struct text *subjects;
    struct text *expected; /* with no bytes where PCRE2 gave up */
    size_t count;
    struct text found;
};

static void try_naive(struct trial *trial)
{
    struct naive *naive = naive_for(trial->recipe);
    for (size_t i = 0; naive && i < trial->count; i++)
        if (trial->expected[i].bytes && ask_naive(naive, &trial->subjects[i], &trial->found))
            expect_findings(trial->recipe, NULL, &trial->subjects[i], trial->expected[i].bytes,
                            trial->found.bytes);
    naive_free(naive);
}

static void try_engine(struct trial *trial, const struct engine *engine)
{
    emtb_error error;
    emtb_pattern *pattern = compile_for(trial->recipe, *engine, &error);
    if (!pattern) {
        print_recipe(stderr, trial->recipe, *engine);
        cr_assert_fail("refused: %s", error.message);
    }
    emtb_matcher *matcher = emtb_matcher_new(pattern);
    for (size_t i = 0; i < trial->count; i++) {
        const struct text *subject = &trial->subjects[i];
        if (!trial->expected[i].bytes)
            continue;
        if (!ask_engine(pattern, matcher, subject, &trial->found)) {
            /* PCRE2's limit is for each start, and ours for all of them. */
            if (subject->length > 100 && emtb_pattern_has(pattern, EMTB_TRAIT_BACKTRACKS))
                continue;
            text_add(&trial->found, " and an error");
        }
        if (emtb_test(matcher, subject->bytes, subject->length) != (trial->expected[i].length > 0))
            text_add(&trial->found, " and a wrong emtb_test");
        expect_findings(trial->recipe, engine, subject, trial->expected[i].bytes,
                        trial->found.bytes);
    }
    emtb_matcher_free(matcher);
    emtb_pattern_free(pattern);
}

size_t expect_as_pcre2(const struct recipe *recipe, const struct engines *engines,
                       const struct text *subjects, size_t count)
{
    if (getenv("EMTB_TEST_TRACE"))
        print_recipe(stderr, recipe, (struct engine){0});
    pcre2_code *code = compile_in_pcre2(recipe);
    if (!code)
        cr_assert_fail("PCRE2 refuses %.*s", (int)recipe->patterns->length, recipe->patterns->text);
    struct trial trial = {
        recipe, subjects, must_reallocate(NULL, count * sizeof *subjects), count, {0}};
    size_t matching = 0;
    for (size_t i = 0; i < count; i++) {
        trial.expected[i] = (struct text){0};
        if (!ask_pcre2(code, &subjects[i], &trial.expected[i]))
            text_free(&trial.expected[i]);
        matching += trial.expected[i].length > 0;
    }
    try_naive(&trial);
    for (size_t e = 0; e < engines->count; e++)
        try_engine(&trial, &engines->items[e]);
    for (size_t i = 0; i < count; i++)
        text_free(&trial.expected[i]);
    text_free(&trial.found);
    free(trial.expected);
    pcre2_code_free(code);
    return matching;
}
