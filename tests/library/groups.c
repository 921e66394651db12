/* The contracts of the functions that say which groups and which patterns matched. */
#include "library/fixture.h"

static struct search search_for_many(const char *const *texts, size_t count, emtb_dialect dialect)
{
    emtb_options *options = options_for(&(struct recipe){.dialect = dialect}, USUAL_ENGINE);
    emtb_pattern *pattern = emtb_compile_many(texts, NULL, count, options, NULL);
    emtb_options_free(options);
    cr_assert_not_null(pattern);
    return (struct search){pattern, emtb_matcher_new(pattern)};
}

static void expect_groups(emtb_matcher *matcher, size_t count, const char *expected)
{
    emtb_span groups[8];
    struct text found = {0};
    cr_assert_eq(emtb_groups(matcher, groups, count), EMTB_OK);
    for (size_t g = 0; g < count; g++)
        if (groups[g].start == EMTB_UNSET && groups[g].end == EMTB_UNSET)
            text_add(&found, "(-)");
        else
            text_add_format(&found, "(%zu-%zu)", groups[g].start, groups[g].end);
    cr_expect_str_eq(found.bytes, expected);
    text_free(&found);
}

Test(groups, are_numbered_and_named_through_the_list)
{
    static const char *const texts[] = {"(?<key>a)(?:b)(c)?", "x", "(?P<value>d)(?<key>e)"};
    const struct search search = search_for_many(texts, COUNT_OF(texts), EMTB_DIALECT_DEFAULT);
    cr_expect_eq(emtb_pattern_groups(search.pattern), 4);
    cr_expect_eq(emtb_pattern_group_number(search.pattern, SIZED("key")), 1);
    cr_expect_eq(emtb_pattern_group_number(search.pattern, "values", 5), 3);
    cr_expect_eq(emtb_pattern_group_number(search.pattern, SIZED("ke")), EMTB_UNSET);
    cr_expect_eq(emtb_pattern_group_number(search.pattern, NULL, 0), EMTB_UNSET);

    emtb_span span;
    size_t index = 9;
    cr_assert_eq(emtb_find(search.matcher, SIZED("de ab"), 0, &span), EMTB_OK);
    expect_groups(search.matcher, 6, "(0-2)(-)(-)(0-1)(1-2)(-)");
    cr_expect(emtb_which_pattern(search.matcher, &index) == EMTB_OK && index == 2);
    cr_assert_eq(emtb_find_next(search.matcher, &span), EMTB_OK);
    expect_groups(search.matcher, 2, "(3-5)(3-4)");
    expect_groups(search.matcher, 5, "(3-5)(3-4)(-)(-)(-)");
    cr_expect_eq(emtb_groups(search.matcher, NULL, 0), EMTB_OK);
    search_free(search);
}

Test(groups, need_a_match)
{
    const struct search search = search_for("(a)", 0);
    emtb_span span;
    size_t index = 0;
    cr_expect_eq(emtb_groups(search.matcher, &span, 1), EMTB_ERROR_ARGUMENT);
    cr_assert_eq(emtb_find(search.matcher, SIZED("a"), 0, &span), EMTB_OK);
    cr_assert_eq(emtb_find_next(search.matcher, &span), EMTB_NO_MATCH);
    cr_expect_eq(emtb_groups(search.matcher, &span, 1), EMTB_ERROR_ARGUMENT);
    cr_expect_eq(emtb_which_pattern(search.matcher, &index), EMTB_ERROR_ARGUMENT);
    search_free(search);
}

Test(groups, outlast_other_questions_to_the_matcher)
{
    static const char *const texts[] = {"(\\w+)(?=!!)", "(\\d)"};
    const struct search search = search_for_many(texts, COUNT_OF(texts), EMTB_DIALECT_PERL);
    emtb_span span;
    bool matched[2];
    cr_assert_eq(emtb_find(search.matcher, SIZED("ab!! cde!!"), 0, &span), EMTB_OK);
    expect_groups(search.matcher, 2, "(0-2)(0-2)");
    cr_assert_eq(emtb_find_next(search.matcher, &span), EMTB_OK);
    cr_expect(emtb_test(search.matcher, SIZED("x!!")));
    cr_expect(emtb_test_whole(search.matcher, SIZED("7")));
    cr_expect_eq(emtb_test_each(search.matcher, SIZED("7"), matched), EMTB_OK);
    cr_expect(!matched[0] && matched[1]);
    expect_groups(search.matcher, 3, "(5-8)(5-8)(-)");
    search_free(search);
}

static uint64_t work_of_finding(const char *pattern, const struct text *text)
{
    const struct search search = search_for(pattern, 0);
    emtb_span span;
    emtb_status status = emtb_find(search.matcher, text->bytes, text->length, 0, &span);
    while (status == EMTB_OK)
        status = emtb_find_next(search.matcher, &span);
    const uint64_t work = emtb_matcher_work(search.matcher);
    search_free(search);
    return work;
}

Test(groups, cost_nothing_until_asked_for)
{
    struct text text = {0};
    text_add_repeated(&text, "left->right, ", 30000);
    cr_expect_leq(work_of_finding("(\\w+)->(\\w+)", &text),
                  work_of_finding("\\w+->\\w+", &text) * 5 / 4);
    text_free(&text);
}
