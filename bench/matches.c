/* The sections that ask what matched: spans, groups, and sets of rules. */
#include "bench.h"
#include "cli/characters.h"
#include "library.h"
#include "pcre.h"

enum {
    MAX_TEXT = 4 << 20
};

struct match_case {
    const char *name;
    enum text_kind kind;
    const char *pattern;
};

static void compare(const char *pattern, enum text_kind kind, enum question question)
{
    const struct text text = first_lines(text_of_kind(kind), MAX_TEXT);
    const struct query query = {
        .pattern = pattern,
        .portable = true,
        .perl = true,
        .captures = question == GROUPS_BY_LINE,
        .unicode = cli_ascii_length(text.bytes, text.length) < text.length,
    };
    struct contest contest = {.text = text};
    enter(&contest, library_matches(query, question));
    enter(&contest, pcre_matches(query, question));
    hold(&contest);
    report_count(&contest, "total");
    report_entrants(&contest, UNIT_THROUGHPUT);
    report_speed_up(&contest, PCRE_JIT_NAME);
}

static void compare_all(const struct match_case *cases, size_t count, enum question question)
{
    for (size_t i = 0; i < count; i++)
        if (begin_row(cases[i].name))
            compare(cases[i].pattern, cases[i].kind, question);
}

void run_spans(void)
{
    static const struct match_case cases[] = {
        {"literal", TEXT_ENGLISH, "and"},
        {"names", TEXT_ENGLISH, "(?i)north|south|east|west"},
        {"words", TEXT_ENGLISH, "\\w+"},
        {"suffix", TEXT_ENGLISH, "\\b[a-z]+ness\\b"},
        {"bracketed", TEXT_ENGLISH, "\\(.*?\\)"},
        {"list", TEXT_ENGLISH, "(?:[a-z]+, )+(?:and|or) [a-z]+"},
        {"sentence", TEXT_ENGLISH, "[A-Z][^.]{0,80}wind[^.]{0,80}\\."},
        {"not-after", TEXT_ENGLISH, "(?<![Tt]he )\\bsea\\b"},
        {"address", TEXT_LOG, "\\b\\d{1,3}(?:\\.\\d{1,3}){3}\\b"},
        {"after-key", TEXT_LOG, "answered \\K\\d+"},
        {"before-unit", TEXT_LOG, "\\d+(?=ms)"},
        {"tokens", TEXT_LOG, "[A-Za-z]+|\\d+(?:\\.\\d+)?|[-:/@,]"},
        {"motif", TEXT_DNA, "G[AG]T[ACGT]{4,8}A[CT]C"},
        {"cyrillic", TEXT_CYRILLIC, "\\p{Lu}\\p{Ll}+"},
        {"han", TEXT_HAN, "\\p{Han}{4,}"},
    };
    compare_all(cases, COUNT_OF(cases), SPANS_IN_TEXT);
    report_mean("", "all spans of a text, against PCRE2-JIT");
}

void run_groups(void)
{
    static const struct match_case cases[] = {
        {"fields", TEXT_LOG, "^(\\S+) (\\w+) (\\w+): (.*)$"},
        {"date", TEXT_LOG, "(\\d{4})-(\\d\\d)-(\\d\\d)"},
        {"request", TEXT_LOG, "(GET|POST) (\\S+) answered (\\d+) in (\\d+)ms"},
        {"mailbox", TEXT_LOG, "(\\w+)@([\\w.]+)"},
        {"optional", TEXT_LOG, "took (?:(\\d+)h)?(?:(\\d+)m)?(?:(\\d+)s)? on (.+?)-"},
        {"pairs", TEXT_ENGLISH, "(\\w+) (?:and|or) (\\w+)"},
    };
    compare_all(cases, COUNT_OF(cases), GROUPS_BY_LINE);
    report_mean("", "groups, line by line, against PCRE2-JIT");
}

/* Rules like a scanner's: a word of their own, and a value of some form. The first few match. */
static const char *rule_set(size_t count)
{
    static const char *const forms[][2] = {{"", "=[0-9a-f]{8,32}"},
                                           {"\\b", "[-_ ]\\d+"},
                                           {"[A-Z]+ ", ": .{1,20}"},
                                           {"", "/v\\d+/\\w+"}};
    struct random random = random_seeded(7);
    struct writer writer;
    FILE *out = open_writer(&writer);
    fputs("committed [0-9a-f]{16}|ERROR \\w+: POST|\\w+@host7\\.\\w+", out);
    for (size_t rule = 3; rule < count; rule++) {
        const char *const *form = RANDOM_ITEM(&random, forms);
        fprintf(out, "|%s", form[0]);
        for (size_t left = random_between(&random, 4, 9); left > 0; left--)
            fputc((int)random_between(&random, 'a', 'z'), out);
        fputs(form[1], out);
    }
    return close_writer(&writer).bytes;
}

void run_rules(void)
{
    for (size_t count = 10; count <= (settings.check ? 100 : 1000); count *= 10) {
        if (begin_row(format("by-line/%zu", count)))
            compare(rule_set(count), TEXT_LOG, ANY_BY_LINE);
        if (begin_row(format("spans/%zu", count)))
            compare(rule_set(count), TEXT_LOG, SPANS_IN_TEXT);
    }
    report_mean("", "sets of rules, against PCRE2-JIT");
}
