/* The contracts of the options and of the functions that name things. */
#include <stdlib.h>

#include "library/fixture.h"
#include "support/generate.h"

static emtb_options *options;

static void create_options(void)
{
    options = emtb_options_new();
    cr_assert_not_null(options);
}

static void free_options(void)
{
    emtb_options_free(options);
}

TestSuite(options, .init = create_options, .fini = free_options);

static void expect_with_options(const char *pattern, const char *subject, const char *spans)
{
    const struct search search = search_with_options(pattern, options);
    expect_spans(search.matcher, subject, strlen(subject), spans);
    search_free(search);
}

Test(names, the_version_is_that_of_the_package)
{
    cr_expect_str_eq(emtb_version(), PACKAGE_VERSION);
}

Test(names, each_status_has_its_own_message)
{
    for (int status = EMTB_ERROR_ARGUMENT; status <= EMTB_STOPPED; status++)
        for (int other = status + 1; other <= EMTB_STOPPED + 1; other++)
            cr_expect_str_neq(emtb_status_message(status), emtb_status_message(other));
}

Test(names, of_enumerations)
{
    cr_expect_str_eq(emtb_isa_name(EMTB_ISA_AUTO), "auto");
    cr_expect_str_eq(emtb_isa_name(EMTB_ISA_PORTABLE), "portable");
    cr_expect_str_eq(emtb_isa_name(EMTB_ISA_AVX2), "avx2");
    cr_expect_str_eq(emtb_isa_name(EMTB_ISA_AVX512), "avx512");
    cr_expect_str_eq(emtb_isa_name(EMTB_ISA_NEON), "neon");
    cr_expect_str_eq(emtb_kernel_name(EMTB_KERNEL_AUTO), "auto");
    cr_expect_str_eq(emtb_kernel_name(EMTB_KERNEL_WORD), "word");
    cr_expect_str_eq(emtb_kernel_name(EMTB_KERNEL_STREAM), "stream");
    cr_expect_str_eq(emtb_kernel_name(EMTB_KERNEL_TRIE), "trie");
    cr_expect_str_eq(emtb_null_rule_name(EMTB_NULL_SPLIT), "split");
    cr_expect_str_eq(emtb_null_rule_name(EMTB_NULL_TILING), "tiling");
    cr_expect_str_eq(emtb_null_rule_name(EMTB_NULL_ENDS), "ends");
    cr_expect_null(emtb_isa_name((emtb_isa)-1));
    cr_expect_null(emtb_kernel_name((emtb_kernel)99));
    cr_expect_null(emtb_null_rule_name((emtb_null_rule)3));
}

Test(options, an_unknown_value_changes_nothing)
{
    cr_expect_eq(emtb_options_set_dialect(options, EMTB_DIALECT_FIXED), EMTB_OK);
    cr_expect_eq(emtb_options_set_flags(options, EMTB_IGNORE_CASE), EMTB_OK);
    cr_expect_eq(emtb_options_set_dialect(options, (emtb_dialect)99), EMTB_ERROR_ARGUMENT);
    cr_expect_eq(emtb_options_set_flags(options, 1U << 30), EMTB_ERROR_ARGUMENT);
    cr_expect_eq(emtb_options_set_null_rule(options, (emtb_null_rule)-1), EMTB_ERROR_ARGUMENT);
    cr_expect_eq(emtb_options_set_limit(options, (emtb_limit)99, 0), EMTB_ERROR_ARGUMENT);
    cr_expect_eq(emtb_options_set_kernel(options, (emtb_kernel)99), EMTB_ERROR_ARGUMENT);
    cr_expect_eq(emtb_options_set_isa(options, (emtb_isa)99), EMTB_ERROR_ARGUMENT);
    expect_with_options("a.", "ab A.", "3-5");
}

Test(options, flags_replace_the_earlier_ones)
{
    emtb_options_set_flags(options, EMTB_IGNORE_CASE);
    emtb_options_set_flags(options, EMTB_WHOLE_WORDS);
    expect_with_options("a", "A aa a", "5-6");
}

Test(options, no_processor_has_every_instruction_set)
{
    cr_expect_eq(emtb_options_set_isa(options, EMTB_ISA_PORTABLE), EMTB_OK);
    cr_expect(emtb_options_set_isa(options, EMTB_ISA_NEON) == EMTB_ERROR_UNSUPPORTED ||
              emtb_options_set_isa(options, EMTB_ISA_AVX2) == EMTB_ERROR_UNSUPPORTED);
    expect_with_options("a", "ba", "1-2");
}

Test(options, each_dialect_reads_its_own_way)
{
    static const char *const spans[] = {"0-1", "2-3 4-5 8-9", "4-6 8-10", "7-10"};
    for (emtb_dialect dialect = EMTB_DIALECT_DEFAULT; dialect <= EMTB_DIALECT_FIXED; dialect++) {
        emtb_options_set_dialect(options, dialect);
        expect_with_options("\\d+", "1 d d+ \\d+", spans[dialect]);
    }
}

