#include "emtbgrep/search/in_order.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli/characters.h"
#include "emtbgrep/output/matches_alone.h"
#include "emtbgrep/output/plain.h"

/* A place at the start of a line, in a block or in the history. */
struct cursor {
    const char *text;
    uint64_t text_offset; /* in the file */
    size_t at;
    uint64_t number;
    bool one_line; /* is all of the text */
};

void search_start(struct search *search, const struct printer *printer, size_t head_length)
{
    const struct config *config = printer->config;
    *search = (struct search){.printer = *printer,
                              .head_length = config->format.nul_is_binary ? head_length : 0,
                              .nul_offset = NO_NUL,
                              .printed_end = UINT64_MAX};
    if (config->utf8 && printer->query->non_ascii && config->hints)
        search->sample = UTF8_SAMPLE_START;
}

/* JSON can hold any bytes, so like ripgrep it shows those of a file that was asked for by name. */
static bool shows_binary(const struct printer *printer)
{
    const struct config *config = printer->config;
    return config->json && printer->mention != FILE_FOUND && config->binary_files == BINARY_REPORT;
}

bool keeps_nuls_in_lines(const struct printer *printer)
{
    return shows_binary(printer) && printer->mention == FILE_NAMED;
}

/* Otherwise all that NUL does is to end lines. */
static bool heeds_binary(const struct search *search)
{
    const struct config *config = search->printer.config;
    return (config->report == REPORT_LINES && !shows_binary(&search->printer)) ||
           config->binary_files == BINARY_SKIP;
}

bool search_needs_other_lines(const struct search *search)
{
    const struct config *config = search->printer.config;
    return config->before > 0 || config->after > 0 || search->sample.wanted > 0;
}

enum nul_use search_nul_use(const struct search *search, bool last)
{
    const struct query *query = search->printer.query;
    const struct config *config = query->config;
    if (query->crosses_lines || keeps_nuls_in_lines(&search->printer))
        return NUL_IS_ONLY_NOTED;
    bool all_matter = query->anchored || query->backtracks || config->invert || config->json ||
                      search->sample.wanted > 0 || search->sample.malformed > 0 ||
                      (heeds_binary(search) && (!last || search->selected > 0));
    return all_matter ? NUL_ENDS_LINES : NUL_ENDS_SELECTED_LINES;
}

void search_free(struct search *search)
{
    free(search->history.items);
    replacer_free(&search->printer.replacer);
}

/* ---- Stepping through lines ---- */

/* Moves *at back by up to wanted lines, but not before start. Returns how many. */
static size_t step_back(const struct config *config, const char *text, size_t start, size_t *at,
                        size_t wanted)
{
    size_t lines = 0;
    for (; *at > start && lines < wanted; lines++)
        *at = line_start_of(config, text, start, *at - 1);
    return lines;
}

static size_t end_of_line(const struct search *search, const struct cursor *cursor, size_t end)
{
    return cursor->one_line ? end
                            : line_end_of(search->printer.config, cursor->text, cursor->at, end);
}

/* With -o only matches are printed, and those are valid. */
static bool is_printable(const struct config *config, const char *text, size_t length)
{
    return !config->invalid_is_binary || config->only_matching || cli_is_utf8(text, length);
}

static void tally_matches(struct printer *printer, const struct line *line)
{
    emtb_span match;
    for (bool found = first_match(&printer->matches, line, &match); found;
         found = next_match(&printer->matches, &match))
        printer->match_count++;
}

/* Prints the line that runs from the cursor to end, and steps over it. Returns false if the line is
 * held back as binary. */
