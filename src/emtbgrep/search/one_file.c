#include "emtbgrep/search/one_file.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "emtbgrep/decompress/unpack.h"
#include "emtbgrep/input/encoded_offset.h"
#include "system/disk.h"

/* The size of a text that is not a regular file's, for all that is known. */
#define ANY_SIZE ((uint64_t)INT64_MAX)

struct file {
    const struct config *config;
    struct text_job job; /* for the file as it is */
    enum file_kind kind;
    int fd;
    struct text_end end; /* of its last text */
};

static void fail(const struct file *file, int error)
{
    text_fail_to_read(&file->job, &(struct read_error){.number = error});
}

/* ---- Opening ---- */

static const char *name_of(struct searcher *searcher, const struct directory *directory,
                           const struct entry *entry)
{
    const struct config *config = searcher->config;
    if (entry->kind == ENTRY_STDIN)
        return name_of_stdin(config);
    return directory ? entry_path(directory, entry->name, &searcher->path) : entry->name;
}

static int open_file(struct file *file, const struct directory *directory, const char *name)
{
    if (file->job.is_stdin)
        return STDIN_FILENO;
    if (!directory)
        return open_entry(NULL, name, 0);
    /* These flags guard against a file that has been replaced since it was listed. */
    int flags = (file->kind == FILE_AT_HAND ? O_NONBLOCK : 0) |
                (file->config->scope.follow_links ? 0 : O_NOFOLLOW);
    int fd = directory->is_on_disk && file->kind == FILE_AT_HAND
                 ? open_on_disk(directory->fd, name, flags | O_RDONLY | O_NOCTTY)
                 : -1;
    if (fd < 0)
        return open_entry(directory, name, flags);
    file->kind = FILE_ON_DISK;
    return fd;
}

/* With -T, numbers are as wide as the largest that the text could need. */
static size_t number_width(const struct config *config, uint64_t size)
{
    if (!config->initial_tab)
        return 0;
    size_t width = 1;
    for (uint64_t largest = size + config->line_numbers; largest /= 10;)
        width++;
    return width;
}

/* Does all that needs the file's status, which most searches can spare. */
static bool inspect(struct file *file)
{
    const struct config *config = file->config;
    if (!file->job.is_stdin && !config->guard_output && !config->initial_tab)
        return true;
    struct stat status;
    if (fstat(file->fd, &status) != 0) {
        fail(file, errno);
        return false;
    }
    if (config->guard_output && status.st_ino == config->output_inode &&
        status.st_dev == config->output_device) {
        text_fail(&file->job, "input file is also the output");
        return false;
    }
    bool is_regular = S_ISREG(status.st_mode);
    file->job.number_width = number_width(config, is_regular ? (uint64_t)status.st_size : ANY_SIZE);
    if (file->job.is_stdin && is_regular) {
        file->kind = status.st_size == 0 ? FILE_THAT_MAY_WAIT : FILE_AT_HAND;
        file->job.origin = lseek(file->fd, 0, SEEK_CUR);
    }
    return true;
}

/* ---- Packed files ---- */

static bool search_unpacked(void *context, const char *name, bool is_member, struct supply *text)
{
    struct file *file = context;
    struct text_job job = file->job;
    job.name = name;
    job.is_member = is_member;
    job.number_width = number_width(file->config, ANY_SIZE);
    job.supply = text;
    job.fd = -1;
    file->end = search_text(&job);
    return !file->config->exit_on_match || job.outcome->statistics.searches_with_match == 0;
}

static void fail_to_unpack(void *context, const char *name, struct read_error *error)
{
    struct text_job job = ((const struct file *)context)->job;
    job.name = name;
    text_fail_to_read(&job, error);
}

static bool has_spare_thread(void *context)
{
    return spare_threads(((const struct file *)context)->job.output) > 0;
}

static void search_packed(struct file *file, struct file_supply *supply, enum packing packing)
{
    size_t block_size = file->config->format.block_size;
    const struct unpack_visitor visitor = {
        search_unpacked,
        fail_to_unpack,
        file,
        {block_size, BLOCKS_WORTH_THREADS * block_size, has_spare_thread, file}};
    unpack(supply, packing, file->job.name, &visitor);
    /* No place in the file is just after a line. */
    file->job.origin = -1;
}

