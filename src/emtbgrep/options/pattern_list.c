#include "emtbgrep/options/pattern_list.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/characters.h"
#include "cli/encoding/hint.h"
#include "cli/exit.h"
#include "cli/pattern_error.h"
#include "emtbgrep/input/whole_file.h"
#include "system/bsd.h"

#define PATTERNS_CHECKED_AT_ONCE ((size_t)128)

struct source_text {
    const char *path; /* NULL for an argument */
    byte_array text;
    size_t first; /* the index of its first pattern */
};

/* Some encodings can pass for UTF-8, but UTF-16 has NULs, and ISO 2022 is ASCII with escapes. */
static bool is_plain_utf8(const byte_array *text)
{
    bool ascii = cli_ascii_length(text->items, text->count) == text->count;
    return cli_is_utf8(text->items, text->count) && !memchr(text->items, '\0', text->count) &&
           !(ascii && memchr(text->items, '\33', text->count));
}

/* A file in UTF-8 stays as it is under --encoding, which is often meant for the texts alone. */
static void read_pattern_file(const struct config *config, const char *path, byte_array *text)
{
    read_named_text(path, config->format.marks, text);
    if (config->hints && config->format.marks && text->count > 0 &&
        line_end_hint(text->items, text->count))
        warnx("%s: lines end in CR alone, so all are one pattern; convert it with tr '\\r' '\\n'",
              path);
    if (!config->utf8 || text->count == 0 || is_plain_utf8(text))
        return;
    if (config->format.encoding) {
        decode_text(text, config->format.encoding);
        return;
    }
    struct utf8_sample sample = UTF8_SAMPLE_START;
    utf8_sample_feed(&sample, text->items, text->count);
    const char *hint = utf16_hint(text->items, text->count);
    hint = hint ? hint : utf8_sample_hint(&sample, false);
    if (hint && config->hints)
        warnx("%s: %s", path, hint);
}

void pattern_list_add(struct pattern_list *list, const struct config *config,
                      struct pattern_source from)
{
    struct source_text source = {.first = list->texts.count};
    if (config->multiline && !from.is_file) {
        PUSH(list->texts, from.argument);
        PUSH(list->lengths, strlen(from.argument));
        PUSH(list->sources, source);
        return;
    }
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
        PUSH(list->texts, line.text);
        PUSH(list->lengths, line.length);
    }
    PUSH(list->sources, source);
}

void pattern_list_free(struct pattern_list *list)
{
    for (size_t i = 0; i < list->sources.count; i++)
        free(list->sources.items[i].text.items);
    free(list->sources.items);
    free(list->texts.items);
    free(list->lengths.items);
}

static void show_error(const struct pattern_list *list, size_t index, const emtb_error *error)
{
    size_t low = 0;
    for (size_t high = list->sources.count; high - low > 1;) {
        size_t middle = low + (high - low) / 2;
        *(list->sources.items[middle].first <= index ? &low : &high) = middle;
    }
    const struct source_text *source = &list->sources.items[low];
    char *origin = NULL;
    if (source->path && asprintf(&origin, "%s:%zu", source->path, index - source->first + 1) < 0)
        cli_fail_memory();
    cli_show_pattern_error(origin, list->texts.items[index], list->lengths.items[index], error);
    free(origin);
}

static bool blames_one(const emtb_error *error, size_t count)
{
    return !error->whole_list && error->status != EMTB_ERROR_MEMORY && error->index < count;
}

/* The library stops at the first bad pattern. The rest are tried a few at a time, so that what a
 * call costs for each pattern that it does not reach cannot add up. */
static void show_later_errors(const struct pattern_list *list, size_t first,
                              const emtb_options *options)
{
    while (first < list->texts.count) {
        size_t left = list->texts.count - first;
        size_t count = left < PATTERNS_CHECKED_AT_ONCE ? left : PATTERNS_CHECKED_AT_ONCE;
        emtb_error error;
        emtb_pattern *pattern = emtb_compile_many(
            list->texts.items + first, list->lengths.items + first, count, options, &error);
        if (!pattern && blames_one(&error, count)) {
            show_error(list, first + error.index, &error);
            count = error.index + 1;
        }
        emtb_pattern_free(pattern);
        first += count;
    }
}

emtb_pattern *pattern_list_compile(const struct pattern_list *list, const emtb_options *options)
{
    emtb_error error;
    emtb_pattern *pattern = emtb_compile_many(list->texts.items, list->lengths.items,
                                              list->texts.count, options, &error);
    if (pattern)
        return pattern;
    bool one = blames_one(&error, list->texts.count);
    if (one)
        show_error(list, error.index, &error);
    else
        warnx("%s", error.message);
    if (error.status == EMTB_ERROR_LIMIT && strstr(error.message, "memory"))
        warnx("--pattern-limit sets that limit");
    if (one)
        show_later_errors(list, error.index + 1, options);
    return NULL;
}