static bool print(struct search *search, struct cursor *cursor, size_t end, bool selected)
{
    struct printer *printer = &search->printer;
    const struct config *config = printer->config;
    const struct line line = {cursor->text + cursor->at, end - cursor->at,
                              cursor->text_offset + cursor->at, cursor->number++, selected};
    cursor->at = end;
    if (printer->query->counts_matches)
        tally_matches(printer, &line);
    if (config->report != REPORT_LINES || printer->matches.undecided)
        return true;
    if (config->group_separator && line.offset != search->printed_end)
        plain_group_separator(printer);
    if (!is_printable(config, line.text, line.size)) {
        search->held_back = true;
        return false;
    }
    search->printed_end = line.offset + line.size;
    if (config->json)
        json_line(printer, &line);
    else
        plain_line(printer, &line);
    return true;
}

/* ---- Context ---- */

/* The lines before a selected one. One that is held back does not part the group. */
static void print_context(struct search *search, struct cursor *cursor, size_t end)
{
    while (cursor->at < end) {
        (void)print(search, cursor, end_of_line(search, cursor, end), false);
        search->printed_end = cursor->text_offset + cursor->at;
    }
}

/* The lines after a selected one, but not beyond end. As in GNU grep, one that is held back is the
 * last. */
static void print_owed(struct search *search, struct cursor *cursor, size_t end)
{
    while (search->context_owed > 0 && cursor->at < end) {
        bool printed = print(search, cursor, end_of_line(search, cursor, end), false);
        search->context_owed = printed ? search->context_owed - 1 : 0;
    }
}

static void print_history(struct search *search, size_t wanted)
{
    const byte_array *history = &search->history;
    struct cursor cursor = {history->items, search->offset - history->count, history->count, 0,
                            false};
    size_t lines =
        step_back(search->printer.config, cursor.text, search->history_start, &cursor.at, wanted);
    cursor.number = search->lines + 1 - lines;
    print_context(search, &cursor, history->count);
}

/* Takes the cursor to the start of a run, printing the context on the way. */
static void approach(struct search *search, struct cursor *cursor, const struct run *run)
{
    const struct config *config = search->printer.config;
    print_owed(search, cursor, run->start);
    size_t start = run->start;
    size_t lines = step_back(config, cursor->text, cursor->at, &start, config->before);
    if (cursor->at == 0)
        print_history(search, config->before - lines);
    cursor->at = start;
    cursor->number = search->lines + run->lines_before + 1 - lines;
    print_context(search, cursor, run->start);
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
            line_end_of(config, history->items, search->history_start, history->count);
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
    return (max_count == UNLIMITED || search->selected < max_count) &&
           !search->printer.matches.undecided;
}

/* Whether the lines up to end can be printed as one, their number being of no account. */
static bool go_together(const struct search *search, const struct cursor *cursor, size_t end)
{
    const struct config *config = search->printer.config;
    return config->report == REPORT_LINES && config->max_count == UNLIMITED &&
           plain_is_verbatim(&search->printer) &&
           is_printable(config, cursor->text + cursor->at, end - cursor->at);
}

static void take_run(struct search *search, struct cursor *cursor, size_t end)
{
    bool together = go_together(search, cursor, end);
    bool printed = true;
    while (cursor->at < end && wants_more(search)) {
        printed = print(search, cursor, together ? end : end_of_line(search, cursor, end), true);
        search->selected++;
    }
    search->context_owed = printed ? search->printer.config->after : 0;
}

/* Matches may join any lines of the run, so the printer gets them at once. */
static void take_joined_run(struct search *search, struct cursor *cursor, size_t end)
{
    const struct query *query = search->printer.query;
    size_t lines =
        1 + emtb_count_endings(query->pattern, cursor->text + cursor->at, end - 1 - cursor->at);
    (void)print(search, cursor, end, true);
    cursor->number += lines - 1;
    search->joined += lines;
    search->context_owed = query->config->after;
}

