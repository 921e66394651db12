/* Attempts that read far in vain, and so leave ghosts, against the word kernel, which has marks. */
#include <criterion/criterion.h>
#include <string.h>

#include "engine/find.h"
#include "support/compare.h"
#include "support/random.h"

static const char *const overreaders[] = {".*x|.",           "(.*)x|([aя])",    "a(?:[^x]*xb)?",
                                          "a.*x|b.*y|.",     "(?:..)*x|[ab]",   "\\b.*x\\b|\\w",
                                          ".{40,}x|a+",      "[ab].*x$|я",      "a[^y]*x|b(a)*|я+",
                                          "b.{0,300}x|[ab]", "[abя ]*a.{11}x|."};

/* An x comes so seldom that most attempts fail long before or after it. */
static void write_text(struct random *random, struct text *text)
{
    static const char *const usual[] = {"a", "a", "b", "я", " "};
    static const char *const rare[] = {"x", "xb", "y", "\n", "\r\n", "\xD1", "x\n"};
    const size_t spacing = random_between(random, 1500, 9000);
    const size_t kinds = random_between(random, 2, COUNT_OF(usual));
    text_clear(text);
    while (text->length < 12000)
        text_add(text, random_one_in(random, spacing) ? RANDOM_ITEM(random, rare)
                                                      : usual[random_below(random, kinds)]);
    text_add(text, random_one_in(random, 2) ? "\n" : "");
}

static bool meets_ghost(const struct recipe *recipe, const struct text *text)
{
    emtb_pattern *pattern = compile_for(recipe, (struct engine){.filtered = true}, NULL);
    emtb_matcher *matcher = emtb_matcher_new(pattern);
    const struct sprint *sprint = &matcher->spans->sprint;
    bool met = false;
    emtb_span span;
    for (emtb_status status = emtb_find(matcher, text->bytes, text->length, 0, &span);
         status == EMTB_OK; status = emtb_find_next(matcher, &span))
        met |= sprint->haunted_until > 0 && sprint->ghost.state > 0;
    emtb_matcher_free(matcher);
    emtb_pattern_free(pattern);
    return met;
}

Test(ghosts, agree_with_the_plain_kernel)
{
    const struct engines engines = {{{.filtered = true}, {.filtered = false}}, 2};
    struct random random = random_seeded(1);
    struct text text = {0};
    const size_t rounds = scaled_rounds(4) * COUNT_OF(overreaders);
    size_t haunted = 0;
    for (size_t round = 0; round < rounds; round++) {
        const char *source = overreaders[round % COUNT_OF(overreaders)];
        const struct recipe recipe = {&(struct pattern_text){source, strlen(source)}, 1,
                                      random_one_in(&random, 2) ? EMTB_DIALECT_PERL
                                                                : EMTB_DIALECT_DEFAULT,
                                      .flags = random_one_in(&random, 3) ? EMTB_CRLF : 0};
        write_text(&random, &text);
        haunted += meets_ghost(&recipe, &text);
        cr_expect(engines_agree(&engines, &recipe, ORACLE_PLAIN_KERNEL, &text, 1));
    }
    cr_expect_geq(haunted, rounds / 4);
    text_free(&text);
}

/* Only one start in nine leads to the x, so a ghost that was out of step would hide the match. */
Test(ghosts, stop_no_attempt_that_is_in_another_state)
{
    const struct engines engines = {{{.filtered = false}}, 1};
    const struct recipe recipe = {&(struct pattern_text){"(?:.{9})*x|a", 12}, .count = 1};
    for (size_t length = 6000; length < 6009; length++) {
        struct text text = {0};
        text_add_repeated(&text, "a", length);
        text_add(&text, "x");
        cr_expect(engines_agree(&engines, &recipe, ORACLE_PLAIN_KERNEL, &text, 1));
        text_free(&text);
    }
}
