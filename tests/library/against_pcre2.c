/* Plain patterns against PCRE2, which shares not even the parser with us. */
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include "library/fixture.h"
#include "support/generate.h"

static pcre2_code *compile_in_pcre2(const char *pattern, uint32_t flags)
{
    struct text source = {0};
    for (; *pattern; pattern++) {
        if (pattern[0] == '\\' && (pattern[1] == '<' || pattern[1] == '>'))
            text_add(&source, *++pattern == '<' ? "\\b(?=\\w)" : "\\b(?<=\\w)");
        else
            text_add_bytes(&source, pattern, 1);
    }
    int error = 0;
    size_t offset = 0;
    pcre2_code *code = pcre2_compile((PCRE2_SPTR)source.bytes, source.length,
                                     flags | PCRE2_UTF | PCRE2_UCP | PCRE2_NO_AUTO_POSSESS |
                                         PCRE2_NO_START_OPTIMIZE,
                                     &error, &offset, NULL);
    if (!code)
        cr_assert_fail("PCRE2 refuses %s", source.bytes);
    text_free(&source);
    return code;
}

static int backtrack(const pcre2_code *code, const struct text *subject, uint32_t flags,
                     pcre2_match_data *data)
{
    return pcre2_match(code, (PCRE2_SPTR)subject->bytes, subject->length, 0, flags, data, NULL);
}

/* Returns false if PCRE2 gave up. Of its matchers, the DFA finds the longest match. */
static bool compare(const char *pattern, emtb_matcher *matcher, const pcre2_code *code,
                    const struct text *subject, pcre2_match_data *data)
{
    int workspace[4000];
    const int whole = backtrack(code, subject, PCRE2_ANCHORED | PCRE2_ENDANCHORED, data);
    const int found = pcre2_dfa_match(code, (PCRE2_SPTR)subject->bytes, subject->length, 0, 0, data,
                                      NULL, workspace, COUNT_OF(workspace));
    if (whole < PCRE2_ERROR_NOMATCH || found < PCRE2_ERROR_NOMATCH)
        return false;
    const size_t *expected = pcre2_get_ovector_pointer(data);
    emtb_span span = {0};
    const emtb_status status = emtb_find(matcher, subject->bytes, subject->length, 0, &span);
    if (emtb_test(matcher, subject->bytes, subject->length) != (found >= 0) ||
        emtb_test_whole(matcher, subject->bytes, subject->length) != (whole >= 0) ||
        status != (found >= 0 ? EMTB_OK : EMTB_NO_MATCH) ||
        (found >= 0 && (span.start != expected[0] || span.end != expected[1])))
        cr_assert_fail("/%s/ on \"%s\": we find %zu-%zu, PCRE2 %zu-%zu (%d, whole %d)", pattern,
                       subject->bytes, span.start, span.end, expected[0], expected[1], found,
                       whole);
    return true;
}

Test(pcre2, agrees_on_plain_patterns)
{
    const unsigned plain =
        WITH_ASSERTIONS | WITH_COUNTS | WITH_CLASSES | WITH_NON_ASCII | WITH_STRINGS;
    /* On other characters PCRE2's \w, \d and \s are not ours. */
    pcre2_code *unsafe = compile_in_pcre2("[^\\t -~éÉа-яА-Яßσςſ\\x{212A}一中龥—😀×]", 0);
    pcre2_match_data *data = pcre2_match_data_create(1, NULL);
    struct random random = random_seeded(2);
    struct text pattern = {0};
    struct text subject = {0};
    const size_t rounds = scaled_rounds(1000);
    size_t compared = 0;
    for (size_t round = 0; round < rounds; round++) {
        const bool caseless = random_one_in(&random, 4);
        text_clear(&pattern);
        random_pattern(&random, (unsigned)random_next(&random) & plain, 1 + round % 7, &pattern);
        const struct search search = search_for(pattern.bytes, caseless ? EMTB_IGNORE_CASE : 0);
        struct naive *naive = naive_new(pattern.bytes, NULL);
        pcre2_code *code = compile_in_pcre2(pattern.bytes, caseless ? PCRE2_CASELESS : 0);
        for (size_t i = 0; i < 12; i++) {
            text_clear(&subject);
            random_subject(&random, naive_tree(naive), (enum noise)(i % NOISE_INVALID), &subject);
            if (subject.length < 24 && backtrack(unsafe, &subject, 0, data) == PCRE2_ERROR_NOMATCH)
                compared += compare(pattern.bytes, search.matcher, code, &subject, data);
        }
        pcre2_code_free(code);
        naive_free(naive);
        search_free(search);
    }
    cr_expect_gt(compared, 6 * rounds);
    text_free(&subject);
    text_free(&pattern);
    pcre2_match_data_free(data);
    pcre2_code_free(unsafe);
}
