/* What emtb_expand writes for chosen patterns, and its limits. */
#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#include "expansion/term.h"
#include "support/sample.h"

static void expect_with(const emtb_options *options, emtb_syntax syntax, const char *pattern,
                        const char *expected)
{
    emtb_error error;
    char *expansion = emtb_expand(pattern, strlen(pattern), options, syntax, &error);
    cr_assert_not_null(expansion, "%s: %s", pattern, error.message);
    cr_expect_str_eq(expansion, expected, "%s gave %s, not %s", pattern, expansion, expected);
    free(expansion);
}

static void expect_ere(unsigned flags, const char *pattern, const char *expected)
{
    const emtb_options options = options_of(EMTB_NULL_SPLIT, flags);
    expect_with(&options, EMTB_SYNTAX_ERE, pattern, expected);
}

static void expect_pcre(unsigned flags, const char *pattern, const char *expected)
{
    const emtb_options options = options_of(EMTB_NULL_SPLIT, flags);
    expect_with(&options, EMTB_SYNTAX_PCRE, pattern, expected);
}

static void expect_refusal(const emtb_options *options, const char *pattern, emtb_status status,
                           const char *message)
{
    emtb_error error;
    cr_assert_null(emtb_expand(pattern, strlen(pattern), options, EMTB_SYNTAX_ERE, &error));
    cr_expect_eq(error.status, status, "%s", error.message);
    cr_expect_not_null(strstr(error.message, message), "%s", error.message);
}

static size_t ere_length(const emtb_options *options, const char *pattern)
{
    emtb_error error;
    char *expansion = emtb_expand(pattern, strlen(pattern), options, EMTB_SYNTAX_ERE, &error);
    cr_assert_not_null(expansion, "%s", error.message);
    const size_t length = strlen(expansion);
    free(expansion);
    return length;
}

Test(expand, a_tilde_is_an_option)
{
    expect_ere(0, "x(?~abc)y", "x(abc)?y");
    expect_pcre(0, "x(?~ab|c)y", "x(?:ab|c)?y");
    expect_ere(0, "(?~a+)", "a*");
    expect_ere(0, "(?~a?b?)", "a?b?");
    expect_ere(0, "(?{~1-4,~2-3}abcd)", "(a(bc)?d)?");
    expect_ere(0, "(?{~1-2,~4-5}abcde)", "(ab)?c(de)?");
}

Test(expand, a_bar_is_pushed_into_its_factors)
{
    expect_ere(0, "(?_a?b?c?)", "(ab?|b)c?|c");
    expect_ere(0, "(?_a*)", "a+");
    expect_ere(0, "(?_a{0,3}|b?)", "a{1,3}|b");
    expect_ere(0, "(?_ab?)", "ab?");
    expect_ere(0, "(?_(a|^){3})", "a(a|^)(a|^)|^a{1,3}");
}

Test(expand, the_empty_word_and_no_word)
{
    expect_ere(0, "", "()");
    expect_pcre(0, "a{0}", "(?:)");
    expect_ere(0, "(?_^)", ".^");
    expect_pcre(0, "a(?_)", "[^\\s\\S]");
}

Test(expand, ere_sets_mean_the_same_to_posix_and_re2)
{
    expect_ere(0, "\\d[\\]\\\\^\\[-]", "[0-9][]\\\\[^-]");
    expect_ere(0, "[\\^-][\\^a][^^]", "[-^][a^][^^]");
    expect_ere(0, "[.][{][)]\\}", "\\.\\{\\)}");
    expect_ere(0, "[а-д]", "[абвгд]");
    expect_ere(0, "[!-~][+-\\]][\\\\-a]", "[!-~][]+-Z\\\\[][]_-a\\\\^]");
    expect_ere(0, "\\w\\W\\s[\\w.-]", "\\w\\W[[:space:]][[:alnum:]._-]");
    expect_ere(0, "[^\\n]", ".");
    expect_refusal(NULL, "a\\n", EMTB_ERROR_UNSUPPORTED, "line feed");
}

Test(expand, pcre_sets_need_no_ucp)
{
    expect_pcre(0, "\\p{Letter}\\P{Lu}\\p{Han}", "\\p{L}\\P{Lu}\\p{sc=Han}");
    expect_pcre(0, "\\w\\d", "[" PCRE_UNICODE_WORD "][0-9]");
    expect_pcre(0, "[а-я]\\n\\x00[^\\n]", "[а-я]\\n\\x00[^\\n]");
    expect_pcre(EMTB_BYTES, "\\w\\xe9.", "\\w\\xE9.");
}

