/* Which text goes to which kernel, and why.
 *
 * - Needles come first: skipping text is cheaper than any kernel (sifting.c).
 * - The stream kernel takes whatever is long enough to pay for setting up a block.
 * - The DFA takes short subjects, and the lines whose loops make the stream kernel give up.
 * - The word kernel takes those when the DFA keeps needing new states. It never gives up.
 * - Where the automaton matches more than the pattern does, as with lookaround inside it or with a
 *   reference, it only offers starts, and a line is selected when the finder has a match in it.
 * - The trie takes lists of strings, and in a long list keys wake the rules that have them.
 *
 * No byte goes to any of them more than a bounded number of times. */
#include "engine/dispatch.h"

#include "engine/sifting.h"
#include "engine/spans/asking.h"
#include "engine/spans/glance.h"
#include "engine/spans/sprint.h"

enum {
    /* Shorter texts are not worth setting a block up for. */
    MIN_STREAM_TEXT = 192,
    MIN_STREAM_TEXT_WITHOUT_DFA = 64,
    MIN_STREAM_TEXT_IF_WIDE = 12,
    GLIMPSE = 48,
    MAX_GLIMPSE_GAIN = 32,
    CALL_STEPS = 6 /* what setting the backtracker up costs beyond the DFA */
};

static bool suits_dfa(const emtb_matcher *matcher)
{
    return matcher->pattern->tests_by_dfa && dfa_pays(matcher->dfa);
}

static bool test_line(emtb_matcher *matcher, struct subject line, size_t from)
{
    const emtb_pattern *pattern = matcher->pattern;
    bool matches = false;
    if (suits_dfa(matcher) &&
        emtb_dfa_test(matcher->dfa, pattern->shared, line, from, line.length, &matches))
        return matches;
    const uint64_t cost = word_cost(pattern->selecting, line.length + 1);
    matcher->work += cost;
    if (matcher->dfa)
        dfa_sit_out(matcher->dfa, cost);
    return pattern->kernels->word_test(pattern->selecting, &matcher->word, line.text, line.length,
                                       false);
}

/* Each *_lines function reports the matching lines between two line starts. */

