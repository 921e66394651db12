#include "emtbgrep/search/in_order.h"

#include <stdlib.h>

#include "emtbgrep/output/plain.h"

/* A place at the start of a line, in a block or in the history. */
struct cursor {
    const char *text;
    uint64_t text_offset; /* in the file */
    size_t at;
    uint64_t number;
};

void search_start(struct search *search, const struct printer *printer, size_t head_length)
{
    const struct config *config = printer->config;
    *search = (struct search){.printer = *printer,
                              .head_length = config->format.nul_is_binary ? head_length : 0,
                              .nul_offset = NO_NUL,
                              .printed_end = UINT64_MAX};
    if (config->utf8 && printer->query->non_ascii && !config->no_messages)
        search->sample = UTF8_SAMPLE_START;
}

/* Otherwise all that NUL does is to end lines. */
static bool heeds_binary(const struct config *config)
{
    return config->report == REPORT_LINES || config->binary_files == BINARY_SKIP;
}

bool search_needs_other_lines(const struct search *search)
{
    const struct config *config = search->printer.config;
    return config->before > 0 || config->after > 0 || search->sample.wanted > 0;
}

bool search_needs_nul(const struct search *search, bool last)
{
    const struct config *config = search->printer.config;
    return search->printer.query->anchored || config->invert || config->json ||
           search->sample.wanted > 0 || search->sample.malformed > 0 ||
           (heeds_binary(config) && (!last || search->selected > 0));
}

void search_free(struct search *search)
{
    free(search->history.items);
}

/* ---- Stepping through lines ---- */

/* Moves *at back by up to wanted lines, but not before start. Returns how many. */
static size_t step_back(const struct config *config, const char *text, size_t start, size_t *at,
                        size_t wanted)
{
    size_t lines = 0;
    for (; *at > start && lines < wanted; lines++) {
        const char *ending = memrchr(text + start, config->format.line_end, *at - 1 - start);
        *at = ending ? (size_t)(ending + 1 - text) : start;
    }
    return lines;
}

/* Prints the line that runs from the cursor to end, and steps over it. */
static void print(struct search *search, struct cursor *cursor, size_t end, bool selected)
{
    const struct config *config = search->printer.config;
    const struct line line = {cursor->text + cursor->at, end - cursor->at,
                              cursor->text_offset + cursor->at, cursor->number++, selected};
    cursor->at = end;
    if (config->report != REPORT_LINES)
        return;
    if (config->group_separator && line.offset != search->printed_end)
        plain_group_separator(&search->printer);
    search->printed_end = line.offset + line.size;
    if (config->json)
        json_line(&search->printer, &line);
    else
        plain_line(&search->printer, &line);
}

/* ---- Context ---- */

/* Prints up to wanted lines, but not beyond end. Returns how many. */
static size_t print_context(struct search *search, struct cursor *cursor, size_t end, size_t wanted)
{
    const struct config *config = search->printer.config;
    size_t lines = 0;
    for (; lines < wanted && cursor->at < end; lines++)
        print(search, cursor, line_after(config, cursor->text, cursor->at, end), false);
    return lines;
}

static void print_history(struct search *search, size_t wanted)
{
    const byte_array *history = &search->history;
    struct cursor cursor = {history->items, search->offset - history->count, history->count, 0};
    size_t lines =
        step_back(search->printer.config, cursor.text, search->history_start, &cursor.at, wanted);
    cursor.number = search->lines + 1 - lines;
    (void)print_context(search, &cursor, history->count, lines);
}

/* Takes the cursor to the start of a run, printing the context on the way. */
static void approach(struct search *search, struct cursor *cursor, const struct run *run)
{
    const struct config *config = search->printer.config;
    search->context_owed -= print_context(search, cursor, run->start, search->context_owed);
    size_t start = run->start;
    size_t lines = step_back(config, cursor->text, cursor->at, &start, config->before);
    if (cursor->at == 0)
        print_history(search, config->before - lines);
    cursor->at = start;
    cursor->number = search->lines + run->lines_before + 1 - lines;
    (void)print_context(search, cursor, run->start, lines);
}

