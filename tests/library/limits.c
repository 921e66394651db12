/* The limits on both sides, and large patterns that are within them, all in 1 GiB of addresses. */
#include <stdlib.h>
#include <sys/resource.h>

#include "library/fixture.h"

static void cap_memory(void)
{
    const struct rlimit cap = {1 << 30, 1 << 30};
    if (!SANITIZED)
        cr_assert_eq(setrlimit(RLIMIT_AS, &cap), 0);
}

TestSuite(limits, .init = cap_memory);

/* The message must hold the limit's name and value. */
static void expect_limit(const emtb_error *error, const char *name, size_t value)
{
    char digits[24];
    snprintf(digits, sizeof digits, "%zu", value);
    cr_expect_eq(error->status, EMTB_ERROR_LIMIT, "%s", error->message);
    cr_expect(strstr(error->message, name) && strstr(error->message, digits), "%s", error->message);
}

static void expect_refusal(const char *pattern, const char *name, size_t value)
{
    emtb_error error;
    cr_assert_null(emtb_compile(pattern, strlen(pattern), NULL, &error), "%.80s", pattern);
    expect_limit(&error, name, value);
}

/* The subject is the unit so many times over, then the tail. */
static void expect_match(const char *pattern, const char *unit, size_t times, const char *tail,
                         const char *spans)
{
    struct text subject = {0};
    text_add_repeated(&subject, unit, times);
    text_add(&subject, tail);
    const struct search search = search_for(pattern, 0);
    expect_spans(search.matcher, subject.bytes, subject.length, spans);
    cr_expect_eq(emtb_test(search.matcher, subject.bytes, subject.length), *spans != '\0');
    cr_expect_eq(emtb_count_lines(search.matcher, subject.bytes, subject.length, 0),
                 *spans != '\0');
    search_free(search);
    text_free(&subject);
}

Test(limits, positions)
{
    expect_match("c|(ab){999}b(a{1000}){198}", "ab", 100, "c", "200-201");
    expect_refusal("cc|(ab){999}b(a{1000}){198}", "positions", 200000);
    expect_match("((ab){1000}){99}(ab){999}b|c", "ab", 100, "c", "200-201");
    expect_refusal("((ab){1000}){100}|c", "positions", 200000);
}

Test(limits, optional_positions_up_to_the_limit_fit_in_memory)
{
    struct text pattern = {0};
    text_add_repeated(&pattern, "a?", 199999);
    text_add(&pattern, "b");
    expect_match(pattern.bytes, "a", 3, "b", "0-4");
    text_free(&pattern);
}

Test(limits, subexpressions_just_within_the_limit)
{
    struct text pattern = {0};
    text_add(&pattern, "(a");
    text_add_repeated(&pattern, "\\B", 198);
    text_add(&pattern, "){19999}");
    expect_match(pattern.bytes, "a", 20000, "", "0-19999");
    text_remove(&pattern, pattern.length - strlen("19999}"), SIZE_MAX);
    text_add(&pattern, "20000}");
    expect_refusal(pattern.bytes, "subexpressions", 4000000);
    text_free(&pattern);
}

Test(limits, repeats_of_repeats_are_refused_before_they_are_unrolled)
{
    expect_refusal("((((ab){32767}){32767}){32767}){32767}", "positions", 200000);
    expect_refusal("(((((a{8192}){8192}){8192}){8192}){4096}){2}", "positions", 200000);
}

Test(limits, subexpressions)
{
    emtb_error error;
    struct text pattern = {0};
    text_add(&pattern, "((a");
    text_add_repeated(&pattern, "\\b", 1000);
    text_add(&pattern, "){1000}){200}");
    cr_expect_null(emtb_compile(pattern.bytes, pattern.length, NULL, &error));
    cr_expect(error.status == EMTB_ERROR_LIMIT && strstr(error.message, "subexpressions"));
    text_free(&pattern);
}

Test(limits, repeats_with_no_position_cost_nothing)
{
    expect_match("((((\\b|^){32767}){32767}){32767})a", "b", 1, "a a", "3-4");
    expect_match("((((a{32767}){32767}){32767}){0})b", "a", 1, "b", "1-2");
}

