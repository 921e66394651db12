/* Each refusal has its status, its place and its reason. */
#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#include "support/random.h"
#include "syntax/parsing.h"

struct refusal {
    const char *mode;
    const char *pattern;
    size_t offset;
    const char *words;
};

static void expect_refusals(emtb_status status, const struct refusal *cases, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const emtb_error error = parse(cases[i].mode, cases[i].pattern).error;
        cr_expect(error.status == status && error.offset == cases[i].offset &&
                      strstr(error.message, cases[i].words),
                  "-%s %s gave status %d at %zu: %s", cases[i].mode, cases[i].pattern, error.status,
                  error.offset, error.message);
    }
}

Test(errors, malformed_patterns)
{
    static const struct refusal cases[] = {
        {"", "a(b(c)", 1, "unmatched ("},
        {"G", "a\\(b", 1, "unmatched \\("},
        {"G", "ab\\)", 2, "unmatched \\)"},
        {"E", "é\\", 2, "trailing backslash"},
        {"", "a\\q", 1, "unknown escape \\q"},
        {"", "[\\b]", 1, "assertion"},
        {"E", "(a|*)", 3, "nothing to repeat"},
        {"", "a(?i)*", 5, "flag setting"},
        {"", "a{2,1}", 1, "reversed repeat count"},
        {"E", "a{}", 1, "repeat count"},
        {"E", "a{1,2,3}", 1, "repeat count"},
        {"G", "a\\{1", 1, "repeat count"},
        {"G", "a\\{x\\}", 1, "repeat count"},
        {"", "a[b", 1, "unmatched ["},
        {"", "[]", 0, "unmatched ["},
        {"", "[^", 0, "unmatched ["},
        {"", "[a-", 0, "unmatched ["},
        {"", "[\\]", 0, "a backslash is \\\\"},
        {"", "[[:alpha]", 1, "unmatched [:"},
        {"", "[[:words:]]", 1, "unknown class"},
        {"", "[[.ab.]]", 1, "one character"},
        {"", "[[==]]", 1, "one character"},
        {"G", "a[:space:]", 1, "[[:space:]]"},
        {"", "[az-a]", 2, "reversed range"},
        {"E", "[a-c-e]", 4, "cannot start another"},
        {"", "[\\w--[a]]", 3, "class cannot bound"},
        {"", "[a-[=z=]]", 2, "class cannot bound"},
        {"", "\\x4", 0, "hexadecimal"},
        {"", "\\x{}", 0, "hexadecimal"},
        {"", "\\x{41", 0, "hexadecimal"},
        {"", "\\x{110000}", 0, "10FFFF"},
        {"", "\\x{100000041}", 0, "10FFFF"},
        {"", "\\x{D800}", 0, "surrogate"},
        {"b", "\\x{100}", 0, "byte mode"},
        {"", "\\p", 0, "name in braces"},
        {"", "\\p{L", 0, "name in braces"},
        {"", "a\\P{Elvish}", 1, "no general category, script"},
        {"", "(?", 0, "unknown kind of group"},
        {"", "(?)", 0, "unknown kind of group"},
        {"", "(?-:a)", 0, "unknown kind of group"},
        {"", "(?<1>a)", 3, "name"},
        {"", "(?<a", 4, "name"},
        {"P", "*a", 0, "nothing to repeat"},
        {"P", "a|{2}", 2, "nothing to repeat"},
        {"P", "a)", 1, "unmatched )"},
        {"P", "a{2}{3}", 4, "a repeat can be repeated only"},
        {"P", "^*", 1, "an anchor can be repeated only"},
        {"P", "[:alpha:]", 0, "[[:space:]]"},
        {"P", "[\\R]", 1, "in brackets"},
        {"P", "(?<a>)(?<a>)", 9, "(?J)"},
        {"", "a(?#b", 1, "unmatched (?#"},
        {"", "\\cé", 0, "printable ASCII"},
        {"", "\\o{8}", 0, "octal"},
        {"b", "\\400", 0, "byte mode"},
        {"fBE", "(a)|\\1", 4, "no group 1 ends before it"},
        {"fBG", "\\(a\\1\\)", 3, "no group 1 ends before it"},
        {"fBP", "(a)\\2", 3, "no such group"},
        {"fBP", "(a)\\g{-2}", 3, "no such group"},
        {"fBP", "\\k<b>(?<a>)", 0, "no such group"},
        {"fBP", "()\\g{0}", 2, "\\g takes"},
        {"fB", "(a)\\10", 3, "\\g{1}"},
        {"", "ab\xE9", 2, "not valid UTF-8 (byte 0xE9)"},
        {"F", "\xC0\x80", 0, "not valid UTF-8"},
    };
    expect_refusals(EMTB_ERROR_SYNTAX, cases, COUNT_OF(cases));
}

Test(errors, malformed_range_lists)
{
    static const struct refusal cases[] = {
        {"", "(?{}a)", 3, "empty"},
        {"", "(?{1}a)", 3, "expected a range"},
        {"", "(?{~1,}a)", 6, "expected a range"},
        {"", "(?{~}a)", 4, "number of a factor"},
        {"", "(?{~1-}a)", 6, "number of a factor"},
        {"", "(?{~0-1}a)", 4, "counted from 1"},
        {"E", "(?{~1 _1}a)", 6, "expected , or }"},
        {"", "(?{~1", 5, "expected , or }"},
        {"", "(?{~1}a", 0, "unmatched ("},
        {"", "(?{~1,_2-1}ab)", 6, "reversed range"},
        {"", "(?{~1,_2-3}a(bc))", 6, "there are 2 factors"},
        {"", "(?{~2}(?i)a)", 3, "there is 1 factor"},
        {"", "(?{~1})", 3, "there are 0 factors"},
        {"", "(?{~4294967297}ab)", 3, "there are 2 factors"},
        {"", "(?{_1-2,~1,~1-2}ab)", 11, "1-2 has both"},
        {"", "(?{~1}a|b)", 7, "put the | in a group"},
    };
    expect_refusals(EMTB_ERROR_SYNTAX, cases, COUNT_OF(cases));
}