/* Keeps the lines from the cursor to the end of the block that -B may want. */
static void remember(struct search *search, const struct cursor *cursor, size_t end)
{
    const struct config *config = search->printer.config;
    byte_array *history = &search->history;
    size_t start = end;
    size_t lines = step_back(config, cursor->text, cursor->at, &start, config->before);
    if (start > 0)
        history->count = search->history_start = search->history_lines = 0;
    bytes_append(history, cursor->text + start, end - start);
    for (search->history_lines += lines; search->history_lines > config->before;
         search->history_lines--)
        search->history_start =
            line_after(config, history->items, search->history_start, history->count);
    if (search->history_start > history->count / 2) {
        history->count -= search->history_start;
        memmove(history->items, history->items + search->history_start, history->count);
        search->history_start = 0;
    }
}

/* ---- Selected lines ---- */

static bool wants_more(const struct search *search)
{
    size_t max_count = search->printer.config->max_count;
    return max_count == UNLIMITED || search->selected < max_count;
}

static void take_run(struct search *search, struct cursor *cursor, size_t end)
{
    const struct config *config = search->printer.config;
    bool at_once = config->max_count == UNLIMITED && plain_is_verbatim(&search->printer);
    while (cursor->at < end && wants_more(search)) {
        print(search, cursor, at_once ? end : line_after(config, cursor->text, cursor->at, end),
              true);
        search->selected++;
    }
    search->selected_end = cursor->text_offset + cursor->at;
    search->context_owed = config->after;
}

/* Deals with the lines before end. */
static void take_lines(struct search *search, struct cursor *cursor,
                       const struct selection *selection, size_t end)
{
    search->selected += selection->count;
    for (size_t i = 0; i < selection->runs.count && wants_more(search); i++) {
        const struct run *run = &selection->runs.items[i];
        if (run->start >= end)
            break;
        approach(search, cursor, run);
        take_run(search, cursor, run->end < end ? run->end : end);
    }
    search->context_owed -= print_context(search, cursor, end, search->context_owed);
}

/* Deals with the lines from start on, which are binary and so are not printed. */
static enum search_end take_binary(struct search *search, struct cursor *cursor,
                                   const struct selection *selection, size_t start)
{
    const struct config *config = search->printer.config;
    cursor->at = start;
    if (!wants_more(search))
        return SEARCH_SATISFIED;
    if (config->binary_files == BINARY_SKIP) {
        search->selected = 0;
        return SEARCH_BINARY_SKIPPED;
    }
    for (size_t i = 0; i < selection->runs.count; i++) {
        const struct run *run = &selection->runs.items[i];
        if (run->end > start) {
            cursor->at = run->start > start ? run->start : start;
            search->selected++;
            search->selected_end =
                search->offset + line_after(config, cursor->text, cursor->at, run->end);
            return SEARCH_BINARY_MATCH;
        }
    }
    return SEARCH_GOES_ON;
}

/* The selector has looked through the first block, and what remains of the head follows that. */
static void check_head(struct search *search, const struct block *block,
                       const struct selection *selection)
{
    size_t nul = selection->first_nul;
    if (nul == block->length && nul < search->head_length)
        nul += strnlen(block->text + nul, search->head_length - nul);
    if (nul < search->head_length)
        search->nul_offset = nul;
    search->head_length = 0;
}

void search_block(struct search *search, const struct block *block,
                  const struct selection *selection)
{
    const struct config *config = search->printer.config;
    check_head(search, block, selection);
    bool was_binary = search->nul_offset != NO_NUL;
    size_t text_length = selection->length;
    if (heeds_binary(config))
        text_length = was_binary ? 0 : selection->text_length;

    struct cursor cursor = {block->text, search->offset, 0, search->lines + 1};
    take_lines(search, &cursor, selection, text_length);
    if (!wants_more(search) && search->context_owed == 0) {
        search->end = SEARCH_SATISFIED;
    } else {
        if (!was_binary && selection->first_nul < selection->length)
            search->nul_offset = search->offset + selection->first_nul;
        if (text_length < selection->length)
            search->end = take_binary(search, &cursor, selection, text_length);
    }
    utf8_sample_feed(&search->sample, block->text,
                     search->end == SEARCH_GOES_ON ? selection->length : cursor.at);
    if (search->end != SEARCH_GOES_ON) {
        search->offset += cursor.at;
        return;
    }

    if (selection->length < block->length)
        search->end = SEARCH_LINE_TOO_LONG;
    else if (config->before > 0 && !block->last)
        remember(search, &cursor, block->length);
    search->offset += selection->length;
    search->lines += selection->endings;
}