Test(limits, a_repeat_count)
{
    expect_match("^a{32767}", "a", 32767, "", "0-32767");
    expect_refusal("a{32768}", "repeat", 32767);
}

static struct text nest(const char *opening, const char *closing, size_t depth)
{
    struct text pattern = {0};
    text_add_repeated(&pattern, opening, depth);
    text_add(&pattern, "a");
    text_add_repeated(&pattern, closing, depth);
    return pattern;
}

Test(limits, nesting)
{
    struct text pattern = nest("(?_c|b?", "+)", 250);
    expect_match(pattern.bytes, "b", 2, "aa", "0-4");
    text_free(&pattern);
    for (size_t depth = 251; depth < 1000000; depth *= 1000) {
        pattern = nest("(", ")", depth);
        expect_refusal(pattern.bytes, "nest", 250);
        text_free(&pattern);
    }
}

Test(limits, factors_in_a_range_list)
{
    for (size_t factors = 4096; factors <= 4097; factors++) {
        struct text pattern = {0};
        text_add(&pattern, "(?{~2-4095,~3-4096,_7-9}");
        text_add_repeated(&pattern, "a", factors - 1);
        text_add(&pattern, "b)");
        if (factors == 4096)
            expect_match(pattern.bytes, "a", 1, "b", "0-2");
        else
            expect_refusal(pattern.bytes, "factors", 4096);
        text_free(&pattern);
    }
}

Test(limits, memory)
{
    static const char *const patterns[] = {"\\w+(ab|cd){400}", "quiz"};
    emtb_options *options = emtb_options_new();
    for (size_t i = 0; i < COUNT_OF(patterns); i++) {
        const struct search usual = search_for(patterns[i], 0);
        const size_t size = emtb_pattern_size(usual.pattern);
        search_free(usual);
        emtb_options_set_limit(options, EMTB_LIMIT_MEMORY, size);
        search_free(search_with_options(patterns[i], options));
        emtb_options_set_limit(options, EMTB_LIMIT_MEMORY, size - 1);
        emtb_error error;
        cr_assert_null(emtb_compile(patterns[i], strlen(patterns[i]), options, &error));
        expect_limit(&error, "memory", size - 1);
    }
    emtb_options_free(options);
}

Test(limits, an_expansion)
{
    static const char pattern[] = "(?{~1-3,~2-4,~3-5,~4-6}abcdefg)";
    char *whole = emtb_expand(SIZED(pattern), NULL, EMTB_SYNTAX_ERE, NULL);
    cr_assert_not_null(whole);
    emtb_options *options = emtb_options_new();
    emtb_options_set_limit(options, EMTB_LIMIT_OUTPUT, strlen(whole));
    char *again = emtb_expand(SIZED(pattern), options, EMTB_SYNTAX_ERE, NULL);
    cr_expect(again && strcmp(again, whole) == 0);
    emtb_options_set_limit(options, EMTB_LIMIT_OUTPUT, strlen(whole) - 1);
    emtb_error error;
    cr_expect_null(emtb_expand(SIZED(pattern), options, EMTB_SYNTAX_ERE, &error));
    expect_limit(&error, "output", strlen(whole) - 1);
    emtb_options_free(options);
    free(again);
    free(whole);
}

Test(limits, ordinary_large_patterns)
{
    expect_match(".{0,10000}x", "é", 10005, "x", "10-20011");
    expect_match("[^.]{0,90}word[^.]{0,90}", "a", 100, "word and.", "10-108");
    expect_match("\\w{500}", "я", 999, "", "0-1000");
    expect_match("\\w{500}", "я", 499, " a", "");
    expect_match("^(a?){1000}a{1000}$", "a", 1000, "", "0-1000");
    expect_match("^(a?){1000}a{1000}$", "a", 2001, "", "");
}

