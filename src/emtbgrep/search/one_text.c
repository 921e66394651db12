#include "emtbgrep/search/one_text.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli/exit.h"
#include "emtbgrep/decompress/packing.h"
#include "emtbgrep/search/large_file.h"
#include "system/error_text.h"

#define MESSAGE_SIZE 256

struct text {
    const struct text_job *job;
    const struct config *config;
    struct reader *reader;
    struct search search;
    uint64_t next_split;
    const char *hint_at_miss;
    const char *hint; /* whatever is found */
};

/* ---- Searchers and outcomes ---- */

/* A hole is empty lines where NUL ends a line. Otherwise it lies within a line, which can lose it
 * if no match reads it and no output shows the difference. */
static bool may_skip_holes(struct searcher *searcher)
{
    const struct config *config = searcher->config;
    const struct text_format *format = &searcher->query->format;
    if (format->whole)
        return false;
    if (nul_ends_lines(format))
        return !selector_takes_empty_lines(&searcher->selector, &searcher->selection);
    return !query_has(searcher->query, EMTB_TRAIT_READS_NUL) && !searcher->query->counts_matches &&
           (config->report != REPORT_LINES ||
            (config->only_matching && !config->byte_offsets && !config->columns &&
             !config->replacement && !config->json));
}

struct searcher *searcher_new(const struct query *query)
{
    struct searcher *searcher = cli_allocated(malloc(sizeof *searcher));
    *searcher = (struct searcher){.query = query,
                                  .config = query->config,
                                  .reader = {.keeps_mark = query_has(query, EMTB_TRAIT_BOM)},
                                  .selector = selector_new(query)};
    searcher->skips_holes = may_skip_holes(searcher);
    return searcher;
}

void searcher_free(struct searcher *searcher)
{
    reader_free(&searcher->reader);
    selector_free(&searcher->selector);
    selection_free(&searcher->selection);
    free(searcher->path.items);
    free(searcher);
}

void outcome_add(struct outcome *sum, const struct outcome *part)
{
    sum->statistics.searches += part->statistics.searches;
    sum->statistics.searches_with_match += part->statistics.searches_with_match;
    sum->statistics.bytes_searched += part->statistics.bytes_searched;
    sum->statistics.bytes_printed += part->statistics.bytes_printed;
    sum->statistics.matched_lines += part->statistics.matched_lines;
    sum->statistics.matches += part->statistics.matches;
    sum->trouble |= part->trouble;
}

void text_fail(const struct text_job *job, const char *message)
{
    if (!job->searcher->config->no_messages)
        output_message(job->output, job->name, message);
    job->outcome->trouble = true;
}

void text_fail_to_read(const struct text_job *job, struct read_error *error)
{
    const struct text_format *format = &job->searcher->query->format;
    char buffer[MESSAGE_SIZE];
    const char *message = error->message;
    if (!message && error->number == EFBIG && format->whole) {
        (void)snprintf(
            buffer, sizeof buffer,
            "with --multiline, the text exceeds the limit of %zu bytes; see --line-limit",
            format->line_limit);
        message = buffer;
    }
    text_fail(job, message ? message : error_text(error->number, buffer, sizeof buffer));
    error->reported = true;
}

/* ---- Hints ---- */

/* As opposed to one of the many that a directory or an archive may hold. */
static bool is_named(const struct text_job *job)
{
    return job->is_operand && !job->is_member;
}

static const char *packing_hint(struct block head)
{
    enum packing packing = packing_of(head.text, head.length);
    return packing == PACKING_NONE || packing == PACKING_TAR
               ? NULL
               : "is compressed; --decompress searches what it holds";
}

static void examine_head(struct text *text, struct block head)
{
    const struct text_format *format = &text->reader->format;
    if (!text->config->hints || !is_named(text->job) || text->reader->decoding)
        return;
    text->hint_at_miss = packing_hint(head);
    if (!text->hint_at_miss && format->marks && format->line_end != '\0' && !text->reader->mark)
        text->hint_at_miss = utf16_hint(head.text, head.length);
}

static void examine_first_block(struct text *text, const struct block *block)
{
    if (text->config->hints && text->job->searcher->query->crlf &&
        block->text[block->length - 1] != '\n')
        text->hint = line_end_hint(block->text, block->length);
}

static void give_hint(const struct text *text)
{
    const struct search *search = &text->search;
    bool invert = text->config->invert;
    const char *hint = search->selected == 0 || invert ? text->hint_at_miss : NULL;
    if (!hint && search->nul_offset == NO_NUL)
        hint = text->hint ? text->hint : utf8_sample_hint(&search->sample, search->selected > 0);
    if (!hint || !text->config->hints || (search->end == SEARCH_SATISFIED && !invert))
        return;
    if (is_named(text->job))
        output_message(text->job->output, text->job->name, hint);
    else
        output_hint(text->job->output, text->job->name, hint);
}

/* ---- Searching ---- */

