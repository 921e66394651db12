/* What the ends of a pattern say of where it can start, against the word kernel, which heeds none
 * of it. */
#include <criterion/criterion.h>
#include <string.h>

#include "engine/state/pattern.h"
#include "support/compare.h"
#include "support/random.h"

enum {
    MAX_TEXTS = 100
};

static struct recipe recipe_for(struct pattern_text *text, const char *source, unsigned flags)
{
    *text = (struct pattern_text){source, strlen(source)};
    return (struct recipe){text, 1, EMTB_DIALECT_PERL, .flags = flags};
}

static emtb_pattern *compile(const char *source)
{
    struct pattern_text text;
    const struct recipe recipe = recipe_for(&text, source, 0);
    emtb_pattern *pattern = compile_for(&recipe, (struct engine){.filtered = false}, NULL);
    cr_assert_not_null(pattern);
    return pattern;
}

static void expect_agreement(struct random *random, const char *source, size_t longest_line)
{
    static const char *const letters[] = {"a", "a", "b",  "b",    "=",   " ",
                                          ".", "я", "中", "\x80", "\xD1"};
    static const char *const endings[] = {"\n", "\n", "\r\n"};
    static const unsigned flags[] = {0, 0, EMTB_CRLF, EMTB_BYTES};
    /* The first text has all the lines, and each of the others has one. */
    struct text texts[MAX_TEXTS] = {0};
    size_t count = 1;
    const size_t kinds = random_between(random, 7, COUNT_OF(letters));
    for (; count < MAX_TEXTS && texts->length < 4000; count++) {
        text_add(&texts[count], "");
        for (size_t left = random_below(random, longest_line); left > 0; left--)
            text_add(&texts[count], letters[random_below(random, kinds)]);
        text_add_format(texts, "%s%s", texts[count].bytes, RANDOM_ITEM(random, endings));
    }
    text_remove(texts, texts->length - random_below(random, 2), 1);
    struct pattern_text pattern;
    const struct recipe recipe = recipe_for(&pattern, source, RANDOM_ITEM(random, flags));
    const struct engines engines = engines_for_any_pattern();
    cr_expect(engines_agree(&engines, &recipe, ORACLE_PLAIN_KERNEL, texts, count));
    while (count > 0)
        text_free(&texts[--count]);
}

static bool has_preceders(const emtb_pattern *pattern)
{
    return pattern->preceders != NULL;
}

static bool has_ending(const emtb_pattern *pattern)
{
    return pattern->ending != NULL;
}

static void expect_right_bound(bool (*has_bound)(const emtb_pattern *), struct random random,
                               const char *const *sources, size_t count, size_t longest_line)
{
    for (size_t round = 0; round < scaled_rounds(3) * count; round++) {
        const char *source = sources[round % count];
        emtb_pattern *pattern = compile(source);
        cr_expect(has_bound(pattern), "%s", source);
        emtb_pattern_free(pattern);
        expect_agreement(&random, source, longest_line);
    }
}

Test(bounds, a_match_starts_only_after_what_its_lookbehind_allows)
{
    static const char *const sources[] = {
        "(?<==)\\w+",       "(?<![a-z])\\w\\w", "(?m)^\\w*",     "(?<=a=|я)[ab]+",
        "(?<=[.中]{2})b?",  "((?<= )a+|^b)=",   "(?<!\\w)[^a]+", "(?<=\\.)a|(?<==)b",
        "(?<![^=])[ab]{2}", "(?<=(=|\\.))\\S"};
    expect_right_bound(has_preceders, random_seeded(1), sources, COUNT_OF(sources), 60);
}

Test(bounds, a_lookbehind_that_may_be_passed_by_allows_every_start)
{
    static const char *const sources[] = {"(?<==)a|b", "(?<=\\.)a|(?:(?<==)a)?b", "(?<=a?)b",
                                          "(?<!a=)b", "(?<=\\b|=)a"};
    struct random random = random_seeded(2);
    for (size_t s = 0; s < COUNT_OF(sources); s++)
        expect_agreement(&random, sources[s], 60);
}

Test(bounds, a_match_at_the_end_is_sought_from_there)
{
    static const char *const sources[] = {"(\\w+)\\W*$",      "\\.([ab]+)$",
                                          "[ab]{1,2}=?.\\z",  "\\s+$",
                                          "(a+$|b=$)",        "я+a?.$",
                                          "(?<==)[ab]* *$",   "(?<=[ab=]{2})\\w?$",
                                          "\\b\\w*\\.?\\w*$", "a*b*=*a*b*=*a*b*=*\\.+$"};
    expect_right_bound(has_ending, random_seeded(3), sources, COUNT_OF(sources), 20);
}

/* On both sides of the length from which the stream kernel takes a subject. */
Test(bounds, a_glimpse_at_the_start_gives_the_whole_subjects_answer)
{
    static const char *const sources[] = {"a=b",     "[ab]{4}\\b", "^\\w* ",
                                          "^[^=]*$", "я\\.\\.=",   "b$"};
    struct random random = random_seeded(4);
    for (size_t round = 0; round < scaled_rounds(3) * COUNT_OF(sources); round++)
        expect_agreement(&random, sources[round % COUNT_OF(sources)], 400);
}

static uint64_t work_of_test(const char *source, const char *start, const char *end)
{
    struct text text = {0};
    text_add(&text, start);
    text_add_repeated(&text, "so, on ", 1000);
    text_add(&text, end);
    emtb_pattern *pattern = compile(source);
    emtb_matcher *matcher = emtb_matcher_new(pattern);
    cr_expect(emtb_test(matcher, text.bytes, text.length));
    const uint64_t first = emtb_matcher_work(matcher);
    cr_expect(emtb_test(matcher, text.bytes, text.length));
    const uint64_t second = emtb_matcher_work(matcher) - first;
    emtb_matcher_free(matcher);
    emtb_pattern_free(pattern);
    text_free(&text);
    return second;
}

Test(bounds, a_match_at_either_end_spares_the_rest_of_the_subject)
{
    const uint64_t whole = work_of_test("[a-z]{5}", "", "abcde");
    cr_expect_lt(10 * work_of_test("[a-z]{5}", "abcde", ""), whole);
    cr_expect_lt(10 * work_of_test("[a-z]+\\W*$", "", "abcde"), whole);
}
