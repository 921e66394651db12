/* What only a full tree has: groups, lookaround, references, and the forms built from them. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "syntax/parsing.h"

Test(full_trees, groups_capture_in_every_dialect)
{
    EXPECT_TREES({"f", "(a(b))(?:c)(?<n>d)", "((1:(a (2:b))) c (3:d))"},
                 {"fE", "(a|b)*()", "((1:(a|b)){0,} (2:<777>))"}, {"fG", "\\(a\\)(", "((1:a) ()"},
                 {"fP", "(?n)(a)(?P<x>b)(?'y'c)", "(a (1:b) (2:c))"}, {"f", "(?:a)*", "a{0,}"},
                 {"f", "(?{~2}(a)(bc))(?_(d)e)", "(((1:a) (2:(b c)) ~2-2) ((3:d) e _1-2))"},
                 {"P", "(a)+?(?<n>b)", "(a{1,} b)"});
}

Test(full_trees, lookaround_and_anchors)
{
    EXPECT_TREES(
        {"fP", "(?=a)(?!b)(?<=c+)(?<!d|e)", "((=a) (!b) (<=c{1,}) (<!(d|e)))"},
        {"f", "(*pla:a)(*negative_lookbehind:b)", "((=a) (<!b))"},
        {"fP", "^\\Aa\\K$\\Z\\z", "(<007> <007> a <keep> <end> <end> <111>)"},
        {"fPD", "$\\Z", "(<111> <end>)"}, {"f", "$\\Z", "(<111> <end>)"},
        {"P", "(?m)^$(?-m)$\\Z", "(<007> <111> <111> <111>)"},
        {"f", "\\b{start}\\b{end}\\b{start-half}\\b{end-half}", "(<202> <050> <707> <555>)"},
        {"f", "\\b{a}", "(<252> { a })"});
}

Test(full_trees, lines_within_a_subject)
{
    EXPECT_TREES(
        {"fPb", "(?m)^", "((<![00-09 0B-FF]) <667>)"}, {"fPbzc", "(?m)$", "(![00-09 0B-FF])"},
        {"fEbU", ".$", "([00-09 0B-FF] (![00-09 0B-FF]))"}, {"fbUz", ".$", "([01-FF] (![01-FF]))"},
        {"fPbUz", ".(?s).", "([01-09 0B-FF] [00-FF])"},
        {"fFbUx", "a", "(((<![00-09 0B-FF]) <667>) a (![00-09 0B-FF]))"},
        {"fbUc", "$", "(<111>|((<!0D) (![00-09 0B-FF]))|(=(0D 0A)))"},
        {"fbUc", ".", "([00-09 0B-0C 0E-FF]|(0D (!0A)))"},
        {"fbUc", "$\\r", "((![00-09 0B-FF]) 0D)"},
        {"fUV", ".$", "([00-09 0B-10FFFF] (![00-09 0B-110000]))"});
}

Test(full_trees, possessive_and_atomic_forms)
{
    EXPECT_TREES({"fP", "a*+", "(a{0,} (!a))"}, {"fP", "a{2,5}+", "(a{5,5}|(a{2,4} (!a)))"},
                 {"P", "a{3}+", "a{3,3}"}, {"fPB", "(?:ab)++(?>c)", "((>(a b){1,}) (>c))"},
                 {"fP", "a*?(?U)b*c*?d++", "(a{0,}? b{0,}? c{0,} (d{1,} (!d)))"},
                 {"f", "a++", "a{1,}{1,}"}, {"fb", "\\R", "((0D 0A)|(0D (!0A))|[0A-0C])"});
}

Test(full_trees, references)
{
    EXPECT_TREES({"fBE", "(a)\\10", "((1:a) <as 1> 0)"},
                 {"fBGi", "\\(1\\)\\1*", "((1:1) <as 1i>{0,})"},
                 {"fBE", "((a)|b)\\2", "((1:((2:a)|b)) <as 2>)"},
                 {"fBP", "(a)\\10\\g1\\g{-1}\\g+1(b)", "((1:a) 08 <as 1> <as 1> <as 2> (2:b))"},
                 {"fB", "\\k<n>(?<n>a)\\k'n'\\k{n}\\g{n}(?i)(?P=n)",
                  "(<as 1> (1:a) <as 1> <as 1> <as 1> <as 1i>)"});
}

Test(full_trees, groups_count_through_a_list_and_references_within_a_pattern)
{
    const struct pattern_text patterns[] = {{"(?<n>a)(b)", 10}, {"c", 1}, {"(?<n>a)\\1\\k<n>", 14}};
    const struct tree *tree = parse_many("fPBw", patterns, COUNT_OF(patterns)).tree;
    cr_assert_str_eq(describe(tree), "(<707> (((1:a) (2:b))|c|((3:a) <as 3> <as 3>)) <555>)");
    cr_assert(tree->group_count == 3 && tree->pattern_count == 3 && tree->group_names.count == 2);
    cr_assert_eq(tree->group_names.items[1].group, 3);
    for (size_t p = 0; p < tree->pattern_count; p++)
        cr_assert_eq(tree->patterns[p], tree->root->children[1]->children[p]);
}

Test(full_trees, a_long_list_costs_a_pointer_for_each_character)
{
    enum {
        COUNT = 100000,
        LENGTH = sizeof "host00000.example.org" - 1
    };
    static char texts[COUNT][LENGTH + 1];
    static struct pattern_text patterns[COUNT];
    for (unsigned i = 0; i < COUNT; i++) {
        snprintf(texts[i], sizeof texts[i], "host%05u.example.org", i);
        patterns[i] = (struct pattern_text){texts[i], LENGTH};
    }
    const struct parsed parsed = parse_many("f", patterns, COUNT);
    cr_assert_not_null(parsed.tree);
    cr_assert_lt(parsed.tree->node_count, COUNT + 100);
    cr_assert_lt(parsed.bytes,
                 (size_t)COUNT * ((LENGTH + 4) * sizeof(void *) + sizeof(struct node)));
}
