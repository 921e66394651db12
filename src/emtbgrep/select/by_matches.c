#include "emtbgrep/select/by_matches.h"

/* No more is stored than one match for this many bytes of the block size. */
#define BYTES_PER_STORED_MATCH 4
/* A line this much longer than a block is left to the printer: its matches might not fit, and
 * would then be found twice. */
#define LONGEST_STORED_OVERRUN ((size_t)1 << 20)

bool wants_stored_matches(const struct query *query)
{
    const struct config *config = query->config;
    return config->report == REPORT_LINES && !config->invert && config->max_count > 1 &&
           query->has_spans && query->replacement.last_group == 0 &&
           (prints_spans(config) || config->colors.selected_match.length > 0);
}

static size_t most_stored(const struct config *config)
{
    return config->format.block_size / BYTES_PER_STORED_MATCH + 2;
}

/* The start of the line at which the matcher's last search ran out of steps. */
static size_t undecided_line(const struct selector *selector)
{
    uint64_t offset = 0;
    (void)emtb_matcher_status(selector->matcher, &offset);
    return (size_t)offset;
}

bool store_matches(const struct selector *selector, const char *text, size_t start, size_t end,
                   struct selection *selection)
{
    const struct config *config = selector->config;
    if (end - start > config->format.block_size + LONGEST_STORED_OVERRUN)
        return false;
    span_array *matches = &selection->matches;
    size_t most = most_stored(config);
    emtb_span match;
    emtb_status status = emtb_find_in_lines(selector->matcher, text + start, end - start, &match);
    for (; status == EMTB_OK && matches->count < most;
         status = emtb_find_next(selector->matcher, &match))
        PUSH(*matches, (emtb_span){start + match.start, start + match.end});
    if (status == EMTB_NO_MATCH) {
        selection->matches_end = end;
        return true;
    }
    selection->matches_end = within_steps(status)
                                 ? line_start_of(config, text, start, start + match.start)
                                 : start + undecided_line(selector);
    while (matches->count > 0 && matches->items[matches->count - 1].start >= selection->matches_end)
        matches->count--;
    return false;
}

/* Selects the lines that the match touches. Those before *done have been dealt with. */
static void select_lines_of(const struct config *config, const char *text, emtb_span match,
                            size_t *done, struct selection *selection)
{
    size_t last = match.end - (match.end > match.start);
    if (last < *done)
        return;
    size_t start = match.start > *done ? line_start_of(config, text, *done, match.start) : *done;
    *done = line_end_of(config, text, last, selection->length);
    if (*done > start)
        add_lines(&selection->runs, start, *done);
}

void select_stored(const struct selector *selector, const char *text, struct selection *selection)
{
    size_t done = 0;
    for (size_t i = 0; i < selection->matches.count; i++)
        select_lines_of(selector->config, text, selection->matches.items[i], &done, selection);
}

void count_matches(const struct selector *selector, const char *text, struct selection *selection)
{
    emtb_span match;
    emtb_status status = find_in_lines(selector->query, selector->matcher, text, selection->length,
                                       selection->one_line, &match);
    for (; status == EMTB_OK; status = emtb_find_next(selector->matcher, &match))
        selection->count++;
    if (!within_steps(status))
        selection_stop_at(selection, undecided_line(selector));
}

static void invert_runs(struct selection *selection)
{
    run_array *runs = &selection->runs;
    PUSH(*runs, (struct run){selection->length, selection->length, 0});
    size_t count = 0;
    for (size_t i = 0, start = 0; i < runs->count; i++) {
        struct run run = runs->items[i];
        if (run.start > start)
            runs->items[count++] = (struct run){start, run.start, 0};
        start = run.end;
    }
    runs->count = count;
}

void select_across_lines(const struct selector *selector, const char *text,
                         struct selection *selection)
{
    const struct config *config = selector->config;
    size_t wanted = config->invert ? UNLIMITED : config->max_count;
    size_t most = wants_stored_matches(selector->query) ? most_stored(config) : 0;
    size_t done = 0;
    emtb_span match;
    emtb_status status = emtb_find(selector->matcher, text, selection->length, 0, &match);
    for (; status == EMTB_OK; status = emtb_find_next(selector->matcher, &match)) {
        /* Beyond -m, the matches that lie in the last selected line are still shown. */
        if (selection->across == wanted && (match.start >= done || match.end > done))
            break;
        select_lines_of(config, text, match, &done, selection);
        selection->across += selection->across < wanted;
        if (selection->across == wanted && config->report != REPORT_LINES)
            return;
        if (selection->matches.count < most)
            PUSH(selection->matches, match);
    }
    if (!within_steps(status)) {
        size_t undecided = undecided_line(selector);
        selection_stop_at(selection, undecided > done ? undecided : done);
    }
    if (selection->matches.count < most)
        selection->matches_end = selection->length;
    if (config->invert)
        invert_runs(selection);
}
