#include "emtbgrep/search/one_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/exit.h"
#include "emtbgrep/output/plain.h"
#include "emtbgrep/search/large_file.h"

struct file {
    struct searcher *searcher;
    const struct config *config;
    struct output *output;
    const char *name;
    bool is_operand;
    bool is_stdin;
    bool may_wait;
    int fd;
    off_t origin; /* where the text starts in the file, or -1 if it cannot be sought */
    uint64_t next_split;
    const char *hint;
    struct search search;
    struct outcome outcome;
};

struct searcher *searcher_new(const struct query *query)
{
    const struct config *config = query->config;
    struct searcher *searcher = cli_allocated(malloc(sizeof *searcher));
    *searcher = (struct searcher){.query = query,
                                  .config = config,
                                  .reader.format = &config->format,
                                  .selector = selector_new(query)};
    return searcher;
}

void searcher_free(struct searcher *searcher)
{
    reader_free(&searcher->reader);
    selector_free(&searcher->selector);
    free(searcher->selection.runs.items);
    free(searcher->path.items);
    free(searcher);
}

static void warn_about(struct file *file, const char *message)
{
    if (!file->config->no_messages)
        output_message(file->output, file->name, message);
}

static void fail(struct file *file, const char *message)
{
    warn_about(file, message);
    file->outcome.trouble = true;
}

static void fail_with_error(struct file *file, int error)
{
    char message[128];
    fail(file, strerror_r(error, message, sizeof message));
}

/* ---- Opening ---- */

static const char *name_of(struct searcher *searcher, const struct directory *directory,
                           const struct entry *entry)
{
    const struct config *config = searcher->config;
    if (entry->kind == ENTRY_STDIN)
        return config->label ? config->label : config->json ? "<stdin>" : "(standard input)";
    if (!directory)
        return entry->name;
    searcher->path.count = 0;
    bytes_append(&searcher->path, directory->prefix, directory->prefix_length);
    bytes_append(&searcher->path, entry->name, strlen(entry->name) + 1);
    return searcher->path.items;
}

static int open_file(const struct file *file, const struct directory *directory, const char *name)
{
    if (file->is_stdin)
        return STDIN_FILENO;
    /* These flags guard against a file that has been replaced since it was listed. */
    return open_entry(directory, name,
                      (directory && !file->may_wait ? O_NONBLOCK : 0) |
                          (directory && !file->config->scope.follow_links ? O_NOFOLLOW : 0));
}

/* With -T, numbers are as wide as the largest that the file could need. */
static size_t number_width(const struct config *config, const struct stat *status)
{
    uint64_t largest =
        S_ISREG(status->st_mode) ? (uint64_t)status->st_size + config->line_numbers : INT64_MAX;
    size_t width = 1;
    while (largest /= 10)
        width++;
    return width;
}

/* Does all that needs the file's status, which most searches can spare. */
static bool inspect(struct file *file, struct printer *printer)
{
    const struct config *config = file->config;
    if (!file->is_stdin && !config->guard_output && !config->initial_tab)
        return true;
    struct stat status;
    if (fstat(file->fd, &status) != 0) {
        fail_with_error(file, errno);
        return false;
    }
    if (config->guard_output && status.st_ino == config->output_inode &&
        status.st_dev == config->output_device) {
        fail(file, "input file is also the output");
        return false;
    }
    if (config->initial_tab)
        printer->number_width = number_width(config, &status);
    if (file->is_stdin && S_ISREG(status.st_mode)) {
        file->may_wait = status.st_size == 0;
        file->origin = lseek(file->fd, 0, SEEK_CUR);
    }
    return true;
}

/* ---- Searching ---- */

/* Only the job whose turn it is takes on idle threads, as only it can print without waiting. */
static void split_if_worthwhile(struct file *file)
{
    const struct pipeline *pipeline = file->output->destination->pipeline;
    struct search *search = &file->search;
    if (search->offset < file->next_split || !pipeline_is_turn(pipeline, file->output->slot))
        return;
    size_t idle = pipeline_idle_workers(pipeline);
    /* Where other threads are busy, one of them may be free to help by the next block. */
    if (idle == 0 && file->config->threads > 1)
        return;

    off_t worthwhile = BLOCKS_WORTH_THREADS * (off_t)file->config->format.block_size;
    struct stat status;
    if (fstat(file->fd, &status) != 0 ||
        status.st_size - file->origin - (off_t)search->offset < worthwhile) {
        file->next_split = UINT64_MAX;
        return;
    }
    search_large_file(search, file->fd, file->origin, status.st_size, idle + 1);
    reader_seek(&file->searcher->reader, file->origin + (off_t)search->offset);
    /* Whatever stopped the threads may stop them again, so let ever more pass first. */
    file->next_split = search->offset + search->offset / 16 + (uint64_t)worthwhile;
}

static void search_blocks(struct file *file)
{
    struct searcher *searcher = file->searcher;
    struct search *search = &file->search;
    struct block block;
    while (search->end == SEARCH_GOES_ON && reader_next(&searcher->reader, &block)) {
        select_block(&searcher->selector, &block, search_needs_nul(search, block.last),
                     &searcher->selection);
        search_block(search, &block, &searcher->selection);
        if (file->may_wait || file->config->line_buffered)
            output_flush(file->output);
        if (!block.last && search->end == SEARCH_GOES_ON)
            split_if_worthwhile(file);
    }
    if (search->end == SEARCH_LINE_TOO_LONG) {
        char message[128];
        (void)snprintf(message, sizeof message,
                       "a line exceeds the limit of %zu bytes; see --line-limit",
                       file->config->format.line_limit);
        fail(file, message);
    } else if (search->end == SEARCH_GOES_ON && searcher->reader.error) {
        fail_with_error(file, searcher->reader.error);
    }
}

