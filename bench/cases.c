#include "cases.h"

#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"
#include "cli/characters.h"
#include "cli/exit.h"
#include "cli/pattern_error.h"

struct bench_case {
    const char *name;
    enum text_kind kind;
    bool caseless;
    const char *pattern;
    const char *path; /* of a user's text, in place of the kind */
};

#define CASE(name, kind, pattern)                                                                  \
    {                                                                                              \
        name, kind, false, pattern, NULL                                                           \
    }

/* The plain ones keep to what grep -E, PCRE2 and ripgrep all read alike. */
static const struct bench_case built_in[] = {
    CASE("tilde-bar/elapsed", TEXT_LOG, " (?_(\\d+h)?(\\d+m)?(\\d+s)?) "),
    CASE("tilde-bar/duration", TEXT_LOG,
         "P(?_(\\d+Y)?(\\d+M)?(\\d+D)?(T(?_(\\d+H)?(\\d+M)?(\\d+S)?))?)$"),
    CASE("tilde-bar/decimal", TEXT_LOG, " (?_(\\d{1,3},)*(\\d{3})?(\\.\\d\\d)?) [a-z]{2} "),
    CASE("tilde-bar/numeral", TEXT_ENGLISH, "\\b(?_C{0,3}(XC|XL|L?X{0,3})(IX|IV|V?I{0,3}))\\b"),
    CASE("tilde-bar/affixes", TEXT_ENGLISH,
         "\\b(un|re)?[a-z]{3,6}(?_(at|iz)?(ion|er)?(al)?(ly)?)-"),
    CASE("tilde-bar/clipped", TEXT_ENGLISH, "(?{~1-5,~5-7,~6-10,_1-10}[Ll]ighthouse)[ -]?ship"),
    CASE("tilde-bar/primer-24", TEXT_DNA,
         "(?{~3-6,~5-8,~7-10,~9-12,~11-14,~13-16,~15-18,~17-20}TCAGGCTTAACGTGCATCGGATAC)"),
    CASE("tilde-bar/gaps-20", TEXT_DNA,
         "(?{_4-5,_5-6,_6-7,_7-8,_8-9,_9-10,_10-11,_11-12,_12-13,_13-14,_14-15,_15-16,_16-17}"
         "GTCA?T?G?G?C?A?T?C?C?A?G?T?A?C?GAT)"),
    CASE("tilde-bar/degenerate-40", TEXT_DNA,
         "(?{~2-4,~4-7,~5-7,_2-7,~9-12,~11-13,~13-16,~16-18,~19-21,_16-21,~21-25,~24-27,~27-29,~29-"
         "33,"
         "~32-35,~35-38}[AT]C[CG]G[AT][AT]CG[CG]A[AT]T[CG]CA[AT]G[CG][CG]T"
         "A[AT]GC[CG]T[AT][AT]GAC[CG]T[AT]CG[CG]AT[AT])"),
    CASE("plain/rare-word", TEXT_ENGLISH, "lighthouse"),
    CASE("plain/common-word", TEXT_ENGLISH, "and"),
    {"plain/caseless", TEXT_ENGLISH, true, "norther", NULL},
    CASE("plain/alternatives", TEXT_ENGLISH, "seaship|granite|basalt|feldspar|quartzite|obsidian"),
    CASE("plain/ending", TEXT_ENGLISH, "\\b[a-z]+ness\\b"),
    CASE("plain/no-literal", TEXT_ENGLISH, "[A-Z][a-z]{2,}[,;] [a-z]{6,} [a-z]{2,4} "),
    CASE("plain/cycle", TEXT_ENGLISH, "([a-z]+, ){3,}[a-z]+"),
    CASE("plain/context", TEXT_ENGLISH, "[^.]{25,60}wind[^.]{10,60}"),
    CASE("plain/error-line", TEXT_LOG, "ERROR .* 40[0-9] "),
    CASE("plain/address", TEXT_LOG, "\\b172(\\.[0-9]{1,3}){3}\\b"),
    CASE("plain/digest", TEXT_LOG, "[0-9a-f]{16}"),
    CASE("plain/whole-line", TEXT_LOG, "^[^ ]+ [A-Z]+ [a-z]+: [a-z ]+ v[0-9.]+ .*[a-f]$"),
    CASE("plain/spaced-motif", TEXT_DNA, "TT[AG]AC[ACGT]{15,19}TA[AT]AT"),
    CASE("plain/long-window", TEXT_DNA, "[AG]C[ACGT]{70}[CT]TG[AC]{4}"),
    CASE("plain/cyrillic-word", TEXT_CYRILLIC, "лижзузофтд"),
    {"plain/cyrillic-caseless", TEXT_CYRILLIC, true, "носуз|тзип", NULL},
    CASE("plain/cyrillic-long", TEXT_CYRILLIC, "\\w{14}"),
    CASE("plain/han", TEXT_HAN, "[0-9]\\p{Han}{6}"),
};

static LIST(struct bench_case) own;

void add_own_case(const char *name, const char *pattern, bool caseless, const char *path)
{
    PUSH(&lasting, own, (struct bench_case){name, TEXT_ENGLISH, caseless, pattern, path});
}

static struct text text_of_case(const struct bench_case *one)
{
    static const char *last_path;
    static struct text last_text;
    if (!one->path)
        return text_of_kind(one->kind);
    if (one->path != last_path)
        last_text = read_text(one->path);
    if (last_text.length == 0)
        errx(CLI_EXIT_TROUBLE, "%s: the file is empty", one->path);
    last_path = one->path;
    return last_text;
}

/* Ends the program if the pattern is refused. */
static bool names_non_ascii(const char *text)
{
    emtb_error error;
    emtb_pattern *pattern = emtb_compile(text, strlen(text), NULL, &error);
    if (!pattern) {
        cli_show_pattern_error(NULL, text, strlen(text), &error);
        exit(CLI_EXIT_TROUBLE);
    }
    const bool names = emtb_pattern_has(pattern, EMTB_TRAIT_NON_ASCII);
    emtb_pattern_free(pattern);
    return names;
}

static struct search search_of_case(const struct bench_case *one)
{
    const bool wide_pattern = names_non_ascii(one->pattern);
    const struct text text = text_of_case(one);
    const bool wide_text = cli_ascii_length(text.bytes, text.length) < text.length;
    const bool bytes = wide_text && !cli_is_utf8(text.bytes, text.length);
    const struct query query = {
        .pattern = one->pattern,
        .caseless = one->caseless,
        .portable = strncmp(one->name, "plain/", strlen("plain/")) == 0,
        .bytes = bytes,
        .unicode = !bytes && (wide_text || wide_pattern),
    };
    return (struct search){query, text};
}

bool next_case(size_t *next, struct search *search)
{
    const struct bench_case *cases = own.count ? own.items : built_in;
    while (*next < (own.count ? own.count : COUNT_OF(built_in))) {
        const struct bench_case *one = &cases[(*next)++];
        if (begin_row(one->name)) {
            *search = search_of_case(one);
            return true;
        }
    }
    return false;
}
