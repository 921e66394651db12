/* The filters that few random patterns call for: each test makes sure that its filter is in use,
 * then holds every engine to the unfiltered word kernel. */
#include <criterion/criterion.h>
#include <string.h>

#include "engine/state/matcher.h"
#include "support/compare.h"
#include "support/random.h"

enum {
    MAX_PATTERNS = 80,
    MAX_STRINGS = 400
};

struct list {
    struct text texts[MAX_STRINGS];
    struct pattern_text patterns[MAX_STRINGS];
    struct recipe recipe;
};

static emtb_pattern *compile_as_it_comes(struct list *list)
{
    for (size_t p = 0; p < list->recipe.count; p++)
        list->patterns[p] = (struct pattern_text){list->texts[p].bytes, list->texts[p].length};
    list->recipe.patterns = list->patterns;
    emtb_pattern *pattern = compile_for(&list->recipe, (struct engine){.filtered = true}, NULL);
    cr_assert_not_null(pattern);
    return pattern;
}

static void expect_agreement_of(const struct engines *engines, struct list *list, struct text *text)
{
    cr_assert(engines_agree(engines, &list->recipe, ORACLE_PLAIN_KERNEL, text, 1));
    for (size_t p = 0; p < list->recipe.count; p++)
        text_free(&list->texts[p]);
    text_free(text);
}

static void expect_agreement(struct list *list, struct text *text)
{
    const struct engines engines = all_engines();
    expect_agreement_of(&engines, list, text);
}

static unsigned some_flags(struct random *random)
{
    static const unsigned flags[] = {0, 0, EMTB_WHOLE_WORDS, EMTB_CRLF, EMTB_WHOLE_LINES};
    return RANDOM_ITEM(random, flags);
}

static void add_gap(struct random *random, struct text *text)
{
    static const char *const gaps[] = {"", " ", "\n", "\n", "\r\n", "-", "é", "\xE2"};
    text_add(text, RANDOM_ITEM(random, gaps));
    if (random_one_in(random, 10))
        text_add_repeated(text, "#", random_below(random, 3000));
}

Test(filters, a_list_of_patterns_is_woken_by_its_keys)
{
    static const char *const letters[] = {"a", "b", "k", "é"};
    static const char *const ends[] = {"", ".", "[ab]+", "\\b", "(?_a?b?)", "k?", "\\d*"};
    struct random random = random_seeded(1);
    for (size_t round = scaled_rounds(12); round > 0; round--) {
        struct list list = {.recipe.count = random_between(&random, 40, MAX_PATTERNS)};
        struct text text = {0};
        list.recipe.flags = some_flags(&random) | (round % 2 ? EMTB_IGNORE_CASE : 0);
        for (size_t p = 0; p < list.recipe.count; p++) {
            text_add(&list.texts[p], p ? RANDOM_ITEM(&random, ends) : ".");
            for (size_t left = random_between(&random, 3, 6); left > 0; left--)
                text_add(&list.texts[p], RANDOM_ITEM(&random, letters));
            text_add(&list.texts[p], RANDOM_ITEM(&random, ends));
        }
        for (size_t words = 300; words > 0; words--, add_gap(&random, &text))
            for (size_t left = random_below(&random, 8); left > 0; left--)
                text_add(&text,
                         random_one_in(&random, 30) ? "\u212A" : RANDOM_ITEM(&random, letters));

        emtb_pattern *pattern = compile_as_it_comes(&list);
        cr_assert_not_null(pattern->keys);
        emtb_pattern_free(pattern);
        expect_agreement(&list, &text);
    }
}

Test(filters, a_caseless_list_is_found_in_every_case_of_its_letters)
{
    /* The third cases, rare in the text, are not as long in UTF-8 as the first. */
    static const char *const cases[][3] = {{"о", "О", "\u1C82"}, {"т", "Т", "\u1C84"},
                                           {"ё", "Ё", "ё"},      {"s", "S", "ſ"},
                                           {"ⱥ", "ⱥ", "Ⱥ"},      {"σ", "ς", "Σ"}};
    struct random random = random_seeded(2);
    for (size_t round = scaled_rounds(12); round > 0; round--) {
        struct list list = {.recipe.count = random_between(&random, 40, MAX_PATTERNS)};
        struct text text = {0};
        const size_t shortest = random_between(&random, 2, 5);
        list.recipe.flags = EMTB_IGNORE_CASE | (round % 3 ? 0 : EMTB_WHOLE_WORDS);
        for (size_t p = 0; p < list.recipe.count; p++, add_gap(&random, &text)) {
            for (size_t left = shortest + random_below(&random, 3); left > 0; left--) {
                const char *const *letter = RANDOM_ITEM(&random, cases);
                text_add(&list.texts[p], letter[random_below(&random, 3)]);
                text_add(&text, letter[random_one_in(&random, 40) ? 2 : random_below(&random, 2)]);
            }
        }
        emtb_pattern *pattern = compile_as_it_comes(&list);
        cr_assert_eq(emtb_pattern_kernel(pattern), EMTB_KERNEL_TRIE);
        cr_assert_not_null(pattern->trie->filter);
        emtb_pattern_free(pattern);
        expect_agreement(&list, &text);
    }
}

