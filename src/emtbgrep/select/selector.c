#include "emtbgrep/select/selector.h"

#include "cli/exit.h"
#include "emtbgrep/select/by_matches.h"
#include "system/last_byte.h"

#define BYTES_WORTH_A_VISIT ((size_t)768)

/* A line that runs out of steps is reported by its number. */
static bool numbers_lines(const struct query *query)
{
    return query->config->line_numbers || query->backtracks;
}

bool selects_only_count(const struct query *query)
{
    const struct config *config = query->config;
    return config->report == REPORT_COUNT && config->max_count == UNLIMITED &&
           config->clauses.count == 0 && !query->crosses_lines;
}

static enum method choose_method(const struct query *query)
{
    const struct config *config = query->config;
    if (query->crosses_lines)
        return METHOD_ACROSS_LINES;
    if (selects_only_count(query))
        return query->counts_matches ? METHOD_COUNT_MATCHES : METHOD_COUNT_LINES;
    if (!wants_stored_matches(query) || config->clauses.count > 0)
        return METHOD_LINES;
    bool lines_matter = !config->only_matching || config->json || config->columns ||
                        query->backtracks || config->replacement ||
                        config->max_count != UNLIMITED || config->group_separator;
    return lines_matter ? METHOD_LINES_FROM_MATCHES : METHOD_MATCHES_ALONE;
}

struct selector selector_new(const struct query *query)
{
    const struct config *config = query->config;
    return (struct selector){.query = query,
                             .config = config,
                             .matcher = cli_allocated(emtb_matcher_new(query->pattern)),
                             .clauses = clauses_new(query),
                             .method = choose_method(query),
                             .visit_rejected = config->invert && config->max_count > 1};
}

void selector_free(struct selector *selector)
{
    emtb_matcher_free(selector->matcher);
    clauses_free(&selector->clauses);
}

/* ---- Where lines end ---- */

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

static bool check_for_nul(struct selector *selector, const struct block *block, bool ends_lines,
                          struct selection *selection)
{
    size_t start = block->one_line && ends_lines ? block->length - 1 : 0;
    char *nul = memchr(block->text + start, '\0', block->length - start);
    selector->saw_nul = nul;
    if (!nul)
        return false;
    selection->first_nul = (size_t)(nul - block->text);
    selection->text_length =
        selector->query->crosses_lines
            ? 0
            : line_start_of(selector->config, block->text, 0, selection->first_nul);
    if (ends_lines && !block->read_only)
        end_lines_at_nuls(nul, block->length - selection->first_nul);
    return true;
}

static size_t length_within_limit(const struct text_format *format, const struct block *block)
{
    for (size_t start = 0; block->length - start > format->line_limit;) {
        const char *ending =
            last_byte(block->text + start, format->line_end, format->line_limit + 1);
        if (!ending)
            return start;
        start = (size_t)(ending + 1 - block->text);
    }
    return block->length;
}

static size_t count_endings(const struct selector *selector, const struct block *block,
                            size_t start, size_t end)
{
    if (block->one_line && end - start > 1)
        start = end - 1;
    return emtb_count_endings(selector->query->pattern, block->text + start, end - start);
}

static void number_runs(const struct selector *selector, const struct block *block,
                        struct selection *selection)
{
    size_t at = 0;
    for (size_t i = 0; i < selection->runs.count; i++) {
        struct run *run = &selection->runs.items[i];
        run->lines_before = selection->endings += count_endings(selector, block, at, run->start);
        at = run->start;
    }
    if (!block->last || selection->out_of_steps)
        selection->endings += count_endings(selector, block, at, selection->length);
}

/* ---- Selecting by lines ---- */

struct visit {
    run_array *runs;
    size_t start; /* of the text being visited, in the block */
    bool first_only;
    size_t end;   /* of the last line visited */
    size_t bytes; /* in all lines visited */
};

/* Returns where the line starts. */
static size_t pass_line(struct visit *visit, const emtb_line *line)
{
    size_t start = visit->start + (size_t)line->offset;
    visit->end = start + line->length + line->ending;
    visit->bytes += line->length + line->ending;
    return start;
}

static bool visit_selected(void *context, const emtb_line *line)
{
    struct visit *visit = context;
    size_t start = pass_line(visit, line);
    add_lines(visit->runs, start, visit->end);
    return !visit->first_only;
}

static bool visit_rejected(void *context, const emtb_line *line)
{
    struct visit *visit = context;
    size_t gap = visit->end;
    size_t start = pass_line(visit, line);
    if (start > gap)
        add_lines(visit->runs, gap, start);
    return true;
}

/* The start is that of the text that the matcher was given. */
static void heed_status(const struct selector *selector, size_t start, struct selection *selection)
{
    uint64_t offset;
    if (!within_steps(emtb_matcher_status(selector->matcher, &offset)))
        selection_stop_at(selection, start + (size_t)offset);
}

