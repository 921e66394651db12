/* Decides which lines match, by handing each part of a text to the filter or a kernel. No byte goes
 * to any of them more than twice. */
#include "engine/matcher.h"

enum {
    /* Shorter texts are not worth setting a block up for. */
    MIN_STREAM_TEXT = 64,
    MIN_STREAM_TEXT_IF_WIDE = 12,

    /* In the stream kernel's units of work. */
    PROBE_COST = 75, /* for a block */
    MISS_COST = 40,
    SIGHTING_COST = 70,
    GUESSED_BLOCK_COST = 450,
    OPENING_BALANCE = 3000,
    MAX_BALANCE = 30000,

    MIN_PAUSE = 32 << 10,
    MAX_PAUSE = 4 << 20
};

/* Each *_lines function reports the matching lines between two line starts. */

static bool test_line(emtb_matcher *matcher, const uint8_t *text, size_t length)
{
    const emtb_pattern *pattern = matcher->pattern;
    if (pattern->trie) {
        const struct trie_search search = trie_search_of(matcher, text, length, false);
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
    while (suits_stream(matcher, to - at)) {
        size_t reached = at;
        matcher->stream_in_use = true;
        const enum scan_outcome outcome =
            pattern->kernels->stream_scan(pattern->stream, matcher->stream, scan, &reached, to);
        matcher->stream_in_use = false;
        if (outcome != SCAN_GAVE_UP)
            return outcome == SCAN_DONE;

        const size_t start = line_start(scan, at, reached);
        at = after_line(scan, line_end(scan, smaller(reached + BLOCK, to - 1)));
        if (!single_lines(matcher, scan, start, at))
            return false;
    }
    return single_lines(matcher, scan, at, to);
}

static bool trie_lines(emtb_matcher *matcher, struct scan *scan)
{
    const struct trie_search search = trie_search_of(matcher, scan->text, scan->length, false);
    struct trie_cursor cursor;
    emtb_span span;
    cursor.end = 0;
    for (size_t at = 0; emtb_trie_find(&search, &cursor, at, &span);) {
        const size_t end = line_end(scan, span.end);
        if (!report_line(scan, end))
            return false;
        at = after_line(scan, end);
    }
    return true;
}

static void open_account(struct filter_account *account, const struct filter *filter)
{
    *account = (struct filter_account){
        .balance = OPENING_BALANCE,
        .probe_count = smaller(filter->probes.enough, 3),
        .next_pause = MIN_PAUSE,
        .block_cost = GUESSED_BLOCK_COST,
    };
}

/* Credits the filter with the kernel's work that it saved, less its own. One that is in debt gets
 * another probe if it is mostly misled, and otherwise a pause. */
static void settle(struct filter_account *account, const struct filter *filter, size_t passed,
                   uint64_t spent)
{
    const int64_t saving =
        (int64_t)account->block_cost - (int64_t)(account->probe_count * PROBE_COST);
    account->balance += (int64_t)smaller(passed, MAX_PAUSE) * saving / BLOCK - (int64_t)spent;
    if (account->balance > MAX_BALANCE) {
        account->balance = MAX_BALANCE;
        account->next_pause = MIN_PAUSE;
    }
    if (account->balance >= 0)
        return;
    if (account->misses > 2 * account->sightings && account->probe_count < filter->probes.count &&
        saving > 2 * (int64_t)PROBE_COST) {
        account->probe_count++;
    } else {
        account->pause = account->next_pause;
        account->next_pause = smaller(2 * account->next_pause, MAX_PAUSE);
    }
    account->balance = OPENING_BALANCE;
    account->misses = account->sightings = 0;
}

/* Runs the kernel from *at for the length of the pause, and learns what it costs on this text. */
static bool sit_out_pause(emtb_matcher *matcher, struct scan *scan, size_t *at)
{
    struct filter_account *account = &matcher->account;
    const size_t from = *at;
    const uint64_t work = emtb_matcher_work(matcher);
    *at = after_line(scan, line_end(scan, from + smaller(account->pause, scan->length - from)));
    account->pause -= smaller(account->pause, *at - from);
    if (!kernel_lines(matcher, scan, from, *at))
        return false;
    if (*at - from >= 2 * (size_t)BLOCK)
        account->block_cost = (emtb_matcher_work(matcher) - work) / ((*at - from) / BLOCK);
    return true;
}

static bool filtered_lines(emtb_matcher *matcher, struct scan *scan)
{
    const struct filter *filter = matcher->pattern->filter;
    struct filter_account *account = &matcher->account;
    if (account->probe_count == 0)
        open_account(account, filter);

    /* The lines before floor are done, and no needle begins between there and at. */
    for (size_t floor = 0, at = 0; at < scan->length;) {
        if (account->pause > 0) {
            at = line_start(scan, floor, at);
            if (!sit_out_pause(matcher, scan, &at))
                return false;
            floor = at;
            continue;
        }
        const size_t from = at;
        const uint64_t work = emtb_matcher_work(matcher);
        const struct sighting sighting = matcher->pattern->kernels->find_needle(
            filter, account->probe_count, scan->text, scan->length, at);
        account->misses += sighting.misses;
        matcher->work += (uint64_t)sighting.misses * MISS_COST;
        at = sighting.at;
        if (sighting.buckets) {
            const size_t end = line_end(scan, at);
            if (filter->exact ? !report_line(scan, end)
                              : !kernel_lines(matcher, scan, line_start(scan, floor, at),
                                              after_line(scan, end)))
                return false;
            floor = at = after_line(scan, end);
            account->sightings++;
            matcher->work += SIGHTING_COST;
        }
        settle(account, filter, at - from, emtb_matcher_work(matcher) - work);
        matcher->work += (at - from) * account->probe_count * PROBE_COST / BLOCK;
    }
    return true;
}

bool emtb_scan_text(emtb_matcher *matcher, struct scan *scan)
{
    const emtb_pattern *pattern = matcher->pattern;
    if (pattern->trie && pattern->trie->filter)
        return trie_lines(matcher, scan);
    return pattern->filter ? filtered_lines(matcher, scan)
                           : kernel_lines(matcher, scan, 0, scan->length);
}

bool emtb_test(emtb_matcher *matcher, const char *subject, size_t length)
{
    const emtb_pattern *pattern = matcher->pattern;
    const struct filter *filter = pattern->filter;
    struct scan scan = {bytes_of(subject), length, pattern->terminator, .is_subject = true};
    if (length >= BLOCK) {
        emtb_scan_text(matcher, &scan);
        return scan.count > 0;
    }
    if (filter) {
        const struct sighting sighting = pattern->kernels->find_needle(
            filter, smaller(filter->probes.enough + 1, filter->probes.count), scan.text, length, 0);
        matcher->work += MISS_COST * (sighting.misses + 1ULL) + sighting.at / 16;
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
        const struct trie_search search = trie_search_of(matcher, bytes_of(subject), length, true);
        return emtb_trie_match(&search, 0) == length;
    }
    matcher->work += word_cost(pattern->forward, length + 1);
    return pattern->kernels->word_test(pattern->forward, &matcher->word, bytes_of(subject), length,
                                       true);
}
