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
                 {"", "[\\x41-\\x{43}\\t]", "[09 A-C]"});
}

Test(sets, escapes)
{
    EXPECT_TREES({"", "\\t\\n\\v\\f\\r", "(09 0A 0B 0C 0D)"}, {"", "\\d", "[0-9]"},
                 {"", "\\x00\\xe9f\\x{0010FFFF}", "(00 E9 f 10FFFF)"}, {"b", "\\xFF", "FF"},
                 {"", "\\p{Zl}\\P{^Zp}", "(2028 2029)"}, {"", "\\p{Ogham}", "[1680-169C]"},
                 {"b", "\\pLu", "([A-Z a-z] u)"}, {"b", "\\p{Han}", "[]"});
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
