/* The paper's examples, with the values that its own formulas give. */
#include <criterion/criterion.h>
#include <string.h>

#include "constructions/built.h"
#include "constructions/words.h"
#include "support/sample.h"

#define SEVEN_FACTORS "(?{~1-3,~3-6,~6-7,_3-4,_4-5}a*bc?d?e?fg*)"
#define LAST_EXAMPLE "(?{_2-3,~2-5,_3-4}ab?c?d?ef*)*"

static struct built *build_under(emtb_null_rule rule, const char *pattern)
{
    return build(pattern, options_of(rule, 0));
}

static char letter_of(const struct built *built, size_t position)
{
    return node_of_position(built->pattern, position)->source[0];
}

static void expect_successors(const struct built *built, size_t state, const char *expected)
{
    char letters[16] = "";
    const struct state *from = &built->positions.states[state];
    for (size_t t = 0; t < from->transition_count; t++)
        letters[t] = letter_of(built, from->transitions[t].to);
    cr_expect_str_eq(letters, expected, "after %zu: %s, not %s", state, letters, expected);
}

Test(paper, the_seven_factor_example_follows_the_formulas)
{
    static const char *const successors[] = {"abdef", "ab", "cdg", "de", "ef", "f", "g", "g"};
    struct built *built = build_under(EMTB_NULL_SPLIT, SEVEN_FACTORS);
    cr_assert_eq(built->positions.state_count, COUNT_OF(successors));
    for (size_t state = 0; state < COUNT_OF(successors); state++) {
        expect_successors(built, state, successors[state]);
        /* Null holds, and Last is every position but a. */
        cr_expect_eq(built->positions.states[state].final, state == 1 ? NEVER : ALWAYS);
    }
    cr_expect_not(accepts(&built->positions, 0, &(struct text){(char[]){"be"}, 2, 0}, 0));
    built_free(built);
}

Test(paper, the_three_factor_example_has_null)
{
    struct built *built = build_under(EMTB_NULL_SPLIT, "(?{~1,_1-2,~2-3,_3}ab?c?)");
    const struct null_table *table = built->pattern->nulls.tables[built->pattern->tree->root->id];
    cr_expect_eq(emtb_null_of_run(table, 1, 1), ALWAYS);
    cr_expect_eq(emtb_null_of_run(table, 2, 3), ALWAYS);
    cr_expect_eq(emtb_null_of_run(table, 1, 2), NEVER);
    cr_expect_eq(emtb_null_of_run(table, 3, 3), NEVER);
    cr_expect_eq(built->positions.states[0].final, ALWAYS);
    built_free(built);
}

Test(paper, the_splits_of_a_run_start_at_its_own_first_factor)
{
    /* Neither the tilde over 1-3 nor that over 3 gives 2-3 a split. */
    struct built *built = build_under(EMTB_NULL_SPLIT, "(?{~1-3,~3}abc)");
    const struct null_table *table = built->pattern->nulls.tables[built->pattern->tree->root->id];
    cr_expect_eq(emtb_null_of_run(table, 2, 3), NEVER);
    built_free(built);
}

Test(paper, under_a_star_last_positions_gain_first)
{
    struct built *built = build_under(EMTB_NULL_SPLIT, "(ab)*");
    expect_successors(built, 1, "b");
    expect_successors(built, 2, "a");
    built_free(built);
}

Test(paper, the_last_example_has_its_continuations)
{
    struct built *built = build_under(EMTB_NULL_SPLIT, LAST_EXAMPLE);
    cr_expect_str_eq(continuation_of(built, 0), LAST_EXAMPLE);
    cr_expect_str_eq(continuation_of(built, 1), "(?{_1-2,~1-4,_2-3}b?c?d?ef*)" LAST_EXAMPLE);
    cr_expect_str_eq(continuation_of(built, 2), "(?{_1-2}c?d?ef*)" LAST_EXAMPLE);
    built_free(built);
}

Test(paper, the_zpc_structure_of_the_last_example_is_the_figure)
{
    static const condition first_marks[] = {NEVER, ALWAYS, ALWAYS, ALWAYS, NEVER};
    static const condition last_marks[] = {ALWAYS, NEVER, NEVER, NEVER, ALWAYS};
    struct built *built = build_under(EMTB_NULL_SPLIT, LAST_EXAMPLE);
    const struct zpc_node *nodes = built->zpc.nodes.items;
    uint32_t comb[6] = {nodes[0].son};
    cr_expect_eq(nodes[comb[0]].follow, 0, "the star's son links to the star");
    for (size_t k = 0; k < COUNT_OF(first_marks); k++) {
        const struct zpc_node *factor = &nodes[nodes[comb[k]].son];
        comb[k + 1] = factor->sibling;
        cr_expect_eq(factor->follow, comb[k + 1]);
        cr_expect_eq(factor->last_mark, last_marks[k]);
        cr_expect_eq(nodes[comb[k + 1]].first_mark, first_marks[k]);
    }
    const struct zpc_range *ranges = built->zpc.ranges.items;
    cr_assert_eq(built->zpc.ranges.count, 3);
    cr_expect(ranges[0].from == comb[1] && ranges[0].to == comb[3] && ranges[0].null == NEVER);
    cr_expect(ranges[1].from == comb[1] && ranges[1].to == comb[5] && ranges[1].null == ALWAYS);
    cr_expect(ranges[2].from == comb[2] && ranges[2].to == comb[4] && ranges[2].null == NEVER);
    built_free(built);
}

Test(paper, the_automata_have_seven_four_and_three_states)
{
    struct built *built = build_under(EMTB_NULL_SPLIT, "(a|b)(a*|ba*|b*)*");
    cr_expect_eq(built->positions.state_count, 7);
    cr_expect_eq(built->equation.state_count, 4);
    cr_expect_eq(built->follow.state_count, 3);
    built_free(built);
}

static void add_word(void *text, const char *word, size_t length)
{
    text_add_bytes(text, word, length);
    text_add(text, " ");
}

static void expect_language(emtb_null_rule rule, const char *pattern, const char *expected)
{
    struct built *built = build_under(rule, pattern);
    struct text words = {0};
    cr_expect_not(emtb_visit_words(&built->positions, EVERY_WORD, 20, add_word, &words));
    cr_expect_str_eq(words.bytes, expected, "%s gives %s", pattern, words.bytes);
    text_free(&words);
    built_free(built);
}

Test(paper, the_three_rules_give_three_languages)
{
    expect_language(EMTB_NULL_SPLIT, "(?{_2-3}ab?c?)", "ab ac abc ");
    expect_language(EMTB_NULL_TILING, "(?{_2-3}ab?c?)", "a ab ac abc ");
    expect_language(EMTB_NULL_ENDS, "(?{_2-3}ab?c?)", "ab ac abc ");
    expect_language(EMTB_NULL_SPLIT, "(?{~1-2,~2-3}abcd)", "ad cd abcd ");
    expect_language(EMTB_NULL_TILING, "(?{~1-2,~2-3}abcd)", "ad cd abcd ");
    expect_language(EMTB_NULL_ENDS, "(?{~1-2,~2-3}abcd)", "abcd ");
}

Test(paper, a_bar_in_a_list_forbids_exactly_its_own_run)
{
    expect_language(EMTB_NULL_SPLIT, "(?{_2-3}a?b?c?d)", "d bd cd abd acd bcd abcd ");
    expect_language(EMTB_NULL_SPLIT, "a?(?_b?c?)d", "bd cd abd acd bcd abcd ");
}