/* Where most lines are selected, it is quicker to visit the others and take what lies between. */
static void find_runs(struct selector *selector, const char *text, size_t start,
                      struct selection *selection)
{
    const struct config *config = selector->config;
    size_t length = selection->length - start;
    if (length == 0)
        return;
    bool rejected = selector->visit_rejected;
    struct visit visit = {&selection->runs, start, .end = start,
                          .first_only = config->max_count == 1 && config->clauses.count == 0};
    if (emtb_visit_lines(selector->matcher, text + start, length,
                         config->invert != rejected ? EMTB_LINES_INVERTED : 0U,
                         rejected ? visit_rejected : visit_selected, &visit) < 0)
        heed_status(selector, start, selection);
    if (rejected && selection->length > visit.end)
        add_lines(&selection->runs, visit.end, selection->length);
    if (!visit.first_only && visit.bytes > length / 3 * 2)
        selector->visit_rejected = !rejected;
}

static void select_by_lines(struct selector *selector, const char *text,
                            struct selection *selection)
{
    find_runs(selector, text, 0, selection);
    if (selector->config->clauses.count == 0)
        return;
    clauses_apply(&selector->clauses, text, selection);
    bool storing = wants_stored_matches(selector->query);
    for (size_t i = 0; i < selection->runs.count && storing; i++) {
        const struct run *run = &selection->runs.items[i];
        storing = store_matches(selector, text, run->start, run->end, selection);
    }
}

/* ---- A block ---- */

static void empty_selection(struct selection *selection, size_t length)
{
    selection->length = length;
    selection->endings = selection->count = selection->across = selection->runs.count = 0;
    selection->matches.count = selection->matches_end = 0;
    selection->out_of_steps = selection->matches_alone = false;
}

/* Binary text starts with a line. The printer numbers matches by reading all the text, which pays
 * only where they are many. */
static bool may_leave_out_lines(const struct selector *selector, const struct block *block,
                                const struct selection *selection)
{
    return selector->method == METHOD_MATCHES_ALONE && selection->first_nul == block->length &&
           (!selector->config->line_numbers || has_dense_matches(selection));
}

/* Returns false if it is known that nothing is selected. */
static bool select_lines(struct selector *selector, const struct block *block,
                         struct selection *selection)
{
    const struct config *config = selector->config;
    const char *text = block->text;
    empty_selection(selection, length_within_limit(&config->format, block));
    switch (selector->method) {
    case METHOD_COUNT_LINES:
        selection->count = emtb_count_lines(selector->matcher, text, selection->length,
                                            config->invert ? EMTB_LINES_INVERTED : 0U);
        heed_status(selector, 0, selection);
        break;
    case METHOD_COUNT_MATCHES:
        count_matches(selector, text, selection);
        break;
    case METHOD_LINES:
        select_by_lines(selector, text, selection);
        break;
    case METHOD_LINES_FROM_MATCHES:
    case METHOD_MATCHES_ALONE:
        (void)store_matches(selector, text, 0, selection->length, selection);
        selection->matches_alone = may_leave_out_lines(selector, block, selection);
        if (selection->matches_alone)
            break;
        select_stored(selector, text, selection);
        find_runs(selector, text, selection->matches_end, selection);
        break;
    case METHOD_ACROSS_LINES:
        select_across_lines(selector, text, selection);
        break;
    }
    if (numbers_lines(selector->query))
        number_runs(selector, block, selection);
    return selection->count > 0 || selection->runs.count > 0 ||
           (selection->matches_alone &&
            (selection->matches.count > 0 || selection->matches_end < selection->length));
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
    if (selector->method != METHOD_COUNT_LINES || selector->config->binary_files == BINARY_SKIP ||
        selector->last_count > tally.most / 2)
        return false;
    emtb_status status =
        emtb_visit_lines(selector->matcher, block->text, block->length, 0, tally_line, &tally);
    if (status != EMTB_OK && status != EMTB_NO_MATCH)
        return false;
    empty_selection(selection, block->length);
    selector->last_count = selection->count = tally.count;
    return true;
}

void select_block(struct selector *selector, const struct block *block, enum nul_use nul_use,
                  struct selection *selection)
{
    const struct text_format *format = &selector->config->format;
    selection->first_nul = selection->text_length = block->length;
    selection->one_line = block->one_line;
    /* A NUL is unlikely, and the search hides the wait for memory better than memchr does. */
    bool check_first = selector->saw_nul || block->one_line || block->length > format->line_limit ||
                       selector->query->crosses_lines || selector->query->backtracks;
    if (format->nul_is_binary && check_first)
        (void)check_for_nul(selector, block, nul_use != NUL_IS_ONLY_NOTED, selection);
    else if (format->nul_is_binary && nul_use == NUL_ENDS_SELECTED_LINES &&
             count_few_lines(selector, block, selection))
        return;
    bool any = select_lines(selector, block, selection);
    selector->last_count = selection->count;
    if (format->nul_is_binary && !check_first && (any || nul_use != NUL_ENDS_SELECTED_LINES) &&
        check_for_nul(selector, block, nul_use != NUL_IS_ONLY_NOTED, selection))
        (void)select_lines(selector, block, selection);
    if (selection->text_length > selection->length)
        selection->text_length = selection->length;
}

bool selector_takes_empty_lines(struct selector *selector, struct selection *selection)
{
    char line_end = selector->config->format.line_end;
    selection->first_nul = 1;
    selection->one_line = true;
    return select_lines(selector, &(struct block){&line_end, 1, .last = true}, selection);
}
