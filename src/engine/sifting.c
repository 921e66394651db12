#include "engine/sifting.h"

enum {
    MAX_GATHERED_LINES = 256
};

/* Lines that a filter let through, side by side, so that the kernel works on whole blocks. */
struct gathering {
    struct scan scan; /* first, so that a report can find the rest */
    struct scan *origin;
    size_t count;
    size_t reported;
    uint16_t ends[MAX_GATHERED_LINES];
    size_t original_ends[MAX_GATHERED_LINES];
    uint8_t text[BLOCK - 1];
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
    if (size > sizeof gathering->text / 2 || end == origin->length)
        return search_gathered(matcher, gathering) &&
               emtb_kernel_lines(matcher, origin, start, after_line(origin, end));
    if ((size > sizeof gathering->text - gathering->scan.length ||
         gathering->count == MAX_GATHERED_LINES) &&
        !search_gathered(matcher, gathering))
        return false;
    memcpy(gathering->text + gathering->scan.length, origin->text + start, size - 1);
    gathering->scan.length += size;
    gathering->text[gathering->scan.length - 1] = origin->terminator;
    gathering->ends[gathering->count] = (uint16_t)(gathering->scan.length - 1);
    gathering->original_ends[gathering->count++] = end;
    return true;
}

/* Runs the kernel from *at for the length of the filter's pause. */
static bool sit_out_pause(emtb_matcher *matcher, struct scan *scan, size_t *at)
{
    const size_t from = *at;
    const uint64_t work = emtb_matcher_work(matcher);
    *at = after_line(scan,
                     line_end(scan, from + smaller(matcher->account.pause, scan->length - from)));
    const bool go_on = emtb_kernel_lines(matcher, scan, from, *at);
    emtb_account_for_pause(&matcher->account, *at - from, emtb_matcher_work(matcher) - work);
    return go_on;
}

bool emtb_sift_by_needles(emtb_matcher *matcher, struct scan *scan)
{
    const struct needle_filter *filter = matcher->pattern->filter;
    struct filter_account *account = &matcher->account;
    struct gathering gathering;
    start_gathering(&gathering, scan);

    /* The lines before floor are dealt with, and no needle begins between there and at. */
    for (size_t floor = 0, at = 0; at < scan->length;) {
        if (account->pause > 0) {
            at = line_start(scan, floor, at);
            if (!search_gathered(matcher, &gathering) || !sit_out_pause(matcher, scan, &at))
                return false;
            floor = at;
            continue;
        }
        const size_t from = at;
        const struct sighting sighting = matcher->pattern->kernels->find_needle(
            filter, account->probe_count, scan->text, scan->length, at);
        size_t start = at = sighting.at;
        if (sighting.buckets) {
            const size_t end = line_end(scan, at);
            start = filter->exact ? end : line_start(scan, floor, at);
            if (filter->exact ? !report_line(scan, end)
                              : !gather_line(matcher, &gathering, start, end))
                return false;
            floor = at = after_line(scan, end);
        }
        matcher->work += emtb_account_for_search(account, filter, sighting, at - from, at - start);
    }
    return search_gathered(matcher, &gathering);
}