static void search_text(struct file *file, const struct printer *printer)
{
    const struct config *config = file->config;
    struct reader *reader = &file->searcher->reader;
    struct block head = reader_open(reader, file->fd, file->may_wait);
    if (reader->decoding)
        file->origin = -1;
    else if (reader->mark && file->origin >= 0)
        file->origin += (off_t)reader->mark->length;
    if (file->origin < 0 || file->may_wait)
        file->next_split = UINT64_MAX;
    if (file->is_operand && config->format.marks && !reader->decoding &&
        config->format.line_end != '\0')
        file->hint = utf16_hint(head.text, head.length);

    search_start(&file->search, printer, head.length);
    search_blocks(file);
    reader_close(reader);
}

/* Leaves standard input just after the line that satisfied -m, for the next command to go on from.
 * Otherwise it is used up, so that a search that ends early does not kill the writer of a pipe. */
static void leave_stdin(const struct file *file)
{
    const struct config *config = file->config;
    const struct search *search = &file->search;
    if (search->selected == config->max_count_given) {
        if (file->origin >= 0)
            (void)lseek(file->fd, file->origin + (off_t)search->selected_end, SEEK_SET);
    } else if (search->end != SEARCH_GOES_ON && search->end != SEARCH_LINE_TOO_LONG &&
               !file->searcher->reader.at_end && lseek(file->fd, 0, SEEK_END) < 0) {
        char discarded[16 << 10];
        while (read_some(file->fd, true, discarded, sizeof discarded) > 0)
            continue;
    }
}

/* ---- Reporting ---- */

static void hint_at_encoding(struct file *file)
{
    const struct search *search = &file->search;
    const char *hint = search->selected == 0 || file->config->invert ? file->hint : NULL;
    if (!hint && search->nul_offset == NO_NUL)
        hint = utf8_sample_hint(&search->sample, search->selected > 0);
    if (!hint || file->config->no_messages ||
        (search->end == SEARCH_SATISFIED && !file->config->invert))
        return;
    if (file->is_operand)
        output_message(file->output, file->name, hint);
    else
        output_hint(file->output, file->name, hint);
}

static void report(struct file *file)
{
    const struct config *config = file->config;
    struct search *search = &file->search;
    bool selected = search->selected > 0;
    file->outcome.statistics = (struct statistics){.searches = 1,
                                                   .searches_with_match = selected,
                                                   .bytes_searched = search->offset,
                                                   .matched_lines = search->selected};
    if (search->end == SEARCH_BINARY_MATCH) {
        /* As in GNU grep, the match counts as a group although it is not shown. */
        if (config->group_separator)
            output_skip_separator(file->output);
        output_message(file->output, file->name, "binary file matches");
    }
    if (config->report == REPORT_COUNT)
        plain_count(&search->printer, search->selected);
    else if (config->report == (selected ? REPORT_FILES_WITH : REPORT_FILES_WITHOUT))
        plain_name(&search->printer);
    else if (config->report == REPORT_LINES && config->json && (selected || search->printer.begun))
        json_end(&search->printer, search->nul_offset, &file->outcome.statistics);
    hint_at_encoding(file);
}

static void search_open_file(struct file *file)
{
    const struct config *config = file->config;
    struct printer printer = {
        .query = file->searcher->query,
        .config = config,
        .output = file->output,
        .matcher = file->searcher->selector.matcher,
        .name = file->name,
        .name_length = strlen(file->name),
        .show_name = config->names == NAMES_ALWAYS ||
                     (config->names == NAMES_IN_DIRECTORIES && !file->is_operand),
    };
    if (!inspect(file, &printer))
        return;
    search_text(file, &printer);
    report(file);
    if (file->is_stdin && !config->exit_on_match && config->report != REPORT_FILES_WITH &&
        config->report != REPORT_FILES_WITHOUT) {
        output_flush(file->output);
        leave_stdin(file);
    }
    search_free(&file->search);
}

struct outcome search_file(struct searcher *searcher, const struct directory *directory,
                           const struct entry *entry, struct output *output)
{
    struct file file = {
        .searcher = searcher,
        .config = searcher->config,
        .output = output,
        .name = name_of(searcher, directory, entry),
        .is_operand = !directory,
        .is_stdin = entry->kind == ENTRY_STDIN,
        .may_wait = entry->kind == ENTRY_STDIN || entry->kind == ENTRY_MAY_WAIT,
        .origin = entry->kind == ENTRY_FILE ? 0 : -1,
    };
    /* Reading a pipe uses it up and may take for ever, so all before it must be done and out. */
    if (file.may_wait) {
        pipeline_await_turn(output->destination->pipeline, output->slot);
        output_flush(output);
    }
    if (entry->kind == ENTRY_LOOP) {
        warn_about(&file, "warning: recursive directory loop");
    } else if (entry->kind == ENTRY_ERROR) {
        fail_with_error(&file, entry->error);
    } else if ((file.fd = open_file(&file, directory, entry->name)) < 0) {
        fail_with_error(&file, errno);
    } else {
        search_open_file(&file);
        if (!file.is_stdin)
            (void)close(file.fd);
    }
    return file.outcome;
}