Test(expand, counts_stay_within_what_re2_reads)
{
    expect_ere(0, "a{1000}", "a{1000}");
    expect_ere(0, "a{1200,2100}", "a{1000}a{200,1000}a{0,100}");
    expect_ere(0, "a{1001,}", "a{1000}a+");
    expect_ere(0, "(a{400}b){3}", "(a{400}b){2}a{400}b");
    expect_pcre(0, "a{2100}", "a{2100}");
}

Test(expand, assertions_use_what_their_neighbours_tell)
{
    expect_ere(0, "\\<a+\\>", "\\ba+\\b");
    expect_ere(0, "\\<.", "\\<.");
    expect_pcre(EMTB_BYTES, "^\\ba\\B.$", "^a\\B.$");
    expect_pcre(0, "\\ba", "(?<![" PCRE_UNICODE_WORD "])a");
}

Test(expand, an_ere_counts_no_assertion_as_glibc_would_lose_it)
{
    expect_ere(0, "(\\b.){1,2}(^.)+", "\\b.(\\b.)?^.(^.)*");
}

Test(expand, flags_are_written_out)
{
    expect_ere(EMTB_IGNORE_CASE, "a1é", "[Aa]1[Éé]");
    expect_ere(EMTB_WHOLE_LINES, "a|bc", "^(a|bc)$");
    expect_ere(EMTB_WHOLE_WORDS, "a|bc", "\\b(a|bc)\\b");
    expect_ere(EMTB_WHOLE_WORDS, "-7", "\\B-7\\b");
    expect_ere(EMTB_WHOLE_WORDS, ".a", "(\\W|^).a\\b");
}

Test(expand, reads_every_dialect)
{
    emtb_options options = options_of(EMTB_NULL_SPLIT, 0);
    options.dialect = EMTB_DIALECT_FIXED;
    expect_with(&options, EMTB_SYNTAX_ERE, "(?~a.)", "\\(\\?~a\\.\\)");
    options.dialect = EMTB_DIALECT_BASIC;
    expect_with(&options, EMTB_SYNTAX_ERE, "\\(ab\\)\\{2\\}+", "(ab){2}\\+");
    options.dialect = EMTB_DIALECT_EXTENDED;
    expect_with(&options, EMTB_SYNTAX_PCRE, "(?~[\\d]x)", "(?:[\\\\d]x)?");
    expect_with(&options, EMTB_SYNTAX_PCRE, "\\<a\\w",
                "(?<![" PCRE_GNU_WORD "])a[" PCRE_GNU_WORD "]");
    options.dialect = EMTB_DIALECT_PERL;
    expect_with(&options, EMTB_SYNTAX_PCRE, "(?x) \\A (?<n> \\< .+? ) a{2}+ \\Z", "^<[^\\n]+a{2}$");
}

Test(expand, what_only_a_search_has_is_refused_by_name)
{
    static const char *const forms[][2] = {
        {"(?=a)", "lookahead"}, {"(?<!a)", "lookbehind"},     {"a\\K", "\\K"},
        {"\\R", "\\R"},         {"(a)\\1", "back-reference"}, {"(?>a)", "atomic"},
        {"a++", "possessive"}};
    emtb_options options = options_of(EMTB_NULL_SPLIT, EMTB_BACKTRACK);
    options.dialect = EMTB_DIALECT_PERL;
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        expect_refusal(&options, forms[i][0], EMTB_ERROR_UNSUPPORTED, forms[i][1]);
}

Test(expand, follows_the_null_rule)
{
    emtb_options options = options_of(EMTB_NULL_TILING, 0);
    expect_with(&options, EMTB_SYNTAX_ERE, "(?{_2-3}ab?c?)", "ab?c?");
    options.null_rule = EMTB_NULL_ENDS;
    expect_with(&options, EMTB_SYNTAX_ERE, "(?{~1-2,~2-3}abcd)", "abcd");
    expect_with(&options, EMTB_SYNTAX_ERE, "(?~a?bc?)", "(a?bc?)?");
}

static bool skips_pairs(void *context, const emtb_product *product, size_t first, size_t last)
{
    (void)context;
    (void)product;
    return last == first + 1;
}

static bool skips_what_has_no_base(void *context, const emtb_product *product, size_t first,
                                   size_t last)
{
    (void)context;
    return first == last && !emtb_product_base(product, first);
}