Test(options, a_pattern_keeps_neither_its_text_nor_its_options)
{
    static const char *const sources[] = {"ab+", "abb"};
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        char *text = strdup(sources[i]);
        emtb_options_set_flags(options, EMTB_IGNORE_CASE);
        emtb_pattern *pattern = emtb_compile(text, 3, options, NULL);
        memset(text, '#', 3);
        free(text);
        emtb_options_set_flags(options, EMTB_WHOLE_LINES | EMTB_NUL_LINES);
        const struct search search = {pattern, emtb_matcher_new(pattern)};
        expect_spans(search.matcher, SIZED(" aBb "), "1-4");
        cr_expect_eq(emtb_count_lines(search.matcher, SIZED("abb\nABB\n"), 0), 2);
        search_free(search);
    }
}

/* The rules split and ends again, as a caller would write them. */
static bool null_by_rule(void *context, const emtb_product *product, size_t first, size_t last)
{
    const emtb_null_rule rule = *(const emtb_null_rule *)context;
    const emtb_mark mark = emtb_product_mark(product, first, last);
    if (mark == EMTB_MARK_TILDE && rule == EMTB_NULL_ENDS)
        return emtb_product_base(product, first) && emtb_product_base(product, last);
    if (mark != EMTB_MARK_NONE)
        return mark == EMTB_MARK_TILDE;
    for (size_t k = first; k < last; k++)
        if (emtb_product_null(product, first, k) && emtb_product_null(product, k + 1, last))
            return true;
    return first == last && emtb_product_base(product, first);
}

Test(options, a_null_function_can_be_a_built_in_rule)
{
    struct random random = random_seeded(3);
    struct text pattern = {0};
    struct text text = {0};
    for (size_t round = 0; round < scaled_rounds(1000); round++) {
        text_clear(&pattern);
        random_pattern(&random, WITH_MARKS | WITH_ASSERTIONS, 2 + round % 7, &pattern);
        struct recipe recipe = {&(struct pattern_text){pattern.bytes, pattern.length}, 1,
                                .rule = round % 2 ? EMTB_NULL_SPLIT : EMTB_NULL_ENDS};
        struct naive *naive = naive_for(&recipe);
        text_clear(&text);
        for (size_t line = 0; line < 12; line++) {
            random_subject(&random, naive_tree(naive), NOISE_PLAIN, &text);
            text_add(&text, "\n");
        }
        emtb_options_set_null_rule(options, EMTB_NULL_TILING);
        emtb_options_set_null_function(options, null_by_rule, &recipe.rule);
        const struct search search = search_with_options(pattern.bytes, options);
        struct answers *answers = answers_new(&recipe, naive, NULL, text.bytes, text.length);
        const char *difference = answers_check(answers, search.pattern, search.matcher);
        cr_assert_null(difference, "%s: %s\n%s", pattern.bytes, difference, text.bytes);
        answers_free(answers);
        search_free(search);
        naive_free(naive);
    }
    text_free(&text);
    text_free(&pattern);
}

struct questions {
    bool asked[5][5];
};

/* Any one factor of four may be left out. */
static bool null_of_one(void *context, const emtb_product *product, size_t first, size_t last)
{
    struct questions *questions = context;
    cr_assert(1 <= first && first <= last && last <= 4);
    cr_expect_eq(emtb_product_factors(product), 4);
    cr_expect(first == last ||
              (questions->asked[first + 1][last] && questions->asked[first][last - 1]));
    questions->asked[first][last] = true;

    cr_expect_eq(emtb_product_mark(product, 1, 2), EMTB_MARK_TILDE);
    cr_expect_eq(emtb_product_mark(product, 3, 3), EMTB_MARK_BAR);
    cr_expect_eq(emtb_product_mark(product, 2, 1), EMTB_MARK_NONE);
    cr_expect_eq(emtb_product_mark(product, 0, SIZE_MAX), EMTB_MARK_NONE);
    cr_expect(!emtb_product_base(product, 0) && !emtb_product_base(product, 5));
    cr_expect(!emtb_product_null(product, 0, 1) && !emtb_product_null(product, 4, 5));
    cr_expect(first == last || emtb_product_null(product, first, first));
    return first == last;
}

Test(options, a_null_function_decides_the_language_until_it_is_removed)
{
    static const char lines[] = "abcd\nbcd\nabd\nbd\ncd\nad\n";
    struct questions questions = {0};
    struct transcript transcript = {0};
    emtb_options_set_flags(options, EMTB_WHOLE_LINES);
    for (int own = 1; own >= 0; own--) {
        emtb_options_set_null_function(options, own ? null_of_one : NULL, &questions);
        const struct search search = search_with_options("(?{~1-2,_3}abcd)", options);
        emtb_visit_lines(search.matcher, SIZED(lines), 0, transcribe, &transcript);
        expect_transcript(&transcript, own ? "0:0:abcd:1|0:5:bcd:1|0:9:abd:1|0:13:bd:1|"
                                           : "0:0:abcd:1|0:16:cd:1|");
        search_free(search);
    }
    cr_expect(questions.asked[1][4]);
}
