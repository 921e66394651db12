/* The file is cut into chunks of one block's size. A chunk's lines are those after the first line
 * ending in it, through the first line ending beyond it. Each thread reads and selects in its own
 * chunks, which is nearly all of the work; the search then takes them in order, as it would from a
 * reader. */
#include "emtbgrep/search/large_file.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/exit.h"
#include "emtbgrep/input/bus_error.h"
#include "emtbgrep/input/mapping.h"
#include "system/pages.h"

/* These bound the memory in use. */
#define MAX_THREADS ((size_t)16)
#define MAX_MAPPING_THREADS ((size_t)4) /* each may keep a huge page of its own mapped */
#define MAX_BUFFERS ((size_t)32)
#define MAX_BUFFERS_EACH ((size_t)4)
#define MAX_CHUNKS ((size_t)256)

/* How far beyond a chunk its last line is looked for, at first and at most. */
#define FIRST_OVERRUN ((size_t)1 << 10)
#define MAX_OVERRUN ((size_t)256 << 10)

struct chunk {
    off_t position;
    char *buffer;
    bool mapped;
    bool whole; /* otherwise the rest means nothing */
    struct block block;
    struct selection selection;
};

struct split {
    const struct query *query;
    const struct config *config;
    struct search *search;
    int fd;
    off_t origin;
    off_t size;
    off_t first_line;
    off_t next_position;
    struct mapping mapping;
    atomic_bool mapping_failed;
    enum nul_use nul_use;
    /* Then each chunk needs a buffer until it is committed; otherwise each thread needs one. */
    bool keep_text;
    char *buffers;
    size_t buffer_size;
    struct chunk *chunks;
    struct selector *lent; /* the printer shares its matcher, so only a lone thread takes it */
    struct selector selectors[MAX_THREADS];
};

static bool claim_chunk(void *context, size_t slot)
{
    struct split *split = context;
    split->chunks[slot].position = split->next_position;
    split->chunks[slot].mapped =
        !split->mapping_failed && mapping_advance(&split->mapping, split->next_position);
    split->next_position += (off_t)split->config->format.block_size;
    return split->next_position < split->size;
}

/* Reads until the chunk's last line is whole. Returns where that ends, or NULL. */
static const char *read_chunk(const struct split *split, const struct chunk *chunk)
{
    const struct text_format *format = &split->config->format;
    size_t length = 0;
    size_t searched = format->block_size;
    for (size_t overrun = FIRST_OVERRUN; overrun <= MAX_OVERRUN;) {
        size_t goal = format->block_size + overrun;
        ssize_t added = pread(split->fd, chunk->buffer + length, goal - length,
                              chunk->position + (off_t)length);
        if (added < 0 && errno == EINTR)
            continue;
        if (added <= 0)
            break;
        length += (size_t)added;
        if (length > searched) {
            char *ending = memchr(chunk->buffer + searched, format->line_end, length - searched);
            if (ending)
                return ending + 1;
            searched = length;
        }
        if (length == goal)
            overrun *= 4;
    }
    return NULL;
}

/* The chunk's lines, given its bytes and the end of its last line. */
static struct block lines_of(const struct split *split, const struct chunk *chunk, char *bytes,
                             const char *end)
{
    size_t length = (size_t)(end - bytes);
    size_t start = chunk->position <= split->first_line
                       ? (size_t)(split->first_line - chunk->position)
                       : line_end_of(split->config, bytes, 0, length);
    return (struct block){.text = bytes + start, .length = length - start};
}

static void select_read(const struct split *split, struct chunk *chunk, struct selector *selector)
{
    const char *end = read_chunk(split, chunk);
    if (!end)
        return;
    chunk->block = lines_of(split, chunk, chunk->buffer, end);
    select_block(selector, &chunk->block, split->nul_use, &chunk->selection);
    chunk->whole = true;
}

struct task {
    const struct split *split;
    struct chunk *chunk;
    struct selector *selector;
};

/* The selected lines are copied to where a read would have put them, so that nothing is printed
 * from memory that can still change or vanish. */
static void select_mapped(void *context)
{
    const struct task *task = context;
    const struct split *split = task->split;
    struct chunk *chunk = task->chunk;
    size_t size = split->config->format.block_size;
    size_t beyond = (size_t)(split->size - chunk->position) - size;
    char *bytes = split->mapping.bytes + chunk->position;
    const char *ending = memchr(bytes + size, '\n', beyond < MAX_OVERRUN ? beyond : MAX_OVERRUN);
    if (!ending)
        return;
    struct block block = lines_of(split, chunk, bytes, ending + 1);
    block.read_only = true;
    select_block(task->selector, &block, split->nul_use, &chunk->selection);
    if (chunk->selection.first_nul < block.length)
        return;

    chunk->block =
        (struct block){.text = chunk->buffer + (block.text - bytes), .length = block.length};
    selection_copy_text(&chunk->selection, block.text, chunk->block.text);
    /* What a file loses of its last page reads as zeros, without a signal. */
    chunk->whole = *(const volatile char *)ending == '\n';
}

