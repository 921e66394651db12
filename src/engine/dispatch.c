/* Decides which lines match, by handing each part of a text to the filter or a kernel. No byte goes
 * to any of them more than twice. */
#include "engine/matcher.h"

enum {
    /* Shorter texts are not worth setting a block up for. */
    MIN_STREAM_TEXT = 64,
    MIN_STREAM_TEXT_IF_WIDE = 12,
    MAX_GATHERED_LINES = 256
};

/* Each *_lines function reports the matching lines between two line starts. */

static bool test_line(emtb_matcher *matcher, const uint8_t *text, size_t length)
{
    const emtb_pattern *pattern = matcher->pattern;
    if (!pattern->selecting) {
        const struct trie_search search =
            trie_search_of(matcher, pattern->trie, text, length, false);
        struct trie_cursor cursor;
        emtb_span span;
        cursor.end = 0;
        return emtb_trie_find(&search, &cursor, 0, &span);
    }
    matcher->work += word_cost(pattern->selecting, length + 1);
    return pattern->kernels->word_test(pattern->selecting, &matcher->word, text, length, false);
}

static bool single_lines(emtb_matcher *matcher, struct scan *scan, size_t at, size_t to)
{
    while (at < to) {
        const size_t end = line_end(scan, at);
        if (test_line(matcher, scan->text + at,
                      content_end(matcher->pattern, scan, at, end) - at) &&
            !report_line(scan, end))
            return false;
        at = after_line(scan, end);
    }
    return true;
}

static bool suits_stream(const emtb_matcher *matcher, size_t length)
{
    const emtb_pattern *pattern = matcher->pattern;
    if (!pattern->stream || matcher->stream_in_use || length == 0)
        return false;
    return pattern->asked_kernel == EMTB_KERNEL_STREAM ||
           length >= (pattern->selecting->words == 1 ? MIN_STREAM_TEXT : MIN_STREAM_TEXT_IF_WIDE);
}

static bool kernel_lines(emtb_matcher *matcher, struct scan *scan, size_t at, size_t to)
{
    const emtb_pattern *pattern = matcher->pattern;
    /* Each time in a row that the stream kernel gives up at once, the word kernel takes more. */
    for (size_t share = BLOCK; suits_stream(matcher, to - at);) {
        size_t reached = at;
        matcher->stream_in_use = true;
        const enum scan_outcome outcome =
            pattern->kernels->stream_scan(pattern->stream, matcher->stream, scan, &reached, to);
        matcher->stream_in_use = false;
        if (outcome != SCAN_GAVE_UP)
            return outcome == SCAN_DONE;

        const size_t start = line_start(scan, at, reached);
        share = reached == at ? smaller(4 * share, to - at) : BLOCK;
        at = after_line(scan, line_end(scan, reached + smaller(share, to - reached) - 1));
        if (!single_lines(matcher, scan, start, at))
            return false;
    }
    return single_lines(matcher, scan, at, to);
}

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
    const bool go_on = kernel_lines(matcher, &gathering->scan, 0, gathering->scan.length);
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
               kernel_lines(matcher, origin, start, after_line(origin, end));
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

/* The trie is the pattern's own, or a screen for its automaton. */
static bool trie_lines(emtb_matcher *matcher, const struct trie *trie, struct scan *scan)
{
    const struct trie_search search =
        trie_search_of(matcher, trie, scan->text, scan->length, false);
    struct gathering gathering;
    struct trie_cursor cursor;
    emtb_span span;
    start_gathering(&gathering, scan);
    cursor.end = 0;
    for (size_t at = 0; emtb_trie_find(&search, &cursor, at, &span);) {
        const size_t end = line_end(scan, span.end);
        if (trie == matcher->pattern->screen
                ? !gather_line(matcher, &gathering, line_start(scan, at, span.start), end)
                : !report_line(scan, end))
            return false;
        at = after_line(scan, end);
    }
    return search_gathered(matcher, &gathering);
}

/* Runs the kernel from *at for the length of the filter's pause. */
static bool sit_out_pause(emtb_matcher *matcher, struct scan *scan, size_t *at)
{
    const size_t from = *at;
    const uint64_t work = emtb_matcher_work(matcher);
    *at = after_line(scan,
                     line_end(scan, from + smaller(matcher->account.pause, scan->length - from)));
    const bool go_on = kernel_lines(matcher, scan, from, *at);
    emtb_account_for_pause(&matcher->account, *at - from, emtb_matcher_work(matcher) - work);
    return go_on;
}

static bool filtered_lines(emtb_matcher *matcher, struct scan *scan)
{
    const struct filter *filter = matcher->pattern->filter;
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

bool emtb_scan_text(emtb_matcher *matcher, struct scan *scan)
{
    const emtb_pattern *pattern = matcher->pattern;
    const struct trie *trie = selecting_trie(pattern);
    if (trie && trie->filter)
        return trie_lines(matcher, trie, scan);
    return pattern->filter ? filtered_lines(matcher, scan)
                           : kernel_lines(matcher, scan, 0, scan->length);
}

bool emtb_test(emtb_matcher *matcher, const char *subject, size_t length)
{
    const emtb_pattern *pattern = matcher->pattern;
    const struct filter *filter = pattern->filter;
    struct scan scan = {bytes_of(subject), length, pattern->terminator, .is_subject = true};
    if (length >= BLOCK || (pattern->screen && length > 0)) {
        emtb_scan_text(matcher, &scan);
        return scan.count > 0;
    }
    if (filter) {
        const struct sighting sighting = pattern->kernels->find_needle(
            filter, smaller(filter->probes.enough + 1, filter->probes.count), scan.text, length, 0);
        matcher->work += sighting.misses + sighting.at / 16 + 1;
        if (sighting.at == length || (sighting.buckets && filter->exact))
            return sighting.buckets != 0;
    }
    if (!suits_stream(matcher, length))
        return test_line(matcher, scan.text, length);
    kernel_lines(matcher, &scan, 0, length);
    return scan.count > 0;
}

bool emtb_test_whole(emtb_matcher *matcher, const char *subject, size_t length)
{
    const emtb_pattern *pattern = matcher->pattern;
    if (pattern->trie) {
        const struct trie_search search =
            trie_search_of(matcher, pattern->trie, bytes_of(subject), length, true);
        return emtb_trie_match(&search, 0) == length;
    }
    matcher->work += word_cost(pattern->forward, length + 1);
    return pattern->kernels->word_test(pattern->forward, &matcher->word, bytes_of(subject), length,
                                       true);
}
