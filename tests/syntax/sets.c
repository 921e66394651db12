/* Brackets, escapes and case. */
#include <criterion/criterion.h>

#include "syntax/parsing.h"

Test(sets, brackets)
{
    EXPECT_TREES({"", "[ca-bx]", "[a-c x]"}, {"", "[]a]", "[] a]"}, {"", "[]-a]", "[]-a]"},
                 {"", "[-a-]", "[- a]"}, {"", "[--/]", "[--/]"}, {"", "[+--]", "[+--]"},
                 {"", "[a^[]", "[[ ^ a]"}, {"", "[а-я]", "[430-44F]"}, {"b", "[é]", "[A9 C3]"},
                 {"G", "[[.-.]-/[=a=][.].]]", "[--/ ] a]"}, {"", "[[=é=]]", "E9"},
                 {"", "[[:digit:]-]", "[- 0-9]"}, {"", "[::]", ":"}, {"", "[:a-b:]", "[: a-b]"});
}

Test(sets, negation_takes_in_line_endings_and_invalid_bytes)
{
    EXPECT_TREES({"", ".", "[00-110000]"}, {"b", ".", "[00-FF]"}, {"", "[^]]", "[00-\\ ^-110000]"},
                 {"", "\\D", "[00-/ :-110000]"}, {"", "[\\D]", "[00-/ :-110000]"},
                 {"", "[^\\D]", "[0-9]"}, {"", "\\P{Any}", "110000"}, {"", "[^\\w\\W]", "[]"},
                 {"Gb", "\\W", "[00-/ :-@ [-^ ` {-FF]"}, {"Eb", "\\S", "[00-08 0E-1F !-FF]"});
}

Test(sets, a_backslash_in_brackets_escapes_only_in_the_default_dialect)
{
    EXPECT_TREES({"b", "[\\w.-]", "[--. 0-9 A-Z _ a-z]"}, {"E", "[\\w.]", "[. \\ w]"},
                 {"", "[\\]\\\\]", "[\\-]]"}, {"G", "[\\]", "\\"}, {"", "[a\\-z]", "[- a z]"},
                 {"", "[\\x41-\\x{43}\\t]", "[09 A-C]"}, {"", "[|&&[\\]]", "[& [ ] |]"},
                 {"b", "[a&&[:upper:]]", "[& A-Z a]"});
}

Test(sets, escapes)
{
    EXPECT_TREES({"", "\\t\\n\\v\\f\\r", "(09 0A 0B 0C 0D)"}, {"", "\\d", "[0-9]"},
                 {"", "\\x00\\xe9f\\x{0010FFFF}", "(00 E9 f 10FFFF)"}, {"b", "\\xFF", "FF"},
                 {"", "\\p{Zl}\\P{^Zp}", "(2028 2029)"}, {"", "\\p{Ogham}", "[1680-169C]"},
                 {"b", "\\pLu", "([A-Z a-z] u)"}, {"b", "\\p{Han}", "[]"});
}

Test(sets, perl_s_escapes)
{
    EXPECT_TREES(
        {"", "\\a\\e\\cm\\c?\\0\\0123\\101\\o{400}\\N{U+e9}", "(07 1B 0D 7F 00 0A 3 A 100 E9)"},
        {"P", "\\<\\'\\x\\x4g[\\b\\8\\1]", "(< ' 00 04 g [01 08 8])"},
        {"P", "\\v", "[0A-0D 85 2028-2029]"}, {"b", "\\h\\N", "([09 20] [00-09 0B-FF])"},
        {"Pb", "\\h\\s\\p{Lt}\\p{Nd}\\p{Sc}", "([09 20 A0] [09-0D 20] [] [0-9] [$ A2-A5])"},
        {"", "\\Q.(\\\\E+\\E[\\Q]-\\Ea]\\Q|", "(. ( \\{1,} [- ] a] |)"},
        {"", "(?x) a + # b\n\\ [ ](?#c)(?xx)[ d]", "(a{1,} 20 20 d)"},
        {"P", "a{,}{,2}b{}", "(a { , }{0,2} b { })"});
}

