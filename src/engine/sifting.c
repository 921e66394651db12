#include "engine/sifting.h"

#include "engine/dispatch.h"

enum {
    MAX_GATHERED_LINES = 256,
    MAX_GATHERED = BLOCK - 1, /* bytes; the place after them is in the block too */
    SHORT_LINE = 96,
    SHORT_LEAD = 24
};

/* Lines that a filter let through, side by side, so that the kernel works on whole blocks. */
struct gathering {
    struct scan scan; /* first, so that a report can find the rest */
    struct scan *origin;
    size_t count;
    size_t reported;
    uint16_t ends[MAX_GATHERED_LINES];
    size_t original_ends[MAX_GATHERED_LINES];
    uint8_t text[MAX_GATHERED + SHORT_LINE];
};

static bool report_gathered(struct scan *scan, size_t end)
{
    struct gathering *gathering = (struct gathering *)scan;
    while (gathering->ends[gathering->reported] < end)
        gathering->reported++;
    return report_line(gathering->origin, gathering->original_ends[gathering->reported]);
}

static void start_gathering(struct gathering *gathering, struct scan *origin)
{
    gathering->scan =
        (struct scan){gathering->text, 0, origin->terminator, .report = report_gathered};
    gathering->origin = origin;
    gathering->count = gathering->reported = 0;
}

static bool search_gathered(emtb_matcher *matcher, struct gathering *gathering)
{
    const bool go_on = emtb_kernel_lines(matcher, &gathering->scan, 0, gathering->scan.length);
    gathering->scan.length = gathering->count = gathering->reported = 0;
    return go_on;
}

static bool gather_line(emtb_matcher *matcher, struct gathering *gathering, size_t start,
                        size_t end)
{
    struct scan *origin = gathering->origin;
    const size_t size = end + 1 - start;
    if (size > MAX_GATHERED / 2 || end == origin->length)
        return search_gathered(matcher, gathering) &&
               emtb_kernel_lines(matcher, origin, start, after_line(origin, end));
    if ((size > MAX_GATHERED - gathering->scan.length || gathering->count == MAX_GATHERED_LINES) &&
        !search_gathered(matcher, gathering))
        return false;
    /* A copy of a fixed size has no branch to mispredict. */
    if (size <= SHORT_LINE && origin->length - start >= SHORT_LINE)
        memcpy(gathering->text + gathering->scan.length, origin->text + start, SHORT_LINE);
    else
        memcpy(gathering->text + gathering->scan.length, origin->text + start, size - 1);
    gathering->scan.length += size;
    gathering->text[gathering->scan.length - 1] = origin->terminator;
    gathering->ends[gathering->count] = (uint16_t)(gathering->scan.length - 1);
    gathering->original_ends[gathering->count++] = end;
    return true;
}

/* Runs the kernel from *at for the length of the filter's pause. */
static bool sit_out_pause(emtb_matcher *matcher, struct filter_account *account, struct scan *scan,
                          size_t *at)
{
    const size_t from = *at;
    const uint64_t work = emtb_matcher_work(matcher);
    *at = after_line(scan, line_end(scan, from + smaller(account->pause, scan->length - from)));
    const bool go_on = emtb_kernel_lines(matcher, scan, from, *at);
    matcher->filters.passed += *at - from;
    emtb_account_for_pause(account, *at - from, emtb_matcher_work(matcher) - work);
    return go_on;
}

/* The line of the first needle from floor on. A match starts shortly before its needle, so the line
 * may be cut a character before that, and the cut makes no false match. */
static emtb_span part_to_search(const emtb_pattern *pattern, const struct needle_filter *filter,
                                const struct scan *scan, size_t floor, size_t needle)
{
    const size_t before = filter->lead.lengths.most + MAX_UTF8_LENGTH;
    if (!filter->exact &&
        (before > SHORT_LEAD || scan->is_subject || pattern->fidelity != SAME_MATCHES))
        return pattern->kernels->line_around(scan, floor, needle);
    return (emtb_span){needle - smaller(before, needle - floor),
                       pattern->kernels->line_around(scan, needle, needle).end};
}

bool emtb_sift_by_needles(emtb_matcher *matcher, struct scan *scan)
{
    const emtb_pattern *pattern = matcher->pattern;
    struct filter_account *account = matcher->filters.leader;
    struct gathering gathering;
    start_gathering(&gathering, scan);

    /* The lines before floor are dealt with, and no needle begins between there and at. */
    for (size_t floor = 0, at = 0; at < scan->length;) {
        if (at - floor <= BLOCK && takes_turns(matcher)) {
            account = matcher->filters.leader;
            at = floor;
        }
        const struct needle_filter *filter = account->filter;
        if (!pattern->stream)
            account->block_cost = (int64_t)word_cost(pattern->selecting, BLOCK);
        if (account->pause > 0) {
            at = line_start(scan, floor, at);
            if (!search_gathered(matcher, &gathering) ||
                !sit_out_pause(matcher, account, scan, &at))
                return false;
            floor = at;
            continue;
        }
        struct sightings sightings;
        struct yield yield = {0};
        list_by(pattern, account, scan, at, &sightings);
        for (size_t s = 0; s < sightings.count; s++) {
            const size_t needle = sightings.base + sightings.offsets[s];
            if (needle < floor)
                continue;
            const emtb_span line = part_to_search(pattern, filter, scan, floor, needle);
            if (filter->exact ? !report_line(scan, line.end)
                              : !gather_line(matcher, &gathering, line.start, line.end))
                return false;
            floor = after_line(scan, line.end);
            yield.lines++;
            yield.handed_on += filter->exact ? 0 : floor - line.start;
        }
        yield.passed = larger(floor, sightings.end) - at;
        at += yield.passed;
        matcher->filters.passed += yield.passed;
        matcher->work += emtb_account_for_search(account, &sightings, yield);
    }
    return search_gathered(matcher, &gathering);
}

size_t emtb_needle_spans(emtb_matcher *matcher, const struct scan *text, size_t *at,
                         emtb_span spans[static SPAN_BATCH])
{
    const emtb_pattern *pattern = matcher->pattern;
    const struct needle_filter *filter = pattern->filter;
    struct filter_account *account = matcher->filters.leader;
    size_t count = 0;
    for (size_t next = *at; next < text->length; *at = next) {
        struct sightings sightings;
        const struct yield yield = {.passed = list_by(pattern, account, text, next, &sightings)};
        matcher->work += emtb_account_for_search(account, &sightings, yield);
        for (size_t s = 0; s < sightings.count && count < SPAN_BATCH; s++) {
            const size_t start = sightings.base + sightings.offsets[s];
            if (start < next)
                continue;
            *at = next = start + length_of_match(filter, sightings.buckets[s], pattern->first_wins);
            spans[count++] = (emtb_span){start, next};
        }
        if (count > 0)
            return count;
        next = sightings.end;
    }
    *at = text->length + 1;
    return 0;
}
