#include "emtbgrep/output/printer.h"

#include "cli/exit.h"

/* Patterns that have no spans never get here, which leaves only memory to fail. */
static bool found(emtb_status status)
{
    if (status < 0)
        cli_fail_memory();
    return status == EMTB_OK;
}

static bool replay(struct printer *printer, emtb_span *match)
{
    *match = (emtb_span){printer->recorded->start, printer->recorded->end};
    printer->recorded++;
    printer->recorded_left--;
    return match->start <= match->end;
}

bool first_match(struct printer *printer, const struct line *line, emtb_span *match)
{
    const struct config *config = printer->config;
    if (line->selected == config->invert || !printer->query->has_spans)
        return false;
    if (printer->recorded_left > 0)
        return replay(printer, match);
    return found(
        emtb_find(printer->matcher, line->text, line_length(printer->query, line), 0, match));
}

bool next_match(struct printer *printer, emtb_span *match)
{
    if (printer->recorded_left > 0)
        return replay(printer, match);
    return found(emtb_find_next(printer->matcher, match));
}

/* Returns false, having recorded nothing, if the line's matches do not fit. */
static bool record_line(struct printer *finder, const struct line *line, match_record *record)
{
    size_t most = finder->config->format.block_size / sizeof *record->items;
    size_t before = record->count;
    emtb_span match;
    for (bool more = first_match(finder, line, &match); more && record->count < most;
         more = next_match(finder, &match))
        PUSH(*record, (struct recorded_match){(uint32_t)match.start, (uint32_t)match.end});
    if (record->count >= most) {
        record->count = before;
        return false;
    }
    PUSH(*record, (struct recorded_match){1, 0});
    return true;
}

void record_matches(struct selector *selector, const struct block *block,
                    const struct selection *selection, match_record *record)
{
    const struct config *config = selector->config;
    record->count = 0;
    if (config->report != REPORT_LINES || config->invert ||
        (!prints_spans(config) && config->colors.selected_match.length == 0))
        return;
    struct printer finder = {
        .query = selector->query, .config = config, .matcher = selector->matcher};
    for (size_t i = 0; i < selection->runs.count; i++) {
        const struct run *run = &selection->runs.items[i];
        for (size_t at = run->start, end; at < run->end; at = end) {
            end = line_after(config, block->text, at, run->end);
            const struct line line = {block->text + at, end - at, .selected = true};
            if (!record_line(&finder, &line, record))
                return;
        }
    }
}
