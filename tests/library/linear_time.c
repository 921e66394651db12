/* Ten times the text takes about ten times the work, on cases that make other matchers quadratic or
 * worse. Work is the matcher's own count, so no clock is involved. */
#include "library/fixture.h"

struct hard_case {
    const char *patterns[2];
    unsigned flags;
    const char *unit;    /* of one long line */
    size_t matches_each; /* unit */
};

enum task {
    COUNT_LINES,
    TEST,
    FIND_ALL, /* with their groups */
    TASKS
};

static uint64_t work_of(const emtb_pattern *pattern, const struct hard_case *hard, enum task task,
                        size_t units)
{
    struct text line = {0};
    text_add_repeated(&line, hard->unit, units);
    emtb_matcher *matcher = emtb_matcher_new(pattern);
    size_t found = 0;
    if (task == FIND_ALL) {
        emtb_span span;
        emtb_span groups[3];
        for (emtb_status status = emtb_find(matcher, line.bytes, line.length, 0, &span);
             status == EMTB_OK; status = emtb_find_next(matcher, &span))
            found += emtb_groups(matcher, groups, COUNT_OF(groups)) == EMTB_OK;
    } else {
        found = task == TEST ? emtb_test(matcher, line.bytes, line.length)
                             : emtb_count_lines(matcher, line.bytes, line.length, 0);
    }
    cr_expect_eq(found, task == FIND_ALL ? hard->matches_each * units : hard->matches_each > 0);
    const uint64_t work = emtb_matcher_work(matcher);
    emtb_matcher_free(matcher);
    text_free(&line);
    return work;
}

static void expect_linear_in(struct recipe recipe, struct hard_case hard, struct engines engines)
{
    const size_t units = 20000 / strlen(hard.unit);
    for (size_t e = 0; e < engines.count; e++) {
        emtb_pattern *pattern = compile_for(&recipe, engines.items[e], NULL);
        cr_assert_not_null(pattern);
        for (enum task task = 0; task < TASKS; task++) {
            const uint64_t once = work_of(pattern, &hard, task, units);
            const uint64_t tenfold = work_of(pattern, &hard, task, 10 * units);
            /* A count that stayed at 0 would prove nothing. */
            const bool counted = once > 0 || (task != FIND_ALL && hard.matches_each > 0);
            if (!counted || tenfold > 15 * once) {
                print_recipe(stderr, &recipe, engines.items[e]);
                cr_expect_fail("task %d took %ju and then %ju", task, (uintmax_t)once,
                               (uintmax_t)tenfold);
            }
        }
        emtb_pattern_free(pattern);
    }
}

static void expect_linear_as(emtb_dialect dialect, struct hard_case hard, struct engines engines)
{
    struct pattern_text patterns[COUNT_OF(hard.patterns)];
    struct recipe recipe = {patterns, .dialect = dialect, .flags = hard.flags};
    for (size_t i = 0; i < COUNT_OF(patterns) && hard.patterns[i]; i++)
        patterns[recipe.count++] =
            (struct pattern_text){hard.patterns[i], strlen(hard.patterns[i])};
    expect_linear_in(recipe, hard, engines);
}

static void expect_linear(struct hard_case hard, struct engines engines)
{
    expect_linear_as(EMTB_DIALECT_DEFAULT, hard, engines);
}

/* Which machine runs an order does not depend on the instruction set. */
static struct engines portable_engines(void)
{
    const struct engines all = engines_for_any_pattern();
    struct engines portable = {0};
    for (size_t e = 0; e < all.count; e++)
        if (all.items[e].isa == EMTB_ISA_PORTABLE && all.items[e].filtered)
            portable.items[portable.count++] = all.items[e];
    return portable;
}

static void expect_linear_in_perl(const char *pattern, const char *unit, size_t matches_each)
{
    expect_linear_as(EMTB_DIALECT_PERL, (struct hard_case){{pattern}, 0, unit, matches_each},
                     portable_engines());
}

Test(linear, lookahead_reads_to_the_end_for_each_match)
{
    expect_linear_in_perl("(?=.*x)a|a", "a", 1);
    expect_linear_in_perl("(?!.*x)(a)", "a", 1);
    expect_linear((struct hard_case){{"(?=.*x)a|(a)"}, 0, "a", 1}, portable_engines());
}

