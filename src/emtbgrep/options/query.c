#include "emtbgrep/options/query.h"

#include <err.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/characters.h"
#include "cli/exit.h"
#include "cli/pattern_error.h"
#include "cli/settings.h"
#include "emtbgrep/input/encoding_hint.h"
#include "emtbgrep/input/text_file.h"

struct source_text {
    const char *path; /* NULL for an argument */
    byte_array text;
    size_t first; /* the index of its first pattern */
};

struct patterns {
    ARRAY(struct source_text) sources;
    ARRAY(const char *) texts;
    ARRAY(size_t) lengths;
};

/* Some encodings can pass for UTF-8, but UTF-16 has NULs, and ISO 2022 is ASCII with escapes. */
static bool is_plain_utf8(const byte_array *text)
{
    bool ascii = cli_ascii_length(text->items, text->count) == text->count;
    return cli_is_utf8(text->items, text->count) && !memchr(text->items, '\0', text->count) &&
           !(ascii && memchr(text->items, '\33', text->count));
}

static void decode_whole(byte_array *text, const char *encoding)
{
    struct decoder decoder;
    if (!decoder_open(&decoder, encoding))
        err(CLI_EXIT_TROUBLE, "--encoding=%s", encoding);
    byte_array decoded = {0};
    char *input = text->items;
    size_t left = text->count;
    for (size_t length = 1; length > 0; decoded.count += length) {
        size_t room = left + DECODER_ROOM;
        length =
            decoder_convert(&decoder, &input, &left, true, bytes_reserve(&decoded, room), room);
    }
    decoder_close(&decoder);
    free(text->items);
    *text = decoded;
}

/* A file in UTF-8 stays as it is under --encoding, which is often meant for the texts alone. */
static void read_pattern_file(const struct config *config, const char *path, byte_array *text)
{
    read_named_text(path, config->format.marks, text);
    if (!config->utf8 || text->count == 0 || is_plain_utf8(text))
        return;
    if (config->format.encoding) {
        decode_whole(text, config->format.encoding);
        return;
    }
    struct utf8_sample sample = UTF8_SAMPLE_START;
    utf8_sample_feed(&sample, text->items, text->count);
    const char *hint = utf16_hint(text->items, text->count);
    hint = hint ? hint : utf8_sample_hint(&sample, false);
    if (hint && !config->no_messages)
        warnx("%s: %s", path, hint);
}

static void add_source(struct patterns *patterns, const struct config *config,
                       struct pattern_source from)
{
    struct source_text source = {.first = patterns->texts.count};
    if (from.is_file) {
        source.path = from.argument;
        read_pattern_file(config, source.path, &source.text);
    } else {
        bytes_append(&source.text, from.argument, strlen(from.argument));
        bytes_append(&source.text, "\n", 1);
    }
    struct text_line line;
    bool crlf = from.is_file && config->format.marks;
    for (size_t offset = 0; next_text_line(&source.text, &offset, crlf, &line);) {
        PUSH(patterns->texts, line.text);
        PUSH(patterns->lengths, line.length);
    }
    PUSH(patterns->sources, source);
}

static void free_patterns(struct patterns *patterns)
{
    for (size_t i = 0; i < patterns->sources.count; i++)
        free(patterns->sources.items[i].text.items);
    free(patterns->sources.items);
    free(patterns->texts.items);
    free(patterns->lengths.items);
}

static void show_error(const struct patterns *patterns, const emtb_error *error)
{
    if (error->index >= patterns->texts.count) {
        cli_show_pattern_error(NULL, "", 0, error);
        return;
    }
    const struct source_text *source = &patterns->sources.items[patterns->sources.count - 1];
    while (source->first > error->index)
        source--;
    char origin[PATH_MAX + 32];
    if (source->path)
        (void)snprintf(origin, sizeof origin, "%s:%zu", source->path,
                       error->index - source->first + 1);
    cli_show_pattern_error(source->path ? origin : NULL, patterns->texts.items[error->index],
                           patterns->lengths.items[error->index], error);
}

static bool heeds_crlf(const struct config *config)
{
    return config->format.marks && config->format.line_end == '\n';
}

static unsigned library_flags(const struct config *config)
{
    return (config->ignore_case ? EMTB_IGNORE_CASE : 0U) |
           (config->whole_lines ? EMTB_WHOLE_LINES : 0U) |
           (config->whole_words && !config->whole_lines ? EMTB_WHOLE_WORDS : 0U) |
           (config->utf8 ? 0U : EMTB_BYTES) | (heeds_crlf(config) ? EMTB_CRLF : 0U) |
           (config->format.line_end == '\0' ? EMTB_NUL_LINES : 0U) |
           (prints_spans(config) ? EMTB_NEED_SPANS : 0U);
}

static emtb_pattern *compile(const struct patterns *patterns, const struct config *config)
{
    emtb_options *options = cli_new_options();
    (void)emtb_options_set_dialect(options, cli_dialect(config->dialect));
    (void)emtb_options_set_flags(options, library_flags(config));
    (void)emtb_options_set_null_rule(options, config->null_rule);
    (void)emtb_options_set_limit(options, EMTB_LIMIT_MEMORY, config->pattern_limit);
    emtb_error error;
    emtb_pattern *pattern = emtb_compile_many(patterns->texts.items, patterns->lengths.items,
                                              patterns->texts.count, options, &error);
    emtb_options_free(options);
    if (!pattern)
        show_error(patterns, &error);
    if (!pattern && error.status == EMTB_ERROR_LIMIT && strstr(error.message, "memory"))
        warnx("--pattern-limit sets that limit");
    return pattern;
}

/* The two cases in which GNU grep, too, opens no file. */
static bool selects_nothing(const struct patterns *patterns, const struct config *config)
{
    for (size_t i = 0; i < patterns->lengths.count; i++)
        if (patterns->lengths.items[i] > 0)
            return false;
    if (patterns->lengths.count == 0)
        return !config->invert;
    return config->invert && !config->whole_lines && !config->whole_words;
}

bool query_compile(struct query *query, const struct config *config)
{
    struct patterns patterns = {0};
    for (size_t i = 0; i < config->sources.count; i++)
        add_source(&patterns, config, config->sources.items[i]);
    *query = (struct query){.config = config,
                            .format = config->format,
                            .pattern = compile(&patterns, config),
                            .selects_nothing = selects_nothing(&patterns, config)};
    free_patterns(&patterns);
    if (!query->pattern)
        return false;

    query->non_ascii = emtb_pattern_has(query->pattern, EMTB_TRAIT_NON_ASCII);
    query->anchored = emtb_pattern_has(query->pattern, EMTB_TRAIT_ANCHORED);
    query->crlf = heeds_crlf(config) && !emtb_pattern_has(query->pattern, EMTB_TRAIT_CR);
    query->has_spans = !emtb_pattern_has(query->pattern, EMTB_TRAIT_LAZY);
    return true;
}

void query_free(struct query *query)
{
    emtb_pattern_free(query->pattern);
}
