/* Patterns of the kinds that pick fields out of records, which have shortcuts of their own: fixed
 * groups, sequences, leads, idle bytes and lazy chains. The word kernel without filters has none.
 */
#include "engine/text/scan.h" /* only for BLOCK */
#include "library/fixture.h"
#include "support/random.h"

static const char *const extractors[] = {
    "(\\d{4})-(\\d\\d)-(\\d\\d)",
    "^\\d{4}-\\d\\d-\\d\\d [a-z]+ \\S*",
    "(?i)[a-f]{2}\\d{4}-\\d{2}-[0-9]{2} (\\w+)",
    "key=\"([^\"]*)\"",
    "(<)([a-z]+)(>)",
    "(.)=(.)",
    "^([^ ]*) ([^ ]*) (.*)$",
    "^(.*?)=(.*?)(?:-->|$)",
    "(\\w+) *= *(\\S+)",
    "[A-Z]?[a-z]+@[a-z.]+",
    "(?m)^.*key=.*$",
    "(<[a-z]+>|é+) ?(.*)@",
    "<!--[\\s\\S]*?-->",
    "<!--(.{2,}?)--> ?[a-z]*",
    "</?[a-z][^>]*>",
    "a rather long literal, of more than thirty-two bytes(\\d*)",
};

/* Runs end near the edges of vectors, panes, and what counts as a short subject. */
static void add_field(struct random *random, bool wide, struct text *text)
{
    static const char *const pieces[] = {"2024-02-29",
                                         "Ab2024-02-29",
                                         "2024-02-2",
                                         " ",
                                         " ",
                                         "=",
                                         "key=\"",
                                         "\"",
                                         "<",
                                         "</",
                                         ">",
                                         "<!--",
                                         "-->",
                                         "-- >",
                                         "@",
                                         "B",
                                         "\n",
                                         "\n2024-12-01 ",
                                         "a rather long literal, of more than thirty-two bytes"};
    static const size_t lengths[] = {1, 2, 3, 5, 8, 14, 30, 62, 126, 254, 1022};
    const size_t longest = random_one_in(random, 20) ? COUNT_OF(lengths) : COUNT_OF(lengths) - 3;
    text_add(text, RANDOM_ITEM(random, pieces));
    if (random_one_in(random, 2))
        text_add_repeated(text, wide && random_one_in(random, 4) ? "é" : "a",
                          lengths[random_below(random, longest)] + random_below(random, 4));
}

Test(extraction, agrees_with_the_plain_kernel)
{
    const struct engines all = engines_for_any_pattern();
    const struct engines usual = usual_engines(&all);
    struct random random = random_seeded(41);
    struct text text = {0};
    for (size_t round = scaled_rounds(2); round > 0; round--) {
        for (size_t i = 0; i < COUNT_OF(extractors); i++) {
            const bool wide = random_one_in(&random, 2);
            text_clear(&text);
            while (text.length < 3 * (size_t)BLOCK)
                add_field(&random, wide, &text);
            const struct pattern_text pattern = {extractors[i], strlen(extractors[i])};
            const bool perl = round % 2 || strstr(pattern.text, "*?") || strstr(pattern.text, "}?");
            const struct recipe recipe = {&pattern, 1,
                                          perl ? EMTB_DIALECT_PERL : EMTB_DIALECT_DEFAULT,
                                          .flags = random_one_in(&random, 2) ? EMTB_BYTES : 0};
            cr_expect(engines_agree(&usual, &recipe, ORACLE_PLAIN_KERNEL, &text, 1));
        }
    }
    text_free(&text);
}

Test(extraction, a_chain_takes_over_between_characters)
{
    const struct engines all = engines_for_any_pattern();
    const struct engines usual = usual_engines(&all);
    const struct recipe recipe = {&(struct pattern_text){SIZED("\\Bé?q")}, .count = 1};
    for (size_t misses = 0; misses < 40; misses++) {
        struct text text = {0};
        text_add_repeated(&text, "#q", misses);
        text_add(&text, "#éq");
        text_add_repeated(&text, "#", 2000);
        cr_expect(engines_agree(&usual, &recipe, ORACLE_PLAIN_KERNEL, &text, 1));
        text_free(&text);
    }
}

Test(extraction, an_early_match_leaves_the_rest_of_a_subject_unread)
{
    struct text text = {0};
    text_add_repeated(&text, "some words, and more words. ", 40000);
    const struct search search = search_for("[a-z](?:[^,]|,,)*,", 0);
    emtb_span span;
    cr_assert_eq(emtb_find(search.matcher, text.bytes, text.length, 0, &span), EMTB_OK);
    cr_expect(span.start == 0 && span.end == 11);
    cr_expect_lt(emtb_matcher_work(search.matcher), 10000);
    search_free(search);
    text_free(&text);
}
