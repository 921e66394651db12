/* The contracts of compiling, and of what a pattern says about itself. */
#include <stdlib.h>

#include "library/fixture.h"

static emtb_error refusal_of(const char *pattern, unsigned flags, emtb_kernel kernel)
{
    const struct recipe recipe = {&(struct pattern_text){pattern, strlen(pattern)}, 1,
                                  .flags = flags};
    emtb_error error = {0};
    cr_expect_null(compile_for(&recipe, (struct engine){.kernel = kernel}, &error), "%s", pattern);
    cr_expect(error.message[0] && !strchr(error.message, '\n'));
    return error;
}

Test(patterns, an_error_has_a_status_and_an_offset)
{
    const emtb_error reversed = refusal_of("ab[z-a]", 0, EMTB_KERNEL_AUTO);
    cr_expect_eq(reversed.status, EMTB_ERROR_SYNTAX);
    cr_expect_eq(reversed.index, 0);
    cr_expect_eq(reversed.offset, 3);
    const emtb_error reference = refusal_of("(é)\\1", 0, EMTB_KERNEL_AUTO);
    cr_expect_eq(reference.status, EMTB_ERROR_UNSUPPORTED);
    cr_expect_eq(reference.offset, 4);
    cr_expect_null(emtb_compile(SIZED("("), NULL, NULL));
}

Test(patterns, an_error_says_which_pattern)
{
    const char *const texts[] = {"a", "b+", "cc\\q", "("};
    emtb_error error;
    cr_expect_null(emtb_compile_many(texts, NULL, COUNT_OF(texts), NULL, &error));
    cr_expect_eq(error.status, EMTB_ERROR_SYNTAX);
    cr_expect_eq(error.index, 2);
    cr_expect_eq(error.offset, 2);
    cr_expect_null(emtb_compile_many((const char *const[]){"a", NULL}, NULL, 2, NULL, &error));
    cr_expect(error.status == EMTB_ERROR_ARGUMENT && error.index == 1);
}

static void expect_union(const char *const *texts, const size_t *lengths, size_t count,
                         const char *spans)
{
    emtb_pattern *pattern = emtb_compile_many(texts, lengths, count, NULL, NULL);
    cr_assert_not_null(pattern);
    const struct search search = {pattern, emtb_matcher_new(pattern)};
    expect_spans(search.matcher, SIZED("abc\0d"), spans);
    cr_expect_eq(emtb_count_lines(search.matcher, SIZED("abc\0d"), 0), *spans != '\0');
    search_free(search);
}

Test(patterns, many_are_their_union)
{
    const char *const texts[] = {"ab", "c\0d", "abc"};
    expect_union(texts, NULL, 2, "0-2 2-3");
    expect_union(texts, NULL, 3, "0-3");
    expect_union(texts, (const size_t[]){1, 3}, 2, "0-1 2-5");
    expect_union(NULL, NULL, 0, "");
    expect_union((const char *const[]){NULL}, (const size_t[]){0}, 1, "0-0 1-1 2-2 3-3 4-4 5-5");
}

Test(patterns, the_empty_one_may_be_null)
{
    emtb_pattern *pattern = emtb_compile(NULL, 0, NULL, NULL);
    cr_assert_not_null(pattern);
    const struct search search = {pattern, emtb_matcher_new(pattern)};
    cr_expect(emtb_test_whole(search.matcher, NULL, 0));
    search_free(search);
}

Test(patterns, freeing_null_does_nothing)
{
    const struct search search = search_for("a", 0);
    emtb_options_free(NULL);
    emtb_pattern_free(NULL);
    emtb_matcher_free(NULL);
    emtb_stream_free(NULL);
    cr_expect(emtb_test(search.matcher, SIZED("a")));
    search_free(search);
}

Test(patterns, traits)
{
    static const struct {
        const char *pattern;
        bool non_ascii, cr, lazy;
    } cases[] = {{"a.\\w[^b]\\s", false, false, false},
                 {"abc", false, false, false},
                 {"café", true, false, false},
                 {"[a-\\x{100}]", true, false, false},
                 {"ab\r", false, true, false},
                 {"a\\r+", false, true, false},
                 {"a+?", false, false, true}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct search search = search_for(cases[i].pattern, 0);
        cr_expect_eq(emtb_pattern_has(search.pattern, EMTB_TRAIT_NON_ASCII), cases[i].non_ascii);
        cr_expect_eq(emtb_pattern_has(search.pattern, EMTB_TRAIT_CR), cases[i].cr);
        cr_expect_eq(emtb_pattern_has(search.pattern, EMTB_TRAIT_LAZY), cases[i].lazy);
        cr_expect_not(emtb_pattern_has(search.pattern, (emtb_trait)99));
        search_free(search);
    }
}