static bool single_lines(emtb_matcher *matcher, struct scan *scan, size_t at, size_t to)
{
    while (at < to) {
        const size_t end = line_end(scan, at);
        const struct subject line = {scan->text + at,
                                     content_end(matcher->pattern->crlf, scan, at, end) - at};
        if (test_line(matcher, line, 0) && !report_line(scan, end))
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
    if (pattern->asked_kernel == EMTB_KERNEL_STREAM || length >= MIN_STREAM_TEXT)
        return true;
    return !suits_dfa(matcher) &&
           length >= (pattern->selecting->words == 1 ? MIN_STREAM_TEXT_WITHOUT_DFA
                                                     : MIN_STREAM_TEXT_IF_WIDE);
}

bool emtb_kernel_lines(emtb_matcher *matcher, struct scan *scan, size_t at, size_t to)
{
    const emtb_pattern *pattern = matcher->pattern;
    /* Each time in a row that the stream kernel gives up at once, the others take more. */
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

/* Gives the end of the next line that has a match. */
static emtb_status find_line(emtb_matcher *matcher, struct sprint *sprint, struct finder *finder,
                             size_t *end)
{
    emtb_span span;
    while (matcher->pattern->sprint_rate > 0 && sprint->at >= sprint->resumes) {
        if (sprint->at > finder->text.length)
            return EMTB_NO_MATCH;
        if (emtb_sprint(matcher, sprint, finder, &(struct batch){&span, .room = 1}) > 0) {
            *end = finder->text.is_subject ? finder->text.length : sprint->line.next - 1;
            return EMTB_OK;
        }
    }
    struct match match;
    const emtb_status status = emtb_next_match(matcher, finder, sprint->at, &match);
    *end = finder->inquiry.line.next - 1;
    return status;
}

/* A visitor may search with the same matcher, so the finder is this scan's own. */
static emtb_status scan_by_finder(emtb_matcher *matcher, struct scan *scan, size_t from)
{
    struct finder finder;
    struct sprint sprint;
    emtb_finder_init(&finder);
    begin_finding(&finder, matcher->pattern, (struct subject){scan->text, scan->length},
                  scan->is_subject);
    begin_sprint(&sprint, from);
    sprint.progress.subject_number = 0;
    emtb_status status = EMTB_OK;
    for (size_t end = 0; status == EMTB_OK && sprint.at <= scan->length; sprint.at = end + 1) {
        status = find_line(matcher, &sprint, &finder, &end);
        matcher->slots_hold_match = false;
        if (status == EMTB_OK && !report_line(scan, end))
            status = EMTB_STOPPED;
    }
    if (finder.is_ready)
        emtb_finder_free(&finder, matcher->pattern);
    return status == EMTB_NO_MATCH ? EMTB_OK : status;
}

static emtb_status scan_by_automaton(emtb_matcher *matcher, struct scan *scan)
{
    const emtb_pattern *pattern = matcher->pattern;
    if (!pattern->selecting)
        return scan_by_finder(matcher, scan, 0);
    bool finished = true;
    if (scan->is_subject && scan->length == 0)
        finished = !test_line(matcher, (struct subject){scan->text, 0}, 0) || report_line(scan, 0);
    else if (pattern->filter)
        finished = emtb_sift_by_needles(matcher, scan);
    else
        finished = emtb_kernel_lines(matcher, scan, 0, scan->length);
    return finished ? EMTB_OK : EMTB_STOPPED;
}

/* The lines of the trie and of the keyed rules, put in order among those of the automaton. */
struct merger {
    struct scan scan; /* the automaton's; first, so that a report can find the rest */
    struct scan *origin;
    emtb_matcher *matcher;
    size_t done; /* the start of the first line that is not settled */
    emtb_status status;
    emtb_status keyed_status; /* of the asking's line, unless that is before done */
    struct string_finder strings;
    struct asking asking;
};

/* The end of the next line that either has, or NO_END. */
static size_t next_string_line(struct merger *m)
{
    if (!m->matcher->pattern->trie_selects ||
        emtb_next_string(m->matcher, &m->strings, m->origin, m->done, PICK_ANY) == NO_END)
        return NO_END;
    return m->strings.match.span.end;
}

static size_t next_keyed_line(struct merger *m)
{
    const struct line *line = &m->asking.inquiry.line;
    if (m->keyed_status != EMTB_NO_MATCH && line->next <= m->done)
        m->keyed_status = emtb_ask_keyed(&m->asking, m->done);
    return m->keyed_status == EMTB_NO_MATCH ? NO_END : line->next - 1;
}

/* Reports their lines before the one that starts at limit. */
static emtb_status merge_up_to(struct merger *m, size_t limit)
{
    while (m->done < limit) {
        const size_t string = next_string_line(m);
        const size_t keyed = next_keyed_line(m);
        if (smaller(string, keyed) >= limit)
            break;
        if (keyed < string && m->keyed_status != EMTB_OK)
            return stop_at(m->matcher, m->asking.inquiry.line.start, m->keyed_status);
        const size_t end = keyed < string ? keyed : line_end(m->origin, string);
        m->done = end + 1;
        if (!report_line(m->origin, end))
            return EMTB_STOPPED;
    }
    return EMTB_OK;
}

static bool report_merged(struct scan *scan, size_t end)
{
    struct merger *m = (struct merger *)scan;
    m->status = merge_up_to(m, line_start(scan, m->done, end));
    m->done = end + 1;
    if (m->status == EMTB_OK && !report_line(m->origin, end))
        m->status = EMTB_STOPPED;
    return m->status == EMTB_OK;
}

static __attribute__((noinline)) emtb_status scan_by_several(emtb_matcher *matcher,
                                                             struct scan *scan)
{
    const emtb_pattern *pattern = matcher->pattern;
    struct merger m;
    m.scan = (struct scan){scan->text, scan->length, scan->terminator, scan->is_subject,
                           .report = report_merged};
    m.origin = scan;
    m.matcher = matcher;
    m.done = 0;
    m.status = EMTB_OK;
    m.keyed_status = pattern->keys ? EMTB_OK : EMTB_NO_MATCH;
    emtb_begin_strings(&m.strings);
    emtb_begin_asking(&m.asking, matcher, scan);

    const emtb_status status =
        pattern->has_automaton ? scan_by_automaton(matcher, &m.scan) : EMTB_OK;
    const size_t limit = status < 0 ? (size_t)matcher->stopped_at : scan->length + 1;
    if (m.status == EMTB_OK)
        m.status = merge_up_to(&m, limit);
    if (m.status == EMTB_OK && status < 0)
        m.status = stop_at(matcher, limit, status);
    emtb_end_asking(&m.asking);
    return m.status;
}

emtb_status emtb_scan_text(emtb_matcher *matcher, struct scan *scan)
{
    const emtb_pattern *pattern = matcher->pattern;
    const emtb_status status = !is_just_automaton(pattern) ? scan_by_several(matcher, scan)
                                                           : scan_by_automaton(matcher, scan);
    matcher->status = status < 0 ? status : EMTB_OK;
    return status;
}

/* The stream kernel reads a whole block, though a match or an anchor may settle it at once. So the
 * DFA has a glimpse first, for as long as that pays. Returns whether it could tell. */
static bool glimpse(emtb_matcher *matcher, struct subject subject, size_t from, bool *matches)
{
    int *gain = &matcher->glimpse_gain;
    if (matcher->pattern->asked_kernel != EMTB_KERNEL_AUTO || !suits_dfa(matcher) ||
        (*gain < 0 && ++*gain < 0))
        return false;
    const bool told = emtb_dfa_test(matcher->dfa, matcher->pattern->shared, subject, from,
                                    from + GLIMPSE, matches);
    if (told)
        *gain += *gain < MAX_GLIMPSE_GAIN;
    else if (--*gain < 0)
        *gain = -MAX_GLIMPSE_GAIN;
    return told;
}

static __attribute__((noinline)) bool test_from(emtb_matcher *matcher, struct subject subject,
                                                size_t from)
{
    const emtb_pattern *pattern = matcher->pattern;
    bool matches = false;
    if (glimpse(matcher, subject, from, &matches))
        return matches;
    struct scan scan = subject_scan(pattern, subject);
    if (!pattern->selecting)
        matcher->status = scan_by_finder(matcher, &scan, from);
    else if (subject.length - from >= BLOCK)
        scan_by_automaton(matcher, &scan);
    else if (suits_stream(matcher, subject.length - from) && subject.length < BLOCK)
        emtb_kernel_lines(matcher, &scan, 0, subject.length);
    else
        return test_line(matcher, subject, from);
    return scan.count > 0;
}

/* An anchored pattern takes one attempt, in which the backtracker may well beat the DFA. */
static __attribute__((noinline)) enum verdict try_anchored(emtb_matcher *matcher,
                                                           struct subject subject)
{
    const emtb_pattern *pattern = matcher->pattern;
    const int64_t steps = steps_to_sprint(pattern->sprint_rate, subject, 0);
    int64_t left = steps;
    struct goal goal = {.aim = AIM_FIRST};
    const enum verdict verdict = backtrack_for(matcher, pattern->scout, subject, 0, &goal, &left);
    if (pattern->tests_by_dfa)
        weigh_backtracker(matcher, CALL_STEPS + steps - left,
                          verdict == VERDICT_YES ? goal.end : 0);
    return verdict;
}

INLINE bool test_by_automaton(emtb_matcher *matcher, struct subject subject)
{
    const emtb_pattern *pattern = matcher->pattern;
    size_t from = 0;
    const struct glance glance = glance_at(matcher, subject, &from);
    if (!glance.may_match || glance.buckets)
        return glance.may_match;
    if (pattern->first_bytes && pattern->sprint_rate > 0) {
        enum verdict verdict = VERDICT_TOO_COSTLY;
        if (!pattern->tests_by_dfa || matcher->backtracking_gain >= 0)
            verdict = try_anchored(matcher, subject);
        else
            pass_over_backtracker(matcher, 0);
        if (verdict <= VERDICT_YES)
            return verdict == VERDICT_YES;
    }
    bool matches = false;
    if (subject.length - from < MIN_STREAM_TEXT && pattern->asked_kernel == EMTB_KERNEL_AUTO &&
        suits_dfa(matcher) &&
        emtb_dfa_test(matcher->dfa, pattern->shared, subject, from, subject.length, &matches))
        return matches;
    return test_from(matcher, subject, from);
}

static bool test_by_trie(emtb_matcher *matcher, struct subject subject)
{
    const struct trie_search search =
        trie_search_of(matcher, matcher->pattern->trie, subject.text, subject.length, PICK_ANY);
    struct trie_cursor cursor;
    struct trie_match match;
    return may_hold_string(&search, &cursor) && emtb_trie_find(&search, &cursor, 0, &match);
}

static emtb_status test_by_keys(emtb_matcher *matcher, struct subject subject)
{
    const emtb_pattern *pattern = matcher->pattern;
    const struct trie_search search =
        trie_search_of(matcher, pattern->keys->trie, subject.text, subject.length, PICK_ANY);
    struct asking asking;
    if (!may_hold_string(&search, &asking.cursor))
        return EMTB_NO_MATCH;
    const struct scan scan = subject_scan(pattern, subject);
    const size_t listed = asking.cursor.end;
    emtb_begin_asking(&asking, matcher, &scan);
    asking.cursor.end = listed;
    const emtb_status status = emtb_ask_keyed(&asking, 0);
    emtb_end_asking(&asking);
    return status < 0 ? stop_at(matcher, 0, status) : status;
}

/* A subject is one line, so the answers need no merging. */
static __attribute__((noinline)) bool test_by_several(emtb_matcher *matcher, struct subject subject)
{
    const emtb_pattern *pattern = matcher->pattern;
    if (pattern->trie_selects && test_by_trie(matcher, subject))
        return true;
    const emtb_status status = pattern->keys ? test_by_keys(matcher, subject) : EMTB_NO_MATCH;
    if (status != EMTB_NO_MATCH)
        return status == EMTB_OK;
    return pattern->has_automaton && test_by_automaton(matcher, subject);
}

bool emtb_test(emtb_matcher *matcher, const char *subject, size_t length)
{
    const struct subject text = {bytes_of(subject), length};
    matcher->status = EMTB_OK;
    return is_just_automaton(matcher->pattern) ? test_by_automaton(matcher, text)
                                               : test_by_several(matcher, text);
}