Test(errors, what_is_not_supported_is_named)
{
    static const struct refusal cases[] = {
        {"", "(a)\\1", 3, "back-reference"},
        {"E", "(a)\\1", 3, "back-reference"},
        {"G", "\\(a\\)\\1", 5, "back-reference"},
        {"", "\\k<a>", 0, "back-reference"},
        {"", "(?P=a)", 0, "back-reference"},
        {"", "a(?=b)", 1, "lookahead"},
        {"", "a(?!b)", 1, "bar: (?_E)"},
        {"", "(?<=a)", 0, "lookbehind"},
        {"", "(?<!a)", 0, "lookbehind"},
        {"", "a\\Kb", 1, "\\K"},
        {"", "(?>a)", 0, "atomic"},
        {"", "(?R)", 0, "recursion"},
        {"", "(?(1)a)", 0, "conditional"},
        {"", "(?iu)a", 3, "flag u"},
        {"", "a(*SKIP)", 1, "verbs"},
        {"o", "ab+?", 2, "lazy quantifier needs -P"},
        {"f", "(a)\\1", 3, "EMTB_BACKTRACK"},
        {"fP", "(?>a)", 0, "EMTB_BACKTRACK"},
        {"fP", "(a)*+", 3, "EMTB_BACKTRACK"},
        {"fB", "(?>a)", 0, "only with -P"},
        {"fB", "(?<a>)(?<a>)\\k<a>", 12, "several groups"},
        {"fP", "(?=a\\K)", 4, "\\K is not supported inside lookaround"},
        {"fP", "(?{~1-2}a(?:b|(?=c)))", 9, "range list"},
        {"fP", "(?{_1}a*+b)", 6, "range list"},
        {"fP", "(*UCP)a", 0, "verbs"},
        {"f", "(*:a)", 0, "verbs"},
        {"f", "(*napla:a)", 0, "non-atomic"},
        {"f", "(*sr:a)", 0, "script runs"},
        {"fP", "(?|(a)|(b))", 0, "branch reset"},
        {"fP", "(a)(?-1)", 3, "recursion"},
        {"fP", "(a)\\g<1>", 3, "recursion"},
        {"fP", "(?C1)", 0, "callouts"},
        {"fP", "\\X", 0, "grapheme"},
        {"fP", "\\G", 0, "\\G"},
        {"fP", "\\N{DASH}", 0, "\\N{name}"},
        {"fP", "[[.a.]]", 1, "collating"},
        {"fP", "[[:<:]]a", 1, "[[:<:]]"},
        {"fP", "\\b{start}", 0, "\\b{start}"},
        {"f", "a\\b{wb}", 1, "\\b{wb}"},
    };
    expect_refusals(EMTB_ERROR_UNSUPPORTED, cases, COUNT_OF(cases));
}

Test(errors, the_index_names_the_pattern)
{
    const struct pattern_text patterns[] = {{"a", 1}, {"b", 1}, {"c(d)", 3}, {"[", 1}};
    const emtb_error error = parse_many("", patterns, COUNT_OF(patterns)).error;
    cr_assert(error.status == EMTB_ERROR_SYNTAX && error.index == 2 && error.offset == 1);
}

/* Each text fills its allocation, so AddressSanitizer sees a read past the end. */
Test(errors, any_prefix_is_parsed_or_refused_in_one_printable_line)
{
    static const char *const pieces[] = {
        "(",   ")",   "(?",  "(?{",  "~",  "_",   "1",   "-",   ",",   "}", "{",   "[",
        "]",   "[:",  ":]",  "[.",   ".]", "\\",  "\\x", "\\p", "L",   "|", "*",   "?",
        "^",   "$",   "é",   "\\(",  "i",  "<",   ">",   "\n",  "\\{", ":", "\\}", "\xE2",
        "\\)", "\\Q", "\\E", "(?x)", "#",  "\\g", "\\N", "\\c", "+"};
    static const char *const modes[] = {"", "i", "b", "E", "G", "Gb", "fB", "fBP", "fPb"};
    struct random random = random_seeded(4);
    for (size_t round = scaled_rounds(20000); round > 0; round--) {
        char text[64];
        char *end = text;
        for (size_t left = random_between(&random, 1, 10); left > 0; left--)
            end = stpcpy(end, RANDOM_ITEM(&random, pieces));
        const size_t length = random_between(&random, 1, (size_t)(end - text));
        char *exact = malloc(length);
        const struct pattern_text pattern = {memcpy(exact, text, length), length};
        const struct parsed parsed = parse_many(RANDOM_ITEM(&random, modes), &pattern, 1);
        free(exact);
        bool sound = parsed.tree || (parsed.error.message[0] && parsed.error.offset <= length);
        for (const char *next = parsed.error.message; *next; next++)
            sound &= *next >= ' ' && *next <= '~';
        if (!sound)
            cr_assert_fail("%.*s", (int)length, text);
    }
}
