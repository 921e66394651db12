#include "emtbgrep/options/query.h"

#include <stdlib.h>
#include <string.h>

#include "cli/settings.h"
#include "emtbgrep/options/pattern_list.h"

static bool heeds_crlf(const struct config *config)
{
    return config->format.marks && config->format.line_end == '\n';
}

/* Those that the pattern and the clauses share. */
static unsigned library_flags(const struct config *config)
{
    return (config->letter_case == CASE_IGNORED ? EMTB_IGNORE_CASE : 0U) |
           (config->letter_case == CASE_SMART ? EMTB_SMART_CASE : 0U) |
           (config->whole_lines ? EMTB_WHOLE_LINES : 0U) |
           (config->whole_words && !config->whole_lines ? EMTB_WHOLE_WORDS : 0U) |
           (config->utf8 ? 0U : EMTB_BYTES) |
           (config->utf8 && config->as_gnu_grep ? EMTB_VALID_ONLY : 0U) |
           (heeds_crlf(config) ? EMTB_CRLF : 0U) |
           (config->format.line_end == '\0' ? EMTB_NUL_LINES : 0U) |
           (config->dialect == 'P' ? EMTB_STRICT_END : 0U) | EMTB_BACKTRACK;
}

static emtb_pattern *compile(const struct pattern_list *list, const struct config *config,
                             unsigned flags)
{
    emtb_options *options = cli_new_options();
    (void)emtb_options_set_dialect(options, cli_dialect(config->dialect));
    (void)emtb_options_set_flags(options, flags);
    (void)emtb_options_set_null_rule(options, config->null_rule);
    (void)emtb_options_set_limit(options, EMTB_LIMIT_MEMORY, config->pattern_limit);
    (void)emtb_options_set_limit(options, EMTB_LIMIT_STEPS, config->step_limit);
    emtb_pattern *pattern = pattern_list_compile(list, options);
    emtb_options_free(options);
    return pattern;
}

/* The two cases in which GNU grep, too, opens no file. */
static bool selects_nothing(const struct pattern_list *list, const struct config *config)
{
    for (size_t i = 0; i < list->lengths.count; i++)
        if (list->lengths.items[i] > 0)
            return false;
    if (list->lengths.count == 0)
        return !config->invert;
    return config->invert && !config->whole_lines && !config->whole_words;
}

/* Whether a backslash comes before one of the characters. This is about spelling, which the
 * compiled pattern no longer knows. */
static bool has_escape(const struct pattern_list *list, const char *characters)
{
    for (size_t i = 0; i < list->texts.count; i++) {
        const char *text = list->texts.items[i];
        for (size_t at = 0; at + 1 < list->lengths.items[i]; at++) {
            if (text[at] != '\\')
                continue;
            at++;
            if (text[at] && strchr(characters, text[at]))
                return true;
        }
    }
    return false;
}

/* Under EMTB_CRLF every dot looks ahead for an LF, so it is the pattern without that flag that
 * tells whether lines can be searched one by one. */
static emtb_pattern *compile_multiline(struct query *query, const struct pattern_list *list,
                                       unsigned flags)
{
    unsigned across = flags | EMTB_MULTILINE | EMTB_NEED_SPANS;
    emtb_pattern *pattern = compile(list, query->config, across & ~(unsigned)EMTB_CRLF);
    if (!pattern)
        return NULL;
    query->format.whole = query->crosses_lines = emtb_pattern_has(pattern, EMTB_TRAIT_ANCHORED) ||
                                                 emtb_pattern_has(pattern, EMTB_TRAIT_READS_LF);
    if (!(flags & EMTB_CRLF))
        return pattern;
    emtb_pattern_free(pattern);
    return compile(list, query->config, query->crosses_lines ? across : flags);
}

static bool compile_pattern(struct query *query)
{
    const struct config *config = query->config;
    struct pattern_list list = {0};
    for (size_t i = 0; i < config->sources.count; i++)
        pattern_list_add(&list, config, config->sources.items[i]);
    unsigned flags = library_flags(config) |
                     (prints_spans(config) || config->count_matches ? EMTB_NEED_SPANS : 0U);
    query->pattern =
        config->multiline ? compile_multiline(query, &list, flags) : compile(&list, config, flags);
    query->selects_nothing = selects_nothing(&list, config);
    query->looks_basic = !config->dialect && has_escape(&list, "|(+{");
    query->misspells_lf = config->multiline && (config->dialect == 'E' || config->dialect == 'G') &&
                          has_escape(&list, "n");
    pattern_list_free(&list);
    return query->pattern;
}

static bool compile_clause(struct query *query, const struct clause *clause)
{
    struct pattern_list list = {0};
    pattern_list_add(&list, query->config, (struct pattern_source){clause->argument, false});
    emtb_pattern *pattern = compile(&list, query->config, library_flags(query->config));
    pattern_list_free(&list);
    PUSH(query->clauses, pattern);
    query->anchored |= clause->negated;
    return pattern;
}

bool query_has(const struct query *query, emtb_trait trait)
{
    for (size_t i = 0; i < query->clauses.count; i++)
        if (emtb_pattern_has(query->clauses.items[i], trait))
            return true;
    return emtb_pattern_has(query->pattern, trait);
}

static void take_traits(struct query *query)
{
    const struct config *config = query->config;
    query->non_ascii = query_has(query, EMTB_TRAIT_NON_ASCII);
    query->anchored |= query_has(query, EMTB_TRAIT_ANCHORED);
    query->backtracks = query_has(query, EMTB_TRAIT_BACKTRACKS);
    query->crlf = heeds_crlf(config) && !emtb_pattern_has(query->pattern, EMTB_TRAIT_CR);
    query->has_spans = !emtb_pattern_has(query->pattern, EMTB_TRAIT_LAZY);
    /* A pattern of bytes can see a mark only in text that is not decoded. */
    if (!config->utf8 && query_has(query, EMTB_TRAIT_BOM))
        query->format.marks = false;
    query->counts_matches = !config->invert && (config->report == REPORT_COUNT
                                                    ? config->count_matches || query->crosses_lines
                                                    : config->json && config->exit_on_match);
}

bool query_compile(struct query *query, const struct config *config)
{
    *query = (struct query){.config = config, .format = config->format};
    bool accepted = compile_pattern(query);
    for (size_t i = 0; i < config->clauses.count; i++)
        accepted &= compile_clause(query, &config->clauses.items[i]);
    if (!accepted)
        return false;
    take_traits(query);
    return !config->replacement ||
           replacement_parse(&query->replacement, config->replacement, query->pattern);
}

void query_free(struct query *query)
{
    emtb_pattern_free(query->pattern);
    for (size_t i = 0; i < query->clauses.count; i++)
        emtb_pattern_free(query->clauses.items[i]);
    free(query->clauses.items);
    free(query->replacement.pieces.items);
}
