/* Each class holds the characters that it holds for PCRE2. */
#include <criterion/criterion.h>
#include <string.h>

#include "perl/findings.h"
#include "unicode/tables.h"

static pcre2_code *code_for(const char *pattern, unsigned flags)
{
    return compile_in_pcre2(
        &(struct recipe){&(struct pattern_text){pattern, strlen(pattern)}, 1, .flags = flags});
}

static bool matches(const pcre2_code *code, uint32_t character, bool utf8, pcre2_match_data *data)
{
    uint8_t bytes[MAX_UTF8_LENGTH] = {(uint8_t)character};
    return pcre2_match(code, bytes, utf8 ? utf8_encode(character, bytes) : 1, 0, 0, data, NULL) > 0;
}

/* Unicode 15 changed the properties of these, and PCRE2 may follow 14. */
static bool is_unsettled(uint32_t code)
{
    static const struct interval changed[] = {{0xC04, 0xC04},   {0xF82, 0xF83},
                                              {0x10FC, 0x10FC}, {0xA7F2, 0xA7F4},
                                              {0xAB69, 0xAB69}, {0x11080, 0x11081}};
    return emtb_charset_has((struct charset){changed, COUNT_OF(changed)}, code);
}

/* Tries both sides of each edge of the set, and all of Latin-1. Returns whether PCRE2 knows it. */
static bool compare(const char *pattern, unsigned flags)
{
    pcre2_code *code = code_for(pattern, flags);
    if (!code)
        return false;
    pcre2_code *unassigned = code_for("\\p{Cn}", 0);
    pcre2_match_data *data = pcre2_match_data_create(1, NULL);
    struct naive *naive =
        naive_new(pattern, &(emtb_options){.dialect = EMTB_DIALECT_PERL, .flags = flags});
    cr_assert_not_null(naive, "%s", pattern);
    const struct tree *tree = naive_tree(naive);
    const struct charset set = tree->sets.items[tree->root->set];
    for (uint32_t i = 0; i <= UINT8_MAX + (tree->utf8 ? 4 * set.count : 0); i++) {
        uint32_t character = i;
        if (i > UINT8_MAX) {
            const struct interval edges = set.intervals[(i - UINT8_MAX - 1) / 4];
            character = (i % 4 < 2 ? edges.first - 1 : edges.last) + i % 2;
        }
        if (character > MAX_CODE_POINT || (character >= 0xD800 && character <= 0xDFFF) ||
            is_unsettled(character) || matches(unassigned, character, true, data))
            continue;
        if (emtb_charset_has(set, character) != matches(code, character, tree->utf8, data))
            cr_expect_fail("%s with flags %u, on U+%04X", pattern, flags, character);
    }
    naive_free(naive);
    pcre2_match_data_free(data);
    pcre2_code_free(unassigned);
    pcre2_code_free(code);
    return true;
}

Test(classes, posix_classes_and_escapes)
{
    static const char *const patterns[] = {
        "[[:alnum:]]", "[[:alpha:]]", "[[:ascii:]]", "[[:blank:]]",  "[[:cntrl:]]", "[[:graph:]]",
        "[[:lower:]]", "[[:print:]]", "[[:punct:]]", "[[:^space:]]", "[[:upper:]]", "[[:xdigit:]]",
        "\\s",         "\\h",         "\\V",         "\\N",          ".",           "(?i)\\p{Lu}",
        "\\p{Xan}",    "(?i)[^k-s]"};
    for (size_t i = 0; i < COUNT_OF(patterns); i++)
        cr_expect(compare(patterns[i], 0) && compare(patterns[i], EMTB_BYTES), "%s", patterns[i]);
}

Test(classes, properties)
{
    struct text pattern = {0};
    size_t known = 0;
    for (size_t i = 0; i < emtb_property_names_count; i++) {
        text_clear(&pattern);
        text_add_format(&pattern, "\\p{%s}", emtb_property_names[i].name);
        known += compare(pattern.bytes, 0);
    }
    cr_expect_gt(known, emtb_property_names_count * 3 / 4);
    text_free(&pattern);
}