Test(patterns, n_letters_give_n_positions)
{
    static const struct {
        const char *pattern;
        size_t positions;
    } cases[] = {{"(?{~1-3,~3-6,~6-7,_3-4,_4-5}a*bc?d?e?fg*)", 7},
                 {"\\w{30}", 30},
                 {"^$", 0},
                 {"(é中){2,3}", 6}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct search search =
            search_with_engine(cases[i].pattern, 0, (struct engine){.kernel = EMTB_KERNEL_WORD});
        cr_expect_eq(emtb_pattern_positions(search.pattern), cases[i].positions);
        search_free(search);
    }
}

Test(patterns, the_engine_asked_for_is_the_engine_used)
{
    const struct engines engines = all_engines();
    for (size_t i = 0; i < engines.count; i++) {
        const struct engine engine = engines.items[i];
        const struct search search = search_with_engine("quiz", 0, engine);
        const emtb_kernel kernel = emtb_pattern_kernel(search.pattern);
        cr_expect_eq(emtb_pattern_isa(search.pattern), engine.isa);
        cr_expect(engine.kernel == EMTB_KERNEL_AUTO ? kernel != EMTB_KERNEL_AUTO
                                                    : kernel == engine.kernel);
        cr_expect_eq(emtb_pattern_positions(search.pattern), kernel == EMTB_KERNEL_TRIE ? 0 : 4);
        cr_expect_eq(strcmp(emtb_pattern_filter(search.pattern), "none") != 0, engine.filtered,
                     "engine %zu", i);
        search_free(search);
    }
    const struct search usual = search_for("a+", 0);
    cr_expect_neq(emtb_pattern_isa(usual.pattern), EMTB_ISA_AUTO);
    search_free(usual);
}

Test(patterns, the_trie_kernel_takes_only_strings)
{
    cr_expect_eq(refusal_of("ab*", 0, EMTB_KERNEL_TRIE).status, EMTB_ERROR_UNSUPPORTED);
}

Test(patterns, lazy_quantifiers_select_lines_but_give_no_spans)
{
    const struct search search = search_for("a.*?b", 0);
    emtb_span span;
    cr_expect_eq(emtb_count_lines(search.matcher, SIZED("axbb\nba\n"), 0), 1);
    cr_expect(emtb_test_whole(search.matcher, SIZED("axbb")));
    cr_expect_eq(emtb_find(search.matcher, SIZED("axbb"), 0, &span), EMTB_ERROR_UNSUPPORTED);
    search_free(search);
    cr_expect_eq(refusal_of("a.*?b", EMTB_NEED_SPANS, EMTB_KERNEL_AUTO).status,
                 EMTB_ERROR_UNSUPPORTED);
}

Test(patterns, an_expansion_is_a_plain_pattern_or_an_error)
{
    emtb_error error;
    for (emtb_syntax syntax = EMTB_SYNTAX_ERE; syntax <= EMTB_SYNTAX_PCRE; syntax++) {
        char *plain = emtb_expand(SIZED("(?{~1-2,~2-3}abcd)"), NULL, syntax, NULL);
        cr_assert_not_null(plain);
        cr_expect_null(strpbrk(plain, "~_\n"));
        const struct search search = search_for(plain, EMTB_WHOLE_LINES);
        cr_expect_eq(emtb_count_lines(search.matcher, SIZED("abcd\ncd\nad\n"), 0), 3);
        cr_expect_eq(emtb_count_lines(search.matcher, SIZED("d\nabd\nbcd\n"), 0), 0);
        search_free(search);
        free(plain);
    }
    cr_expect_null(emtb_expand(SIZED("a("), NULL, EMTB_SYNTAX_ERE, &error));
    cr_expect_eq(error.status, EMTB_ERROR_SYNTAX);
    cr_expect_null(emtb_expand(SIZED("a"), NULL, (emtb_syntax)99, &error));
    cr_expect_eq(error.status, EMTB_ERROR_ARGUMENT);
}

Test(patterns, traits_that_a_reader_of_files_needs)
{
    static const struct {
        const char *with, *without;
        emtb_trait trait;
    } cases[] = {{"a$", "\\ba[$^]", EMTB_TRAIT_ANCHORED},
                 {"a(?!.)", "a\\K.", EMTB_TRAIT_ANCHORED},
                 {"\xEF\xBB\xBF", "\xEF\xBB\xBE", EMTB_TRAIT_BOM},
                 {"a|\\x{FEFF}", ".", EMTB_TRAIT_BOM},
                 {"a[^b]", "a\\w", EMTB_TRAIT_READS_NUL},
                 {"a\\s", "a\\S", EMTB_TRAIT_READS_LF},
                 {"a\n", "a", EMTB_TRAIT_READS_LF},
                 {"a\\n+|\\nb", "a\\n*|\\nb", EMTB_TRAIT_NEEDS_LF},
                 {"(a)\\1", "(a)(?=a)", EMTB_TRAIT_BACKTRACKS}};
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        const char *source = i % 2 ? cases[i / 2].with : cases[i / 2].without;
        const struct search search = search_for(source, EMTB_BACKTRACK);
        cr_expect_eq(emtb_pattern_has(search.pattern, cases[i / 2].trait), i % 2, "%s", source);
        search_free(search);
    }
}