/* The letters at the end come only where the filter no longer knows their cases. */
Test(filters, a_long_list_of_many_lengths_is_found_by_its_grams)
{
    static const char *const cases[][2] = {{"e", "E"}, {"t", "T"}, {"a", "A"}, {"n", "N"},
                                           {" ", " "}, {"5", "5"}, {"é", "É"}, {"я", "Я"}};
    struct random random = random_seeded(6);
    for (size_t round = scaled_rounds(8); round > 0; round--) {
        struct list list = {.recipe.count = random_between(&random, 150, MAX_STRINGS)};
        struct text text = {0};
        const bool caseless = round % 2;
        list.recipe.flags = (caseless ? EMTB_IGNORE_CASE : 0) | (round % 3 ? 0 : EMTB_WHOLE_WORDS);
        for (size_t p = 0; p < list.recipe.count; p++, add_gap(&random, &text)) {
            const size_t length = random_between(&random, p % 4 ? 4 : 2, p % 8 ? 12 : 2);
            for (size_t i = 0; i < length; i++) {
                const char *const *letter = cases[random_below(&random, i < 8 ? 6 : 8)];
                text_add(&list.texts[p], letter[0]);
                text_add(&text, letter[random_one_in(&random, caseless ? 2 : 30)]);
            }
        }
        text_add(&text, list.texts[random_below(&random, list.recipe.count)].bytes);
        emtb_pattern *pattern = compile_as_it_comes(&list);
        cr_assert_not_null(pattern->trie->filter->grams.table);
        emtb_pattern_free(pattern);
        const struct engines all = all_engines();
        const struct engines usual = usual_engines(&all);
        expect_agreement_of(&usual, &list, &text);
    }
}

Test(filters, needles_run_on_through_bars_and_stars)
{
    static const char *const pieces[] = {"(?_a?b?)",  "(?_a*)",  "(?_(a+b)?(?_b?c?)?)", "b*",
                                         "(?_\\b|a)", "c{1,3}",  "(?{_1-2,~2}a?b)",     "(?~ab)",
                                         "(?_)",      "(a|bc)+", "(?{_1-3,_2}a?b?c?)",  "q"};
    static const char *const letters[] = {"a", "a", "b", "b", "c", "q"};
    struct random random = random_seeded(3);
    for (size_t round = scaled_rounds(150); round > 0; round--) {
        struct list list = {.recipe = {.count = 1, .rule = (emtb_null_rule)(round % 3)}};
        struct text text = {0};
        text_add(&list.texts[0], "q");
        for (size_t left = random_between(&random, 1, 3); left > 0; left--)
            text_add(&list.texts[0], RANDOM_ITEM(&random, pieces));
        for (size_t line = 0; line < 40; line++, text_add(&text, "\n")) {
            text_add_repeated(&text, "#", random_below(&random, 200));
            for (size_t left = random_between(&random, 1, 7), i = 0; i < left; i++)
                text_add(&text, i ? RANDOM_ITEM(&random, letters) : "q");
        }
        emtb_pattern *pattern = compile_as_it_comes(&list);
        cr_assert_not_null(pattern->filter);
        emtb_pattern_free(pattern);
        expect_agreement(&list, &text);
    }
}

Test(filters, a_line_that_is_cut_before_its_needle_gains_no_match)
{
    static const char *const sources[] = {"^qz",       "\\bqz",       "\\Bé?qz",
                                          "^.{0,2}qz", "\\b\\W{2}qz", "^[^é]?qz"};
    static const char *const letters[] = {"a", " ", "é", "😀", "\x80", "\n", "\r\n", "qz"};
    struct random random = random_seeded(5);
    for (size_t round = scaled_rounds(24); round > 0; round--) {
        struct list list = {.recipe = {.count = 1, .flags = round % 4 ? 0 : EMTB_CRLF}};
        struct text text = {0};
        text_add(&list.texts[0], sources[round % COUNT_OF(sources)]);
        for (size_t runs = 40; runs > 0; runs--) {
            text_add_repeated(&text, "#", random_below(&random, 600));
            for (size_t left = random_below(&random, 12); left > 0; left--)
                text_add(&text, RANDOM_ITEM(&random, letters));
            text_add(&text, "qz\n");
        }
        emtb_pattern *pattern = compile_as_it_comes(&list);
        cr_assert(pattern->filter && pattern->filter->lead.lengths.most <= 8);
        emtb_pattern_free(pattern);
        expect_agreement(&list, &text);
    }
}