Test(expand, follows_a_callers_null_function)
{
    emtb_options options = options_of(EMTB_NULL_SPLIT, EMTB_BYTES);
    emtb_options_set_null_function(&options, skips_pairs, NULL);
    expect_with(&options, EMTB_SYNTAX_ERE, "(?~abc)", "(ab)?c|a");

    /* It can even negate an assertion, which takes lookaround. */
    emtb_options_set_null_function(&options, skips_what_has_no_base, NULL);
    expect_with(&options, EMTB_SYNTAX_PCRE, "(?~^)a", "(?:\\B|(?<=\\W))a");
    expect_refusal(&options, "(?~^)a", EMTB_ERROR_UNSUPPORTED, "lookaround");
}

Test(expand, refuses_bad_arguments)
{
    emtb_error error;
    cr_expect_null(emtb_expand("a", 1, NULL, (emtb_syntax)9, &error));
    cr_expect_eq(error.status, EMTB_ERROR_ARGUMENT);
    cr_expect_null(emtb_expand(NULL, 1, NULL, EMTB_SYNTAX_ERE, NULL));
    cr_expect_null(emtb_expand("ab(", 3, NULL, EMTB_SYNTAX_ERE, &error));
    cr_expect(error.status == EMTB_ERROR_SYNTAX && error.offset == 2);
}

/* Tildes of that width, each sharing its last factor with the next. */
static struct text chain(size_t factors, size_t width)
{
    struct text pattern = {0};
    for (size_t first = 1; first + width - 1 <= factors; first += width - 1)
        text_add_format(&pattern, "%s~%zu-%zu", first == 1 ? "(?{" : ",", first, first + width - 1);
    text_add(&pattern, "}");
    for (size_t k = 0; k < factors; k++)
        text_add_format(&pattern, "%c", (char)('a' + k % 26));
    text_add(&pattern, ")");
    return pattern;
}

Test(expand, a_chain_of_tildes_grows_as_the_square)
{
    for (size_t factors = 16; factors <= 1024; factors *= 4) {
        struct text pattern = chain(factors, 3);
        cr_expect_leq(ere_length(NULL, pattern.bytes), factors * factors / 3);
        text_free(&pattern);
    }
}

Test(expand, a_bar_over_many_factors_grows_as_n_log_n)
{
    struct text pattern = {0};
    text_add(&pattern, "(?_");
    for (size_t k = 0; k < 16384; k++)
        text_add_format(&pattern, "\\x{%zx}?", 0x4E00 + k);
    text_add(&pattern, ")");
    cr_expect_leq(ere_length(NULL, pattern.bytes), 4 * 16384 * 14);
    text_free(&pattern);
}

Test(expand, the_output_limit_is_exact)
{
    struct text pattern = chain(40, 3);
    text_add(&pattern, "\\b");
    emtb_options options = options_of(EMTB_NULL_SPLIT, 0);
    options.output_limit = ere_length(&options, pattern.bytes);
    cr_expect_eq(ere_length(&options, pattern.bytes), options.output_limit);
    char message[64];
    snprintf(message, sizeof message, "the output exceeds the limit of %zu bytes",
             --options.output_limit);
    expect_refusal(&options, pattern.bytes, EMTB_ERROR_LIMIT, message);
    text_free(&pattern);
}

Test(expand, an_astronomical_expansion_is_refused_in_little_memory)
{
    struct text pattern = {0};
    text_add_repeated(&pattern, "(?_a?b?(", 100);
    text_add_repeated(&pattern, ")?)", 100);
    emtb_options options = options_of(EMTB_NULL_SPLIT, 0);
    options.memory_limit = 1 << 20;
    expect_refusal(&options, pattern.bytes, EMTB_ERROR_LIMIT,
                   "the output exceeds the limit of 67108864 bytes");
    options.memory_limit = 1000;
    expect_refusal(&options, pattern.bytes, EMTB_ERROR_LIMIT,
                   "the working memory exceeds the limit of 1000 bytes");
    text_free(&pattern);
}

Test(expand, the_nesting_limit_is_exact)
{
    enum {
        BARS = MAX_EXPANSION_NESTING / 5
    };
    struct text pattern = {0};
    text_add_repeated(&pattern, "(?_", BARS);
    text_add(&pattern, "a?");
    text_add_repeated(&pattern, "b?c?d?e?f?)?", BARS);
    cr_expect_eq(ere_length(NULL, pattern.bytes), strlen("(b?|b)") * MAX_EXPANSION_NESTING + 2);

    struct text deeper = {0};
    text_add_format(&deeper, "(x%s)?", pattern.bytes);
    expect_refusal(NULL, deeper.bytes, EMTB_ERROR_LIMIT,
                   "nesting of groups in the expansion exceeds the limit of 1000");
    text_free(&deeper);
    text_free(&pattern);
}