size_t spare_threads(const struct output *output)
{
    struct pipeline *pipeline = output->destination->pipeline;
    return pipeline_is_turn(pipeline, output->slot) ? pipeline_idle_workers(pipeline) : 0;
}

static void split_if_worthwhile(struct text *text)
{
    struct search *search = &text->search;
    struct reader *reader = text->reader;
    if (search->offset < text->next_split)
        return;
    size_t spare = spare_threads(text->job->output);
    /* Where other threads are busy, one of them may be free to help by the next block. */
    if (spare == 0 && pipeline_width(text->job->output->destination->pipeline) > 1)
        return;

    off_t origin = text->job->origin + (off_t)reader_mark_dropped(reader);
    off_t worthwhile = BLOCKS_WORTH_THREADS * (off_t)reader->format.block_size;
    struct stat status;
    /* A hole stops the threads as a long line does, unless it is lines to them. */
    if (fstat(reader->fd, &status) != 0 ||
        status.st_size - origin - (off_t)search->offset < worthwhile ||
        (reader->format.line_end == '\0' && may_have_holes(&status))) {
        text->next_split = UINT64_MAX;
        return;
    }
    search_large_file(search, &text->job->searcher->selector, reader->fd, origin, status.st_size,
                      spare + 1);
    reader_seek(reader, origin + (off_t)search->offset);
    /* Whatever stopped the threads may stop them again, so let ever more pass first. */
    text->next_split = search->offset + search->offset / 16 + (uint64_t)worthwhile;
}

/* Of a hole, the lines that may be context are still read. */
static bool read_block(struct text *text, struct block *block)
{
    struct search *search = &text->search;
    struct reader *reader = text->reader;
    size_t before = text->config->before;
    bool skips = text->job->searcher->skips_holes && !keeps_nuls_in_lines(&search->printer) &&
                 search->context_owed == 0 && before < WHOLE_HOLES;
    reader->hole_kept = skips ? before + 1 : WHOLE_HOLES;
    if (!reader_next(reader, block))
        return false;
    search->offset += reader->skipped;
    if (nul_ends_lines(&reader->format))
        search->lines += reader->skipped;
    return true;
}

static void search_blocks(struct text *text)
{
    const struct text_job *job = text->job;
    struct searcher *searcher = job->searcher;
    struct search *search = &text->search;
    struct block block;
    while (search->end == SEARCH_GOES_ON && read_block(text, &block)) {
        if (search->offset == 0)
            examine_first_block(text, &block);
        select_block(&searcher->selector, &block, search_nul_use(search, block.last),
                     &searcher->selection);
        search_block(search, &block, &searcher->selection);
        if (job->supply->may_wait || text->config->line_buffered)
            output_flush(job->output);
        if (!block.last && search->end == SEARCH_GOES_ON)
            split_if_worthwhile(text);
    }
    reader_close(text->reader);
    char message[SEARCH_FAILURE_SIZE];
    if (search_failure(search, message))
        text_fail(job, message);
    else if (search->end == SEARCH_GOES_ON && text->reader->error)
        text_fail_to_read(job, text->reader->error);
}

static struct printer printer_for(const struct text_job *job)
{
    const struct config *config = job->searcher->config;
    return (struct printer){
        .query = job->searcher->query,
        .config = config,
        .output = job->output,
        .matcher = job->searcher->selector.matcher,
        .name = job->name,
        .name_length = strlen(job->name),
        .mention = !is_named(job)  ? FILE_FOUND
                   : job->is_stdin ? FILE_STDIN
                                   : FILE_NAMED,
        .show_name = config->names == NAMES_ALWAYS ||
                     (config->names == NAMES_IN_DIRECTORIES && !is_named(job)),
        .number_width = job->number_width,
    };
}

struct text_end search_text(const struct text_job *job)
{
    struct reader *reader = &job->searcher->reader;
    const struct printer printer = printer_for(job);
    reader->format = job->searcher->query->format;
    reader->format.nul_is_binary &= !keeps_nuls_in_lines(&printer);
    struct block head = reader_open(reader, job->supply, job->fd);
    struct text text = {job, job->searcher->config, reader,
                        .next_split = reader->fd < 0 ? UINT64_MAX : 0};
    struct text_end end = {.mark_length = reader_mark_dropped(reader),
                           .encoding = reader->decoding ? reader->decoder.encoding : NULL};
    examine_head(&text, head);

    struct search *search = &text.search;
    search_start(search, &printer, head.length);
    search_blocks(&text);
    outcome_add(job->outcome, &(struct outcome){.statistics = search_report(search)});
    give_hint(&text);

    end.at_max_count = search->selected == text.config->max_count_given;
    end.early = search->end != SEARCH_GOES_ON && search->end != SEARCH_LINE_TOO_LONG &&
                search->end != SEARCH_OUT_OF_STEPS;
    end.selected_end = search->selected_end;
    search_free(search);
    return end;
}