/* Deals with the lines before end. */
static void take_lines(struct search *search, struct cursor *cursor,
                       const struct selection *selection, size_t end)
{
    bool joined = search->printer.query->crosses_lines && !search->printer.config->invert;
    for (size_t i = 0; i < selection->runs.count && wants_more(search); i++) {
        const struct run *run = &selection->runs.items[i];
        if (run->start >= end)
            break;
        approach(search, cursor, run);
        (joined ? take_joined_run : take_run)(search, cursor, run->end < end ? run->end : end);
        search->selected_end = cursor->text_offset + cursor->at;
    }
    print_owed(search, cursor, end);
    search->selected += search->joined > 0 ? selection->across : selection->count;
    search->printer.match_count += selection->count;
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
    if (selection->matches_alone && has_match_alone(&search->printer, selection)) {
        search->selected++;
        return SEARCH_BINARY_MATCH;
    }
    for (size_t i = 0; i < selection->runs.count; i++) {
        const struct run *run = &selection->runs.items[i];
        if (run->end > start) {
            cursor->at = run->start > start ? run->start : start;
            search->selected++;
            search->selected_end =
                search->offset + line_end_of(config, cursor->text, cursor->at, run->end);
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
    if (heeds_binary(search))
        text_length = was_binary ? 0 : selection->text_length;

    struct cursor cursor = {block->text, search->offset, 0, search->lines + 1, block->one_line};
    search->printer.matches = matches_in(search->printer.query, search->printer.matcher, block,
                                         search->offset, selection);
    if (selection->matches_alone && text_length > 0)
        search->selected += print_matches_alone(&search->printer, selection, cursor.number);
    else
        take_lines(search, &cursor, selection, text_length);
    if (search->printer.matches.undecided) {
        search->end = SEARCH_OUT_OF_STEPS;
        search->lines = search->printer.matches.undecided - 1;
    } else if (!wants_more(search) && search->context_owed == 0) {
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

    if (selection->out_of_steps)
        search->end = SEARCH_OUT_OF_STEPS;
    else if (selection->length < block->length)
        search->end = SEARCH_LINE_TOO_LONG;
    else if (config->before > 0 && !block->last)
        remember(search, &cursor, block->length);
    search->offset += selection->length;
    search->lines += selection->endings;
}

/* ---- The end ---- */

const char *search_failure(const struct search *search, char message[SEARCH_FAILURE_SIZE])
{
    const struct config *config = search->printer.config;
    if (search->end == SEARCH_LINE_TOO_LONG)
        (void)snprintf(message, SEARCH_FAILURE_SIZE,
                       "a line exceeds the limit of %zu bytes; see --line-limit",
                       config->format.line_limit);
    else if (search->end == SEARCH_OUT_OF_STEPS)
        (void)snprintf(message, SEARCH_FAILURE_SIZE,
                       "line %" PRIu64
                       " exceeds the limit of %zu backtracking steps a byte; see --step-limit",
                       search->lines + 1, config->step_limit);
    else
        return NULL;
    return message;
}

struct statistics search_report(struct search *search)
{
    struct printer *printer = &search->printer;
    const struct config *config = printer->config;
    bool selected = search->selected > 0;
    struct statistics statistics = {.searches = 1,
                                    .searches_with_match = selected,
                                    .bytes_searched = search->offset,
                                    .matched_lines =
                                        search->joined > 0 ? search->joined : search->selected,
                                    .matches = printer->match_count};
    /* As in GNU grep, the match counts as a group although it is not shown. */
    if (search->end == SEARCH_BINARY_MATCH && config->group_separator)
        output_skip_separator(printer->output);
    if (search->end == SEARCH_BINARY_MATCH ||
        (search->held_back && config->binary_files == BINARY_REPORT))
        output_message(printer->output, printer->name, "binary file matches");

    if (config->report == REPORT_COUNT && (selected || !config->count_matches))
        plain_count(printer,
                    printer->query->counts_matches ? printer->match_count : search->selected);
    else if (config->report == (selected ? REPORT_FILES_WITH : REPORT_FILES_WITHOUT) &&
             (selected || search->end != SEARCH_OUT_OF_STEPS))
        plain_name(printer);
    else if (config->report == REPORT_LINES && config->json && (selected || printer->begun))
        json_end(printer, search->nul_offset, &statistics);
    return statistics;
}
