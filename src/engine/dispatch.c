/* Decides which lines match, by handing each part of a text to the filter or a kernel. No byte goes
 * to any of them more than twice. */
#include "engine/sifting.h"

enum {
    /* Shorter texts are not worth setting a block up for. */
    MIN_STREAM_TEXT = 64,
    MIN_STREAM_TEXT_IF_WIDE = 12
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

bool emtb_kernel_lines(emtb_matcher *matcher, struct scan *scan, size_t at, size_t to)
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

bool emtb_scan_text(emtb_matcher *matcher, struct scan *scan)
{
    const emtb_pattern *pattern = matcher->pattern;
    const struct trie *trie = selecting_trie(pattern);
    if (trie && trie->filter)
        return emtb_sift_by_trie(matcher, trie, scan);
    return pattern->filter ? emtb_sift_by_needles(matcher, scan)
                           : emtb_kernel_lines(matcher, scan, 0, scan->length);
}

bool emtb_test(emtb_matcher *matcher, const char *subject, size_t length)
{
    const emtb_pattern *pattern = matcher->pattern;
    const struct needle_filter *filter = pattern->filter;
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
    emtb_kernel_lines(matcher, &scan, 0, length);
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