Test(limits, a_list_of_strings_has_no_limit_on_positions)
{
    enum {
        WORDS = 50000,
        WIDTH = 8
    };
    struct text words = {0};
    for (size_t i = 0; i < WORDS; i++)
        text_add_format(&words, "w%06zu\n", i * 2);
    struct pattern_text *patterns = must_reallocate(NULL, WORDS * sizeof *patterns);
    for (size_t i = 0; i < WORDS; i++)
        patterns[i] = (struct pattern_text){words.bytes + i * WIDTH, WIDTH - 1};
    static const unsigned flags[] = {0, EMTB_IGNORE_CASE, EMTB_WHOLE_WORDS, EMTB_WHOLE_LINES};
    static const size_t counts[] = {3, 4, 2, 1};
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        emtb_pattern *pattern =
            compile_for(&(struct recipe){patterns, WORDS, .flags = flags[i]}, USUAL_ENGINE, NULL);
        cr_assert_not_null(pattern);
        const struct search search = {pattern, emtb_matcher_new(pattern)};
        cr_expect_eq(emtb_count_lines(search.matcher, words.bytes, words.length, 0), WORDS);
        cr_expect_eq(
            emtb_count_lines(search.matcher,
                             SIZED("w099998\n w000002\nw0000041\nW000006\nw000001\nw100000"), 0),
            counts[i]);
        search_free(search);
    }
    free(patterns);
    text_free(&words);
}

struct list {
    struct text text;
    struct pattern_text *patterns;
    size_t count;
};

/* Line i is the prefix, i and the suffix; then come the other lines. */
static struct list list_of(size_t count, const char *prefix, const char *suffix, const char *others)
{
    struct list list = {.patterns = must_reallocate(NULL, (count + 9) * sizeof *list.patterns)};
    for (size_t i = 0; i < count; i++)
        text_add_format(&list.text, "%s%zu%s\n", prefix, i, suffix);
    text_add(&list.text, others);
    for (const char *line = list.text.bytes; *line; line += strcspn(line, "\n") + 1)
        list.patterns[list.count++] = (struct pattern_text){line, strcspn(line, "\n")};
    return list;
}

static void expect_list_selects(struct list list, const char *text, size_t lines,
                                const char *subject, const char *spans)
{
    emtb_error error;
    const struct recipe recipe = {list.patterns, list.count, .flags = EMTB_BACKTRACK};
    emtb_pattern *pattern = compile_for(&recipe, USUAL_ENGINE, &error);
    cr_assert_not_null(pattern, "%s", error.message);
    const struct search search = {pattern, emtb_matcher_new(pattern)};
    cr_expect_eq(emtb_count_lines(search.matcher, text, strlen(text), 0), lines);
    expect_spans(search.matcher, subject, strlen(subject), spans);
    search_free(search);
    free(list.patterns);
    text_free(&list.text);
}

Test(limits, strings_have_no_positions_whatever_else_is_in_the_list)
{
    expect_list_selects(list_of(30000, "ID000", "", "^#\n(x)\\1\n"),
                        "a ID00029999\n# b\n #\nxx\nID001\n", 3, "#ID0007 xx", "0-1 1-7 8-10");
}

Test(limits, a_list_is_bounded_by_memory_and_not_by_its_positions)
{
    expect_list_selects(list_of(SANITIZED ? 11000 : 100000, "h", ".cdn.example.com", ""),
                        "h1.cdn.example.org\nh10999-cdn-example-com\nh.cdn.example.com\n", 1,
                        "<h77.cdn.example.com>", "1-20");
    expect_list_selects(list_of(300, "[a-z]{700}[0-9]|[xy]{1,", "1}[A-Z]", ""), "xyxyZ\nxy\n", 1,
                        "-xxZ", "1-4");
}

Test(limits, only_a_pattern_that_is_itself_too_large_is_blamed)
{
    struct list list = list_of(3000, "host", ".example.com", "(a{1000}){201}\nb\n");
    emtb_options *options = emtb_options_new();
    emtb_error error;
    cr_expect_null(
        compile_for(&(struct recipe){list.patterns, .count = list.count}, USUAL_ENGINE, &error));
    expect_limit(&error, "positions", 200000);
    cr_expect(error.index == 3000 && !error.whole_list);

    const char *texts[] = {"a+", "b+"};
    emtb_options_set_limit(options, EMTB_LIMIT_MEMORY, 1000);
    for (size_t count = 1; count <= 2; count++) {
        cr_expect_null(emtb_compile_many(texts, NULL, count, options, &error));
        expect_limit(&error, "memory", 1000);
        cr_expect(error.index == 0 && (error.whole_list != 0) == (count == 2));
    }
    emtb_options_free(options);
    free(list.patterns);
    text_free(&list.text);
}
