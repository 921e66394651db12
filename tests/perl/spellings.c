/* However a pattern is spelt, it means what it means to PCRE2, or is refused. */
#include <criterion/criterion.h>
#include <string.h>

#include "perl/findings.h"
#include "support/generate.h"

static bool holds_any(const char *pattern, const char *const *parts, size_t count)
{
    while (count > 0 && !strstr(pattern, parts[count - 1]))
        count--;
    return count > 0;
}

struct job {
    const struct recipe *recipe;
    struct arena arena;
};

static void parse(void *context)
{
    struct job *job = context;
    const emtb_options options = {.dialect = job->recipe->dialect, .flags = job->recipe->flags};
    (void)emtb_parse_full(&job->arena, job->recipe->patterns, 1, &options);
}

static emtb_error parse_error(const struct recipe *recipe)
{
    struct failure failure;
    struct job job = {recipe, {&failure, SIZE_MAX, .limit_name = "the tree"}};
    (void)emtb_attempt(&failure, parse, &job);
    emtb_arena_free(&job.arena);
    return failure.error;
}

/* Returns whether both read it. We read {,n}, and a hyphen after a class, as Perl does. */
static bool compare(struct random *random, const struct text *pattern)
{
    static const char *const open_counts[] = {"{,0", "{,1", "{,8"};
    static const char *const classes_before_hyphens[] = {"d-", ":]-", "h-", "L-"};
    if (holds_any(pattern->bytes, open_counts, COUNT_OF(open_counts)))
        return false;
    const struct recipe recipe = {
        &(struct pattern_text){pattern->bytes, pattern->length}, 1, EMTB_DIALECT_PERL,
        EMTB_BACKTRACK | (random_one_in(random, 4) ? EMTB_BYTES : 0), EMTB_NULL_SPLIT};
    const emtb_error error = parse_error(&recipe);
    pcre2_code *code = compile_in_pcre2(&recipe);
    const bool theirs = code != NULL;
    pcre2_code_free(code);
    if (theirs && error.status == EMTB_ERROR_SYNTAX)
        cr_assert_fail("only PCRE2 reads /%s/: %s", pattern->bytes, error.message);
    if (!theirs && error.status == EMTB_OK &&
        !holds_any(pattern->bytes, classes_before_hyphens, COUNT_OF(classes_before_hyphens)))
        cr_assert_fail("PCRE2 refuses /%s/", pattern->bytes);
    if (!theirs || error.status != EMTB_OK)
        return false;

    struct naive *naive = naive_for(&recipe);
    struct text subjects[3] = {0};
    text_add(&subjects[0], "aAb1 \t-]^[\\:#{}\n,é\001\010=.QE\r\n");
    text_add_bytes(&subjects[1], pattern->bytes, pattern->length);
    text_add(&subjects[2], "aab ba11\n");
    if (naive)
        random_subject(random, naive_tree(naive), NOISE_ASCII, &subjects[2]);
    drop_disputed_characters(&subjects[2]);
    (void)expect_as_pcre2(&recipe, &(struct engines){0}, subjects, COUNT_OF(subjects));
    for (size_t i = 0; i < COUNT_OF(subjects); i++)
        text_free(&subjects[i]);
    naive_free(naive);
    return true;
}

static void compare_soup(uint64_t seed, const char *const *pieces, size_t count, const char *first,
                         const char *last)
{
    struct random random = random_seeded(seed);
    struct text pattern = {0};
    const size_t rounds = scaled_rounds(8000);
    size_t compared = 0;
    for (size_t round = 0; round < rounds; round++) {
        text_clear(&pattern);
        text_add(&pattern, random_one_in(&random, 4) ? "(?xx)" : "");
        text_add(&pattern, first);
        for (size_t left = random_between(&random, 1, 7); left > 0; left--)
            text_add(&pattern, pieces[random_below(&random, count)]);
        text_add(&pattern, last);
        compared += compare(&random, &pattern);
    }
    cr_expect_geq(compared, rounds / 20);
    text_free(&pattern);
}

Test(spellings, escapes_and_quantifiers)
{
    static const char *const pieces[] = {
        "a",   "a",   "b",   "é",   " ",   "\n",  "#",   "\\",  "\\", "\\Q", "\\E", "(?#)", "(a)",
        "*",   "+",   "?",   "{",   "}",   ",",   "{2}", "1",   "0",  "8",   "\\x", "\\o",  "\\c",
        "\\g", "\\N", "\\R", "\\h", "\\V", "\\K", "\\b", "\\Z", "^",  "$",   ".",   "-",    "|"};
    compare_soup(1, pieces, COUNT_OF(pieces), "", "");
}

Test(spellings, brackets)
{
    static const char *const pieces[] = {
        "a", "b",  "é",   "-",   "-",   "]",   "[",    "^",   " ",   ":",         ".",
        "=", "\\", "\\Q", "\\E", "\\d", "\\h", "\\pL", "\\1", "\\8", "[:alpha:]", "[:^word:]"};
    compare_soup(2, pieces, COUNT_OF(pieces), "[", "]");
}

Test(spellings, groups_and_flags)
{
    static const char *const pieces[] = {
        "a",     "A",    " ",    ".",      "^",      "|",   "*",       "(",      ")",   ")",
        "(?",    "i",    "x",    "s",      "m",      "n",   "U",       "J",      "-",   ":",
        "(?<n>", "(?i)", "(?^)", "(?P=n)", "\\k<n>", "\\1", "\\g{-1}", "(*pla:", "(?>", "(?!"};
    compare_soup(3, pieces, COUNT_OF(pieces), "(", ")");
}
