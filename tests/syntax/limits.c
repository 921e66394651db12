/* Each limit on both sides, and the memory that large patterns take. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "syntax/parsing.h"

struct shape {
    const char *opener; /* repeated */
    const char *middle;
    const char *closer; /* repeated as often */
    const char *ending;
};

static struct parsed parse_repeated(const char *mode, struct shape shape, size_t count)
{
    static char text[1 << 21];
    char *end = text;
    for (size_t i = 0; i < count; i++)
        end = stpcpy(end, shape.opener);
    end = stpcpy(end, shape.middle);
    for (size_t i = 0; i < count; i++)
        end = stpcpy(end, shape.closer);
    stpcpy(end, shape.ending);
    return parse(mode, text);
}

static void expect_limit(struct parsed parsed, const char *name, const char *value)
{
    cr_expect(parsed.error.status == EMTB_ERROR_LIMIT && strstr(parsed.error.message, name) &&
                  strstr(parsed.error.message, value),
              "status %d: %s", parsed.error.status, parsed.error.message);
}

static void expect_nesting_limit(const char *mode, struct shape shape, size_t most)
{
    cr_expect_not_null(parse_repeated(mode, shape, most).tree, "%s", shape.closer);
    expect_limit(parse_repeated(mode, shape, most + 1), "nesting", "250");
    expect_limit(parse_repeated(mode, shape, 100000), "nesting", "250");
}

Test(limits, nesting)
{
    expect_nesting_limit("", (struct shape){"(", "a", ")", ""}, 250);
    expect_nesting_limit("G", (struct shape){"\\(", "a", "\\)*", ""}, 250);
    expect_nesting_limit("", (struct shape){"(?~a|b", "a", ")+(c)", ""}, 250);
    expect_nesting_limit("", (struct shape){"(?{_1}", "a", ")", ""}, 250);
}

Test(limits, stacked_quantifiers_count_as_nesting)
{
    expect_nesting_limit("", (struct shape){"", "a*", "*", ""}, 250);
    expect_nesting_limit("E", (struct shape){"", "((a?", "{1}", "))"}, 248);
    expect_nesting_limit("", (struct shape){"(", "a", "b)**", ""}, 125);
    cr_expect_not_null(parse_repeated("", (struct shape){"(a**)**", "", "", ""}, 1000).tree);
}

Test(limits, repeat_count)
{
    cr_expect_not_null(parse("", "a{32767}b{32767,}c{,32767}d{000000000001}").tree);
    static const char *const over[] = {"a{32768}", "a{32768,}",     "a{1,32768}",
                                       "{32768}",  "a{4294967295}", "a{,18446744073709551617}"};
    for (size_t i = 0; i < COUNT_OF(over); i++)
        expect_limit(parse("", over[i]), "repeat count", "32767");
    expect_limit(parse("G", "a\\{32768\\}"), "repeat count", "32767");
}

Test(limits, factors_under_a_range_list)
{
    const struct shape listed = {"", "(?{~1-2,_4096}", "a?", ")"};
    cr_expect_not_null(parse_repeated("", listed, 4096).tree);
    expect_limit(parse_repeated("", listed, 4097), "factors", "4096");
    cr_expect_not_null(parse_repeated("", (struct shape){"", "(?~", "a", ")"}, 5000).tree);
}

Test(limits, a_large_class_is_paid_for_once)
{
    static const char *const atoms[] = {"\\w", "\\P{L}", "[\\p{L}\\d.-]", "[[:punct:]]", "é"};
    for (size_t i = 0; i < COUNT_OF(atoms); i++) {
        const struct parsed parsed =
            parse_repeated("i", (struct shape){atoms[i], "", "", ""}, 50000);
        cr_assert_not_null(parsed.tree);
        cr_expect_eq(parsed.tree->sets.count, 1);
        cr_expect_lt(parsed.bytes, 50000 * 100, "%s", atoms[i]);
    }
    const struct parsed bracket =
        parse_repeated("i", (struct shape){"", "[", "\\w\\pL", "]"}, 200000);
    cr_expect(bracket.tree && bracket.bytes < 200000);
}

Test(limits, many_patterns_take_memory_in_proportion)
{
    enum {
        COUNT = 100000
    };
    static char texts[COUNT][8];
    static struct pattern_text patterns[COUNT];
    for (size_t i = 0; i < COUNT; i++)
        patterns[i] = (struct pattern_text){texts[i], sprintf(texts[i], "%zu\\w", i)};
    const struct parsed parsed = parse_many("iw", patterns, COUNT);
    cr_assert_not_null(parsed.tree);
    cr_expect_eq(parsed.tree->root->children[1]->child_count, COUNT);
    cr_expect_eq(parsed.tree->sets.count, 11);
    cr_expect_lt(parsed.bytes, sizeof texts * 64);
}
