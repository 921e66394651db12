/* The shape of the tree, dialect by dialect. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "support/random.h"
#include "syntax/parsing.h"

Test(trees, products_unions_and_groups)
{
    EXPECT_TREES({"", "", "<777>"}, {"", "a", "a"}, {"", "ab|c", "((a b)|c)"},
                 {"", "a(bc)d", "(a (b c) d)"}, {"", "((a))", "a"}, {"", "a()", "(a <777>)"},
                 {"", "a||b", "(a|<777>|b)"}, {"", "(|a)", "(<777>|a)"}, {"", "a\nb", "(a 0A b)"},
                 {"", "(?:ab)(?<n>c)(?P<n_1>d)(?'n'e)", "((a b) c d e)"},
                 {"", "^\\<\\b\\B\\>$\\`\\'", "(<007> <202> <252> <525> <050> <111> <007> <111>)"});
}

Test(trees, quantifiers)
{
    EXPECT_TREES({"", "a*b+c?", "(a{0,} b{1,} c{0,1})"},
                 {"", "a{2}b{2,}c{,3}d{2,3}e{,}f{0}", "(a{2,2} b{2,} c{0,3} d{2,3} e{0,} f{0,0})"},
                 {"", "a*+{2}", "a{0,}{1,}{2,2}"}, {"", "a+?b{2}?", "(a{1,} b{2,2})"},
                 {"E", "a+?", "a{1,}{0,1}"}, {"", "é+", "E9{1,}"}, {"b", "é+", "(C3 A9{1,})"});
}

Test(trees, tildes_and_bars)
{
    EXPECT_TREES(
        {"", "(?~ab*c)", "(a b{0,} c ~1-3)"}, {"E", "(?_a?b?)+", "(a{0,1} b{0,1} _1-2){1,}"},
        {"", "(?~a)", "(a ~1-1)"}, {"", "(?_)", "(<777> _1-1)"}, {"", "(?_(ab))", "((a b) _1-1)"},
        {"", "(?~ab|c|)", "(((a b)|c|<777>) ~1-1)"}, {"", "(?~(?_a)b)", "((a _1-1) b ~1-2)"},
        {"E", "(?{~2-3,_3,~1-2}abc)", "(a b c ~1-2 ~2-3 _3-3)"},
        {"", "(?{ ~ 1 - 2 , ~1-2 }a b)", "(a 20 b ~1-2)"},
        {"", "(?{_3}^(a|b)(?i)1)", "(<007> (a|b) 1 _3-3)"}, {"G", "(?~a)", "(( ? ~ a ))"},
        {"G", "\\(?~a\\)", "(? ~ a)"});
}

Test(trees, the_quirks_of_extended_expressions)
{
    EXPECT_TREES({"E", "*a", "a"}, {"", "+a|?b|{2}c", "(a|b|c)"}, {"E", "(*a)", "a"},
                 {"E", "^*a", "(<007>{0,} a)"}, {"E", "a^b$c", "(a <007> b <111> c)"},
                 {"E", "a{1", "(a { 1)"}, {"", "a{1,x}", "(a { 1 , x })"}, {"E", "{", "{"},
                 {"E", "{}", "({ })"}, {"", "{{}}", "({ { } })"},
                 {"E", "^{2,1}", "(<007> { 2 , 1 })"}, {"", "a)*", "(a ){0,})"},
                 {"E", "(?:a)", "(: a)"}, {"E", "(?=a)", "(= a)"}, {"E", "\\d\\t\\0", "(d t 0)"},
                 {"", "\\.\\-\\/\\é\\ ", "(. - / E9 20)"});
}

Test(trees, basic_expressions)
{
    EXPECT_TREES({"G", "a\\+b\\?\\(c\\|d\\)\\{2,3\\}", "(a{1,} b{0,1} (c|d){2,3})"},
                 {"G", "a+?{1}|", "(a + ? { 1 } |)"}, {"G", "*a", "(* a)"}, {"G", "**", "*{0,}"},
                 {"G", "^*", "(<007> *)"}, {"G", "a\\|\\+\\|\\(*\\)", "(a|+|*)"},
                 {"G", "a\\b*", "(a <252> *)"}, {"G", "\\{1\\}", "({ 1 })"},
                 {"G", "^^a^$$", "(<007> ^ a ^ $ <111>)"}, {"G", "a$*", "(a ${0,})"},
                 {"G", "a\\(^b$\\|^c$\\)", "(a ((<007> b <111>)|(<007> c <111>)))"},
                 {"G", "a$)b", "(a $ ) b)"}, {"G", "a*\\?", "a{0,}{0,1}"});
}

Test(trees, fixed_strings)
{
    EXPECT_TREES({"F", "^[.*\\", "(^ [ . * \\)"}, {"F", "", "<777>"}, {"Fi", "é1", "([C9 E9] 1)"});
}

Test(trees, whole_words_and_lines)
{
    EXPECT_TREES({"w", "a|bc", "(<707> (a|(b c)) <555>)"}, {"x", "ab", "(<007> (a b) <111>)"},
                 {"Fwx", "", "(<007> <777> <111>)"});
}

Test(trees, the_case_flag_lasts_to_the_end_of_its_group)
{
    EXPECT_TREES({"", "a(?i)b|c", "((a [B b])|[C c])"}, {"", "((?i)a)b", "([A a] b)"},
                 {"", "(?i:a(?-i)b)c", "(([A a] b) c)"}, {"i", "a(?-i:a)a", "([A a] a [A a])"},
                 {"", "[ab](?i)[ab]", "([a-b] [A-B a-b])"}, {"", "(?i)", "<777>"});
}

Test(trees, many_patterns_make_one_union)
{
    const struct pattern_text patterns[] = {{"(?i)a", 5}, {"a\0b", 3}, {NULL, 0}, {"c|de", 3}};
    cr_expect_str_eq(describe(parse_many("", patterns, 4).tree), "([A a]|(a 00 b)|<777>|(c|d))");
    cr_expect_str_eq(describe(parse_many("", NULL, 0).tree), "<000>");
    cr_expect_str_eq(describe(parse_many("x", NULL, 0).tree), "(<007> <000> <111>)");
}

Test(trees, nodes_know_how_they_were_written)
{
    static const char *const factors[] = {"[a-c]", "(d|e)*", "\\b", "(?~fg)", "(hi)", "\\x41"};
    const struct node *root = parse("", "[a-c](d|e)*\\b(?~fg)(hi)(\\x41)").tree->root;
    cr_assert_eq(root->child_count, COUNT_OF(factors));
    for (size_t i = 0; i < COUNT_OF(factors); i++) {
        cr_assert_eq(root->children[i]->source_length, strlen(factors[i]));
        cr_assert_arr_eq(root->children[i]->source, factors[i], strlen(factors[i]));
    }
}

Test(trees, traits)
{
    static const char *const neither[] = {"a", ".", "\\s", "[^a]", "\\p{Han}", "(?i)k", "[\\t- ]"};
    for (size_t i = 0; i < COUNT_OF(neither); i++) {
        const struct tree *tree = parse("", neither[i]).tree;
        cr_expect(!tree->names_cr && !tree->names_non_ascii && !tree->has_lazy, "%s", neither[i]);
    }
    static const char *const both[] = {"é\r", "\\r\\xE9", "[^\\x0D-é]", "[\\t-\\r][é]"};
    for (size_t i = 0; i < COUNT_OF(both); i++) {
        const struct tree *tree = parse("", both[i]).tree;
        cr_expect(tree->names_cr && tree->names_non_ascii, "%s", both[i]);
    }
    cr_expect(parse("", "a*?").tree->has_lazy);
    cr_expect(!parse("Eo", "a*?").tree->has_lazy);
}

Test(trees, a_plain_string_parses_as_a_fixed_one)
{
    static const char *const modes[][2] = {{"", "F"}, {"E", "F"}, {"G", "F"}, {"b", "Fb"}};
    struct random random = random_seeded(3);
    size_t plain = 0;
    for (size_t round = scaled_rounds(4000); round > 0; round--) {
        char text[4] = {0};
        for (size_t i = 0; i < 3; i++)
            text[i] = (char)random_between(&random, 1, 140);
        const char *const *mode = RANDOM_ITEM(&random, modes);
        const emtb_options options = options_for(mode[0]);
        if (!emtb_is_plain_string((struct pattern_text){text, 3}, &options))
            continue;
        char fixed[32];
        snprintf(fixed, sizeof fixed, "%s", describe(parse(mode[1], text).tree));
        cr_assert_str_eq(describe(parse(mode[0], text).tree), fixed);
        plain++;
    }
    cr_assert_gt(plain, 0);
    const emtb_options fixed = options_for("F");
    cr_expect(emtb_is_plain_string((struct pattern_text){"a.é", 4}, &fixed));
    cr_expect(!emtb_is_plain_string((struct pattern_text){"a.é", 3}, &fixed));
}