/* ---- Leaving standard input ---- */

static void seek_after_selected(const struct file *file)
{
    off_t start = file->job.origin + (off_t)file->end.mark_length;
    uint64_t offset = file->end.selected_end;
    if (file->end.encoding && lseek(file->fd, start, SEEK_SET) == start) {
        struct file_supply again;
        file_supply_open(&again, file->fd, FILE_AT_HAND);
        offset = encoded_offset(&again.supply, file->end.encoding, offset);
        supply_free(&again.supply);
    }
    (void)lseek(file->fd, start + (off_t)offset, SEEK_SET);
}

static void discard_the_rest(int fd)
{
    struct file_supply rest;
    file_supply_open(&rest, fd, FILE_THAT_MAY_WAIT);
    char discarded[16 << 10];
    while (supply_read(&rest.supply, discarded, sizeof discarded) > 0)
        continue;
}

/* Leaves standard input just after the line that satisfied -m, for the next command to go on from.
 * Otherwise it is used up, so that a search that ends early does not kill the writer of a pipe. */
static void leave_stdin(const struct file *file, bool used_up)
{
    const struct config *config = file->config;
    if (config->exit_on_match || config->report == REPORT_FILES_WITH ||
        config->report == REPORT_FILES_WITHOUT)
        return;
    output_flush(file->job.output);
    if (file->end.at_max_count) {
        if (file->job.origin >= 0)
            seek_after_selected(file);
    } else if (file->end.early && !used_up && lseek(file->fd, 0, SEEK_END) < 0) {
        discard_the_rest(file->fd);
    }
}

/* ---- The whole ---- */

static void search_open_file(struct file *file)
{
    if (!inspect(file))
        return;
    struct file_supply supply;
    file_supply_open(&supply, file->fd, file->kind);
    enum packing packing =
        file->config->format.decompress ? packing_of_supply(&supply.supply) : PACKING_NONE;
    if (packing == PACKING_NONE) {
        struct text_job job = file->job;
        job.supply = &supply.supply;
        job.fd = job.origin >= 0 && !supply.supply.may_wait ? file->fd : -1;
        file->end = search_text(&job);
    } else {
        search_packed(file, &supply, packing);
    }
    if (file->job.is_stdin)
        leave_stdin(file, packing == PACKING_NONE && supply.supply.ended);
    supply_free(&supply.supply);
}

struct outcome search_file(struct searcher *searcher, const struct directory *directory,
                           const struct entry *entry, struct output *output,
                           struct closing *closing)
{
    struct outcome outcome = {0};
    struct file file = {
        .config = searcher->config,
        .job = {searcher, output, &outcome, name_of(searcher, directory, entry),
                .is_operand = !directory, .is_stdin = entry->kind == ENTRY_STDIN,
                .origin = entry->kind == ENTRY_FILE ? 0 : -1},
        .kind = entry->kind == ENTRY_STDIN || entry->kind == ENTRY_MAY_WAIT ? FILE_THAT_MAY_WAIT
                                                                            : FILE_AT_HAND,
    };
    /* Reading a pipe uses it up and may take for ever, so all before it must be done and out. */
    if (file.kind == FILE_THAT_MAY_WAIT) {
        pipeline_await_turn(output->destination->pipeline, output->slot);
        output_flush(output);
    }
    if (entry->kind == ENTRY_WARNING) {
        if (!file.config->no_messages)
            output_message(output, file.job.name, entry->warning);
    } else if (entry->kind == ENTRY_ERROR) {
        fail(&file, entry->error);
    } else if ((file.fd = open_file(&file, directory, entry->name)) < 0) {
        fail(&file, errno);
    } else {
        search_open_file(&file);
        if (directory && file.kind != FILE_THAT_MAY_WAIT)
            close_soon(closing, file.fd);
        else if (!file.job.is_stdin)
            (void)close(file.fd);
    }
    return outcome;
}
