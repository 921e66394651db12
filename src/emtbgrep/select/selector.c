#include "emtbgrep/select/selector.h"

#include <string.h>

#include "cli/exit.h"

#define BYTES_WORTH_A_VISIT ((size_t)2048)

struct selector selector_new(const struct query *query)
{
    const struct config *config = query->config;
    return (struct selector){query, config, cli_allocated(emtb_matcher_new(query->pattern)),
                             .visit_rejected = config->invert && config->max_count > 1};
}

void selector_free(struct selector *selector)
{
    emtb_matcher_free(selector->matcher);
}

static void end_lines_at_nuls(char *text, size_t length)
{
    typedef signed char vector __attribute__((vector_size(16)));
    size_t at = 0;
    for (vector bytes; length - at >= sizeof bytes; at += sizeof bytes) {
        memcpy(&bytes, text + at, sizeof bytes);
        bytes |= (bytes == 0) & '\n';
        memcpy(text + at, &bytes, sizeof bytes);
    }
    for (; at < length; at++)
        if (text[at] == '\0')
            text[at] = '\n';
}

static bool check_for_nul(struct selector *selector, const struct block *block,
                          struct selection *selection)
{
    char *nul = memchr(block->text, '\0', block->length);
    selector->saw_nul = nul;
    if (!nul)
        return false;
    selection->first_nul = (size_t)(nul - block->text);
    const char *ending = memrchr(block->text, '\n', selection->first_nul);
    selection->text_length = ending ? (size_t)(ending + 1 - block->text) : 0;
    if (!block->read_only)
        end_lines_at_nuls(nul, block->length - selection->first_nul);
    return true;
}

static size_t length_within_limit(const struct text_format *format, const struct block *block)
{
    for (size_t start = 0; block->length - start > format->line_limit;) {
        const char *ending = memrchr(block->text + start, format->line_end, format->line_limit + 1);
        if (!ending)
            return start;
        start = (size_t)(ending + 1 - block->text);
    }
    return block->length;
}

struct visit {
    struct selection *selection;
    bool first_only;
    size_t end;   /* of the last line visited */
    size_t lines; /* up to there, if they are numbered */
    size_t bytes; /* in all lines visited */
};

static void pass_line(struct visit *visit, const emtb_line *line)
{
    visit->end = (size_t)line->offset + line->length + line->ending;
    visit->lines = (size_t)line->number;
    visit->bytes += line->length + line->ending;
}

static bool visit_selected(void *context, const emtb_line *line)
{
    struct visit *visit = context;
    struct selection *selection = visit->selection;
    if (selection->runs.count == 0 || line->offset > visit->end)
        PUSH(selection->runs, (struct run){(size_t)line->offset, 0, (size_t)line->number - 1});
    pass_line(visit, line);
    selection->runs.items[selection->runs.count - 1].end = visit->end;
    return !visit->first_only;
}

static void select_gap(struct visit *visit, size_t end)
{
    if (end > visit->end)
        PUSH(visit->selection->runs, (struct run){visit->end, end, visit->lines});
}

static bool visit_rejected(void *context, const emtb_line *line)
{
    select_gap(context, (size_t)line->offset);
    pass_line(context, line);
    return true;
}

/* Where most lines are selected, it is quicker to visit the others and take what lies between. */
static void find_runs(struct selector *selector, const struct block *block,
                      struct selection *selection)
{
    const struct config *config = selector->config;
    bool rejected = selector->visit_rejected;
    unsigned flags = (config->invert != rejected ? EMTB_LINES_INVERTED : 0U) |
                     (config->line_numbers ? EMTB_LINES_NUMBERED : 0U);
    struct visit visit = {selection, .first_only = config->max_count == 1};
    (void)emtb_visit_lines(selector->matcher, block->text, selection->length, flags,
                           rejected ? visit_rejected : visit_selected, &visit);
    if (rejected)
        select_gap(&visit, selection->length);
    if (config->line_numbers && !block->last)
        selection->endings =
            visit.lines + emtb_count_endings(selector->query->pattern, block->text + visit.end,
                                             selection->length - visit.end);
    if (!visit.first_only && visit.bytes > selection->length / 3 * 2)
        selector->visit_rejected = !rejected;
}

/* Returns whether there are any. */
static bool select_lines(struct selector *selector, const struct block *block,
                         struct selection *selection)
{
    const struct config *config = selector->config;
    selection->endings = selection->count = selection->runs.count = 0;
    selection->length = length_within_limit(&config->format, block);
    if (only_counts(config))
        selection->count = emtb_count_lines(selector->matcher, block->text, selection->length,
                                            config->invert ? EMTB_LINES_INVERTED : 0U);
    else
        find_runs(selector, block, selection);
    return selection->count > 0 || selection->runs.count > 0;
}

struct tally {
    size_t count;
    size_t most;
};

static bool tally_line(void *context, const emtb_line *line)
{
    struct tally *tally = context;
    return ++tally->count <= tally->most && !memchr(line->text, '\0', line->length);
}

/* Without anchors a NUL can change a count only from within a selected line, so where those are few
 * the rest of the block need not be read again. Returns false if that does not settle the count. */
static bool count_few_lines(struct selector *selector, const struct block *block,
                            struct selection *selection)
{
    struct tally tally = {.most = block->length / BYTES_WORTH_A_VISIT};
    if (!only_counts(selector->config) || selector->config->binary_files == BINARY_SKIP ||
        selector->last_count > tally.most / 2 ||
        emtb_visit_lines(selector->matcher, block->text, block->length, 0, tally_line, &tally) ==
            EMTB_STOPPED)
        return false;
    selection->endings = selection->runs.count = 0;
    selection->length = block->length;
    selector->last_count = selection->count = tally.count;
    return true;
}

void select_block(struct selector *selector, const struct block *block, bool needs_nul,
                  struct selection *selection)
{
    const struct text_format *format = &selector->config->format;
    selection->first_nul = selection->text_length = block->length;
    bool check_first = needs_nul || selector->saw_nul || block->length > format->line_limit;
    if (format->nul_is_binary && check_first)
        (void)check_for_nul(selector, block, selection);
    else if (format->nul_is_binary && count_few_lines(selector, block, selection))
        return;
    bool any = select_lines(selector, block, selection);
    selector->last_count = selection->count;
    if (format->nul_is_binary && !check_first && any && check_for_nul(selector, block, selection))
        (void)select_lines(selector, block, selection);
    if (selection->text_length > selection->length)
        selection->text_length = selection->length;
}