Test(linear, lookbehind_reads_to_the_start_for_each_match)
{
    expect_linear_in_perl("(?<=\\ba.*)b", "ab", 1);
    expect_linear_in_perl("(?<=\\ba.*)b", "ba", 0);
    expect_linear_in_perl("(?<!x(?=.*y).*)(b)", "xb", 1);
}

Test(linear, perls_order_tries_exponentially_many_ways)
{
    expect_linear_in_perl("(a+)+?(?!a)b", "a", 0);
    expect_linear_in_perl("(a+)+?(?!a)b", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaacab", 1);
    expect_linear_in_perl("(a|aa)+c|(a+b)", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaab", 1);
}

Test(linear, perls_first_way_fails_at_the_end_of_the_line)
{
    expect_linear_in_perl("(.*)[^A-Z]|([A-Z])", "A", 1);
    expect_linear_in_perl("(я)(.*?x)?", "я", 1);
}

/* The line is longer than any pause of a volley. */
Test(linear, each_start_fails_at_the_end_of_the_line)
{
    const struct engines engines = {{{.filtered = false}}, 1};
    expect_linear_as(EMTB_DIALECT_PERL, (struct hard_case){{"(x)[a-z]*(?=\\d)\\d"}, 0, "xa", 0},
                     engines);
    expect_linear_as(EMTB_DIALECT_PERL, (struct hard_case){{"(x)[a-z]*\\d|(b)"}, 0, "xab", 1},
                     engines);
}

Test(linear, a_rule_that_loses_could_match_to_the_end)
{
    struct pattern_text patterns[40] = {
        {SIZED("key[1]?")}, {SIZED("key.*x")}, {SIZED("^$|[a-k]e.+")}};
    for (size_t i = 3; i < COUNT_OF(patterns); i++)
        patterns[i] = (struct pattern_text){SIZED("\\d.*key\\d")};
    const struct engines engines = {{USUAL_ENGINE}, 1};
    expect_linear_in((struct recipe){patterns, COUNT_OF(patterns), .dialect = EMTB_DIALECT_PERL},
                     (struct hard_case){.unit = "key", .matches_each = 1}, engines);
}

Test(linear, a_woken_rule_reads_to_the_end_in_vain)
{
    struct pattern_text patterns[40];
    for (size_t i = 0; i < COUNT_OF(patterns); i++)
        patterns[i] = i % 2 ? (struct pattern_text){SIZED("key.*x")}
                            : (struct pattern_text){SIZED("key[a-z]*\\d")};
    const struct engines engines = {{USUAL_ENGINE}, 1};
    expect_linear_in((struct recipe){patterns, COUNT_OF(patterns), .dialect = EMTB_DIALECT_PERL},
                     (struct hard_case){.unit = "key"}, engines);
}

Test(linear, each_match_could_be_the_start_of_a_far_longer_one)
{
    expect_linear((struct hard_case){{".*[^A-Z]|[A-Z]"}, 0, "A", 1}, engines_for_any_pattern());
    expect_linear((struct hard_case){{"я(.*\\d{70})?"}, 0, "я", 1}, engines_for_any_pattern());
}

Test(linear, a_cycle_goes_round_the_whole_line)
{
    expect_linear((struct hard_case){{"^(ab)+[cd]"}, 0, "ab", 0}, engines_for_any_pattern());
}

Test(linear, nested_loops_fail_at_the_end)
{
    expect_linear((struct hard_case){{"(x+x+)+[yz]"}, 0, "x", 0}, engines_for_any_pattern());
}

Test(linear, the_literal_of_a_filter_is_everywhere)
{
    expect_linear((struct hard_case){{"\\d\\w*quiz\\w*\\d"}, 0, "quiz", 0},
                  engines_for_any_pattern());
    expect_linear((struct hard_case){{"quiz(\\w*\\d)?"}, 0, "quiz", 1}, engines_for_any_pattern());
}

Test(linear, whole_words_fail_at_every_candidate)
{
    expect_linear((struct hard_case){{"q[a-z]*q"}, EMTB_WHOLE_WORDS, "qqq_", 0},
                  engines_for_any_pattern());
    expect_linear((struct hard_case){{"qq", "qqqq"}, EMTB_WHOLE_WORDS, "q", 0}, all_engines());
}

Test(linear, a_long_string_nearly_matches_after_each_short_one)
{
    struct text longer = {0};
    text_add_repeated(&longer, "q", 60);
    text_add(&longer, "z");
    expect_linear((struct hard_case){{"q", longer.bytes}, 0, "q", 1}, all_engines());
    text_free(&longer);
}
