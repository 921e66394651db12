/* Volleys from each source of starts, against the word kernel, which has none. */
#include <criterion/criterion.h>
#include <string.h>

#include "engine/find.h"
#include "support/compare.h"
#include "support/random.h"

/* Each begins in a way that lets a volley skip starts, or nearly does. */
static const char *const openers[] = {
    "([a-c]+)=(\\w*)",    "([a-c]*)c=",          "([^=]{2,}?)=(q)",    "([a-c]{1,3})=(.)",
    "\\b([a-c]+)-(b?)",   "\\b([a-c=]+)q(.?)",   "\\B([a-c]+)q(a*)",   "(?i)aB(=+)(c*)",
    "q(\\w+) (\\w+)",     "(\\w+)=(\\S*)",       "([а-я]+)(ж*) ",      "(\\W+)(\\w*)q",
    "(?<=q=)(a*)(b|c*)",  "(?<!a)=q\\K([a-c]*)", "(a*)(?:(b)|(c))?",   "^(\\w*)(?:=(.*))?$",
    "(?m)^([^=]*)=(.+)$", "(a+)=|(b+)-|(c+)q",   "([a-c]+)=(?>a*)\\1", "(?:(a)|b|(cq))+="};

static void add_word(struct random *random, bool wide, struct text *text)
{
    static const char *const letters[] = {"a", "b", "c",    "A",    "я",        "ж",
                                          "é", "×", "\xD1", "\x80", "\xC1\x80", "中"};
    static const char *const gaps[] = {"=", "=", "q", "q=", "=q", "-", " ", " ", "\n", "\r\n"};
    const size_t kinds = !wide ? 4 : random_one_in(random, 3) ? COUNT_OF(letters) : 6;
    const size_t first = wide && random_one_in(random, 2) ? 4 : 0;
    for (size_t left = random_below(random, random_one_in(random, 12) ? 70 : 5); left > 0; left--)
        text_add(text, letters[first + random_below(random, kinds - first)]);
    text_add(text, RANDOM_ITEM(random, gaps));
}

Test(volleys, agree_with_the_plain_kernel)
{
    const struct engines engines = engines_for_any_pattern();
    struct random random = random_seeded(1);
    struct text text = {0};
    for (size_t round = 0; round < scaled_rounds(6) * COUNT_OF(openers); round++) {
        const char *source = openers[round % COUNT_OF(openers)];
        const bool wide = round / COUNT_OF(openers) % 3 != 1;
        text_clear(&text);
        while (text.length < 3000)
            add_word(&random, wide, &text);
        const bool perl = strstr(source, "}?") || strstr(source, "\\K") || strstr(source, "?>") ||
                          !random_one_in(&random, 4);
        const struct recipe recipe = {&(struct pattern_text){source, strlen(source)}, 1,
                                      perl ? EMTB_DIALECT_PERL : EMTB_DIALECT_DEFAULT,
                                      .flags = EMTB_BACKTRACK |
                                               (random_one_in(&random, 3) ? EMTB_CRLF : 0)};
        cr_expect(engines_agree(&engines, &recipe, ORACLE_PLAIN_KERNEL, &text, 1));
    }
    text_free(&text);
}

/* Asks for the groups of every match of "key=12 " again and again. Returns the most that came in
 * one volley. */
static size_t longest_volley(const char *source, struct engine engine, size_t count)
{
    struct text text = {0};
    text_add_repeated(&text, "key=12 ", count);
    const struct recipe recipe = {&(struct pattern_text){source, strlen(source)}, 1,
                                  .dialect = EMTB_DIALECT_PERL};
    emtb_pattern *pattern = compile_for(&recipe, engine, NULL);
    emtb_matcher *matcher = emtb_matcher_new(pattern);
    size_t longest = 0;
    size_t found = 0;
    emtb_span span;
    for (emtb_status status = emtb_find(matcher, text.bytes, text.length, 0, &span);
         status == EMTB_OK; status = emtb_find_next(matcher, &span), found++) {
        emtb_span groups[3];
        /* Another search comes between, and must leave the rows alone. */
        cr_assert(emtb_test(matcher, "  key=345678", 12));
        cr_assert_eq(emtb_groups(matcher, groups, COUNT_OF(groups)), EMTB_OK);
        cr_assert(groups[1].start == 7 * found + 4 && groups[1].end == 7 * found + 6);
        cr_assert(groups[2].start == EMTB_UNSET && groups[2].end == EMTB_UNSET);
        longest = larger(longest, matcher->spans->rows ? matcher->spans->count : 0);
    }
    cr_expect_eq(found, count);
    emtb_matcher_free(matcher);
    emtb_pattern_free(pattern);
    text_free(&text);
    return longest;
}

Test(volleys, each_source_gives_many_matches_with_their_groups)
{
    static const char source[] = "key=(\\d+)(xy)?";
    const struct engine needles = {.filtered = true};
    const struct engine bytes = {.filtered = false};
    const struct engine marks = {.kernel = EMTB_KERNEL_STREAM};
    cr_expect_geq(longest_volley(source, needles, 30), 8);
    cr_expect_geq(longest_volley(source, bytes, 30), 8);
    cr_expect_geq(longest_volley(source, needles, 1000), 32);
    cr_expect_geq(longest_volley(source, bytes, 1000), 32);
    cr_expect_geq(longest_volley(source, marks, 1000), 32);
    cr_expect_eq(longest_volley(source, (struct engine){.kernel = EMTB_KERNEL_WORD}, 30), 0);
}