Test(sets, perl_s_brackets)
{
    EXPECT_TREES({"", "[a-c-e]", "[- a-c e]"}, {"", "[\\d-z]", "[- 0-9 z]"},
                 {"", "[^[:^ascii:]]", "[00-7F]"}, {"Pb", "[[:word:]]", "[0-9 A-Z _ a-z]"},
                 {"P", "[[:a]", "[: [ a]"}, {"Pib", "\\p{Lu}", "[A-Z C0-D6 D8-DE]"});
}

Test(sets, only_the_default_dialect_and_perl_s_take_marks_for_word_characters)
{
    const uint32_t virama = 0x94D;
    for (const char *dialect = " PEGF"; *dialect; dialect++) {
        const struct tree *tree = parse((char[]){*dialect, '\0'}, "\\w").tree;
        const bool expected = *dialect == ' ' || *dialect == 'P';
        cr_expect_eq(emtb_charset_has(tree->words, virama), expected, "-%c", *dialect);
        cr_expect_eq(emtb_charset_has(tree->sets.items[0], virama), expected, "-%c", *dialect);
    }
}

Test(sets, valid_only_leaves_out_invalid_bytes)
{
    EXPECT_TREES({"V", ".[^a]\\D", "([00-10FFFF] [00-` b-10FFFF] [00-/ :-10FFFF])"},
                 {"Vb", ".", "[00-FF]"});
}

Test(sets, a_byte_order_mark_is_noticed_however_it_is_named)
{
    static const struct {
        const char *mode;
        const char *pattern;
        bool names;
    } cases[] = {{"", "\xEF\xBB\xBF", true},     {"P", "^[\\x{FEFF}a]", true},
                 {"b", "\\xEF\\xBB\\xBF", true}, {"Gb", "^\xFF\xFE", true},
                 {"b", "a\\xFE[\\xFF]", true},   {"b", "a\\xFEa\\xFF", false},
                 {"", "\\xEF\\xBB\\xBF", false}, {"", "[^a]\\p{Cf}", false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        cr_expect_eq(parse(cases[i].mode, cases[i].pattern).tree->names_bom, cases[i].names, "%s",
                     cases[i].pattern);
}

Test(sets, smart_case_looks_at_the_characters_named)
{
    EXPECT_TREES({"Sb", "a\\D{0}", "([A a] [00-/ :-FF]{0,0})"}, {"Sb", "aB", "(a B)"},
                 {"S", "aÉ", "(a C9)"}, {"S", "a\\x42", "(a B)"}, {"S", "a[A-C]", "(a [A-C])"},
                 {"S", "(?<N>a)", "[A a]"}, {"Sb", "\\p{Lu}", "[A-Z]"}, {"S", "ς", "[3A3 3C2-3C3]"},
                 {"SF", "\\D", "(\\ D)"}, {"S", "(?-i)a", "a"}, {"Si", "A", "[A a]"});
    const struct pattern_text list[] = {{"a", 1}, {"b+", 2}, {"C", 1}};
    cr_expect_str_eq(describe(parse_many("S", list, 2).tree), "([A a]|[B b]{1,})");
    cr_expect_str_eq(describe(parse_many("S", list, 3).tree), "(a|b{1,}|C)");
}

Test(sets, case_is_simple_folding_and_comes_before_negation)
{
    EXPECT_TREES({"i", "k", "[K k 212A]"}, {"ib", "k\\xE9", "([K k] E9)"}, {"i", "i", "[I i]"},
                 {"i", "ς", "[3A3 3C2-3C3]"}, {"i", "ß", "[DF 1E9E]"}, {"i", "[Z-a]", "[A Z-a z]"},
                 {"i", "[^b]", "[00-A C-a c-110000]"}, {"ib", "[[:upper:]]", "[A-Z a-z]"},
                 {"ib", "[^[:lower:]]", "[00-@ [-` {-FF]"}, {"ib", "\\p{Lu}", "[A-Z a-z]"},
                 {"ib", "\\P{Lu}", "[00-@ [-` {-FF]"});
}

Test(sets, equal_sets_share_an_index)
{
    cr_expect_eq(parse("", "a[a]\\x61[[.a.]]").tree->sets.count, 1);
    cr_expect_eq(parse("", "\\w[[:word:]][^\\W](?i)\\w").tree->sets.count, 1);
    cr_expect_eq(parse("", "[^\\d\\D][^\\s\\S]").tree->sets.count, 1);
    cr_expect_eq(parse("i", "aAéÉ").tree->sets.count, 2);
}