static void select_chunk(void *context, size_t worker, size_t slot)
{
    struct split *split = context;
    struct chunk *chunk = &split->chunks[slot];
    chunk->buffer = split->buffers + (split->keep_text ? slot : worker) * split->buffer_size;
    struct selector *selector = split->lent ? split->lent : &split->selectors[worker];
    if (!selector->matcher)
        *selector = selector_new(split->query);

    chunk->whole = false;
    if (chunk->mapped &&
        !run_until_bus_error(select_mapped, &(struct task){split, chunk, selector})) {
        selector_free(selector);
        *selector = selector_new(split->query);
        if (split->lent)
            split->search->printer.matcher = selector->matcher;
    }
    if (chunk->mapped && !chunk->whole)
        split->mapping_failed = true;
    if (!chunk->whole)
        select_read(split, chunk, selector);
}

static bool commit_chunk(void *context, size_t slot)
{
    struct split *split = context;
    struct search *search = split->search;
    const struct chunk *chunk = &split->chunks[slot];
    /* Chunks fail to meet if the file is rewritten under them. */
    if (!chunk->whole || chunk->position + (chunk->block.text - chunk->buffer) !=
                             split->origin + (off_t)search->offset)
        return false;
    search_block(search, &chunk->block, &chunk->selection);
    if (split->config->line_buffered)
        output_flush(search->printer.output);
    return search->end == SEARCH_GOES_ON;
}

static void make_buffers(struct split *split, size_t count)
{
    size_t units = (split->config->format.block_size + MAX_OVERRUN) / READ_ALIGNMENT + 1;
    split->buffer_size = units * READ_ALIGNMENT;
    size_t size = count * split->buffer_size;
    bool huge = split->size - split->first_line >= BYTES_WORTH_A_HUGE_PAGE * (off_t)count;
    size_t alignment = huge ? HUGE_PAGE_SIZE : READ_ALIGNMENT;
    size += -size % alignment;
    split->buffers = cli_allocated(aligned_alloc(alignment, size));
    if (huge)
        advise_huge_pages(split->buffers, size);
}

static size_t chunks_for_each(const struct split *split, size_t threads)
{
    if (threads == 1)
        return 1;
    size_t chunks = (split->keep_text ? MAX_BUFFERS : MAX_CHUNKS) / threads;
    return split->keep_text && chunks > MAX_BUFFERS_EACH ? MAX_BUFFERS_EACH : chunks;
}

void search_large_file(struct search *search, struct selector *selector, int fd, off_t origin,
                       off_t size, size_t threads)
{
    static const struct pipeline_stages stages = {claim_chunk, select_chunk, commit_chunk};
    const struct config *config = search->printer.config;
    off_t first_line = origin + (off_t)search->offset;
    struct split split = {
        .query = search->printer.query,
        .config = config,
        .search = search,
        .lent = threads == 1 ? selector : NULL,
        .fd = fd,
        .origin = origin,
        .size = size,
        .nul_use = search_nul_use(search, false),
        .keep_text = !selects_only_count(search->printer.query) || search_needs_other_lines(search),
        .first_line = first_line,
        .next_position = first_line - first_line % (off_t)config->format.block_size,
    };
    if (threads <= MAX_MAPPING_THREADS && config->format.line_end == '\n' &&
        !search_needs_other_lines(search))
        split.mapping = mapping_open(fd, size);
    if (threads > MAX_THREADS)
        threads = MAX_THREADS;
    size_t chunks_each = chunks_for_each(&split, threads);
    split.chunks = cli_allocated(calloc(threads * chunks_each, sizeof *split.chunks));
    make_buffers(&split, split.keep_text ? threads * chunks_each : threads);
    struct pipeline *pipeline = pipeline_new(&stages, &split, threads, chunks_each);
    pipeline_widen(pipeline);
    pipeline_run(pipeline);

    mapping_close(&split.mapping);
    free(split.buffers);
    for (size_t i = 0; i < threads * chunks_each; i++)
        selection_free(&split.chunks[i].selection);
    free(split.chunks);
    for (size_t i = 0; i < threads; i++)
        if (split.selectors[i].matcher)
            selector_free(&split.selectors[i]);
}