Test(filters, a_lookahead_that_must_match_gives_needles)
{
    static const char *const sources[] = {
        "^(?=.*qz)(?!.*b)",    "(?=qz)\\w+",        "a(?=b{1,3}qz)b",
        "(?=\\w*qz)a(?=.*b).", "(?:(?=.qz)a|zq)b?", "(?<=a(?=bqz))b",
        "(?:(?=q(?=zb)).)+",   "(?=.*qz)(?=.*ab)",  "^(?!.*qzqz)(?=.*q)."};
    static const char *const letters[] = {"a", "ab", "b", " ", "é", "qz", "qz", "zq", "\n", "\r\n"};
    struct random random = random_seeded(7);
    for (size_t round = 0; round < scaled_rounds(3) * COUNT_OF(sources); round++) {
        struct list list = {.recipe = {.count = 1, EMTB_DIALECT_PERL, round % 3 ? 0 : EMTB_CRLF}};
        struct text text = {0};
        text_add(&list.texts[0], sources[round % COUNT_OF(sources)]);
        for (size_t runs = 30; runs > 0; runs--) {
            text_add_repeated(&text, "#", random_below(&random, 300));
            for (size_t left = random_below(&random, 20); left > 0; left--)
                text_add(&text, RANDOM_ITEM(&random, letters));
        }
        emtb_pattern *pattern = compile_as_it_comes(&list);
        cr_assert_not_null(pattern->filter, "%s", list.texts[0].bytes);
        emtb_pattern_free(pattern);
        expect_agreement(&list, &text);
    }
}

Test(filters, a_bar_makes_the_needle_longer)
{
    static const char text[] = "P(?_(1Y)?(1M)?)";
    emtb_pattern *pattern = emtb_compile(text, strlen(text), NULL, NULL);
    cr_expect_str_eq(emtb_pattern_filter(pattern), "2 needles, such as \"P1Y\"");
    emtb_pattern_free(pattern);
}

/* Long enough for probes to be added and taken away again, and for pauses to begin and end. */
Test(filters, the_account_loses_no_line_as_the_text_changes)
{
    static const char *const stretches[] = {"######## ########\n", "qzq jqz qjz zqj\n", "qzjx7\n"};
    struct text text = {0};
    size_t expected = 0;
    for (size_t stretch = 0; stretch < 7; stretch++) {
        const size_t lines = stretch % 3 == 0 ? 70000 : 5000;
        text_add_repeated(&text, stretches[stretch % 3], lines);
        text_add(&text, "-qzjx1-\n-qzjx-\n");
        expected += 1 + (stretch % 3 == 2 ? lines : 0);
    }
    const struct engines engines = engines_for_any_pattern();
    const struct recipe recipe = {&(struct pattern_text){"\\bqzjx\\d", 8}, .count = 1};
    for (size_t e = 0; e < engines.count; e++) {
        emtb_pattern *pattern = compile_for(&recipe, engines.items[e], NULL);
        emtb_matcher *matcher = emtb_matcher_new(pattern);
        cr_expect_eq(emtb_count_lines(matcher, text.bytes, text.length, 0), expected);
        emtb_matcher_free(matcher);
        emtb_pattern_free(pattern);
    }
    text_free(&text);
}

/* Every byte of the needle but the commonest in prose is on every line. */
Test(filters, the_text_teaches_which_byte_to_probe)
{
    static const char source[] = "QZ:JXe";
    struct text text = {0};
    for (size_t part = 0; part < 20; part++) {
        text_add_repeated(&text, "#################### QZ:JXt ####################\n", 200);
        text_add(&text, "QZ:JXe\n");
    }
    emtb_pattern *pattern = emtb_compile(source, strlen(source), NULL, NULL);
    emtb_matcher *matcher = emtb_matcher_new(pattern);
    cr_expect_eq(emtb_count_lines(matcher, text.bytes, text.length, 0), 20);
    cr_expect_eq(pattern->filter->probes.order[5], 5);
    cr_expect_eq(matcher->filters.leader->probe_count, 2);
    cr_expect_eq(matcher->filters.leader->tuned.probes.order[1], 5);
    emtb_matcher_free(matcher);
    emtb_pattern_free(pattern);
    text_free(&text);
}

Test(filters, spans_are_found_in_the_pieces_around_needles)
{
    static const char *const sides[] = {"",     ".{0,3}",    "[ab]*",     "é{0,9}",
                                        "\\w*", ".{20}",     "a?b?",      "\\b",
                                        ".*",   "(ab|é){2}", "[^ ]{1,30}"};
    static const char *const letters[] = {"a", "a", "b", "é", "é", "😀", "\xF0", " "};
    struct random random = random_seeded(4);
    for (size_t round = scaled_rounds(100); round > 0; round--) {
        struct list list = {.recipe = {.count = 1, .flags = round % 4 ? 0 : EMTB_BYTES}};
        struct text text = {0};
        const char *before = RANDOM_ITEM(&random, sides);
        text_add_format(&list.texts[0], "%sqz%s", before, RANDOM_ITEM(&random, sides));
        const size_t spacing = random_between(&random, 2, 90);
        const size_t kinds = random_between(&random, 3, COUNT_OF(letters));
        for (size_t left = 1500; left > 0; left--)
            text_add(&text, random_one_in(&random, spacing)
                                ? "qz"
                                : letters[random_below(&random, kinds)]);
        emtb_pattern *pattern = compile_as_it_comes(&list);
        cr_assert_not_null(pattern->filter);
        emtb_pattern_free(pattern);
        expect_agreement(&list, &text);
    }
}
