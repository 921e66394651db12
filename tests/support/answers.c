#include "support/answers.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/bits.h"
#include "support/guard.h"
#include "support/random.h"
#include "support/text.h"

enum {
    /* A subject's first few matches, and its last, are explained. */
    FIRST_EXPLAINED = 2,
    MAX_EXPLAINED_COST = 300,
    MAX_PATTERNS_TESTED = 128
};

#define UNEXPLAINED SIZE_MAX

struct match {
    emtb_span span;
    size_t pattern;
    size_t first_group; /* or UNEXPLAINED */
};

/* A line, or the whole text. */
struct subject {
    size_t offset;
    size_t length;
    size_t ending;
    bool undecided; /* the oracle gave up */
    bool whole;
    bool tested_each;
    bool matching[MAX_PATTERNS_TESTED];
    size_t first_match;
    size_t match_count;
    size_t from;     /* a place to start a search other than the beginning */
    bool found_from; /* and its result */
    emtb_span span_from;
};

struct answers {
    struct naive *naive;
    emtb_matcher *trusted;
    const char *text;
    struct subject all;
    struct subject *lines;
    size_t line_count;
    size_t matching_lines;
    size_t endings;
    bool lines_undecided;
    struct match *matches;
    size_t match_count;
    size_t width; /* the groups of a match, with group 0 */
    emtb_span *groups;
    size_t group_count;
    struct text difference;
};

/* Kept for the life of the process, because mapping pages for each text is slow. */
static struct guard buffer_guard;
static struct guard subject_guard;

/* Makes room for one more item in an array that doubles. */
static void *grown(void *items, size_t count, size_t size)
{
    return count & (count - 1) ? items : must_reallocate(items, larger(2 * count, 1) * size);
}

static void add_span(struct answers *answers, emtb_span span)
{
    answers->matches = grown(answers->matches, answers->match_count, sizeof(struct match));
    answers->matches[answers->match_count++] = (struct match){span, 0, UNEXPLAINED};
}

/* Adds to what is known of the last match. */
static void explain(struct answers *answers, struct naive_match explained)
{
    struct match *match = &answers->matches[answers->match_count - 1];
    match->pattern = explained.pattern;
    match->first_group = answers->group_count;
    for (size_t g = 0; g < answers->width; g++) {
        answers->groups = grown(answers->groups, answers->group_count, sizeof(emtb_span));
        answers->groups[answers->group_count++] = explained.groups[g];
    }
}

/* The first place between characters in the later half. */
static size_t middle_of(const char *bytes, size_t length, bool utf8)
{
    size_t middle = 0;
    while (2 * middle < length)
        middle += utf8 ? utf8_decode((const uint8_t *)bytes + middle, length - middle).length : 1;
    return middle;
}

static void ask_naive(struct answers *answers, struct subject *subject, const char *bytes)
{
    struct naive *naive = answers->naive;
    struct spans spans = naive_spans(naive, bytes, subject->length, subject->from);
    subject->found_from = spans.count > 0;
    subject->span_from = spans.count ? spans.items[0] : (emtb_span){0};
    subject->whole = naive_is_whole(naive);
    spans = naive_spans_again(naive, 0);
    subject->undecided = naive_gave_up(naive);

    const size_t patterns = naive_full_tree(naive)->pattern_count;
    const bool cheap = naive_cost(naive) <= MAX_EXPLAINED_COST ||
                       (patterns > 1 && patterns <= MAX_PATTERNS_TESTED && subject->length < 100);
    for (size_t i = 0; i < spans.count; i++) {
        add_span(answers, spans.items[i]);
        if (!cheap || (i >= FIRST_EXPLAINED && i + 1 < spans.count))
            continue;
        const struct naive_match explained = naive_explain(naive, i);
        if (!naive_gave_up(naive))
            explain(answers, explained);
    }
    if (!cheap || patterns > MAX_PATTERNS_TESTED)
        return;
    for (size_t p = 0; p < patterns; p++)
        subject->matching[p] =
            spans.count > 0 && (patterns == 1 || naive_pattern_matches(naive, p));
    subject->tested_each = !naive_gave_up(naive);
}

static void ask_trusted(struct answers *answers, struct subject *subject, const char *bytes)
{
    emtb_matcher *matcher = answers->trusted;
    emtb_span span;
    emtb_status status = emtb_find(matcher, bytes, subject->length, 0, &span);
    emtb_span *groups = must_reallocate(NULL, answers->width * sizeof *groups);
    for (; status == EMTB_OK; status = emtb_find_next(matcher, &span)) {
        add_span(answers, span);
        /* Asking for groups changes how the next match is found, so only some are asked for. */
        struct naive_match explained = {.groups = groups};
        if (answers->width > 1 && answers->match_count % 16 < 8 &&
            emtb_groups(matcher, groups, answers->width) == EMTB_OK &&
            emtb_which_pattern(matcher, &explained.pattern) == EMTB_OK)
            explain(answers, explained);
    }
    free(groups);
    subject->undecided = status == EMTB_ERROR_LIMIT;
    if (answers->match_count == subject->first_match)
        return;
    subject->whole = emtb_test_whole(matcher, bytes, subject->length);
    subject->found_from =
        emtb_find(matcher, bytes, subject->length, subject->from, &subject->span_from) == EMTB_OK;
}

static struct subject solve(struct answers *answers, size_t offset, size_t length, size_t ending)
{
    const char *bytes = answers->text + offset;
    struct subject subject = {
        .offset = offset,
        .length = length,
        .ending = ending,
        .first_match = answers->match_count,
        .from = middle_of(bytes, length, naive_tree(answers->naive)->utf8),
    };
    (answers->trusted ? ask_trusted : ask_naive)(answers, &subject, bytes);
    subject.match_count = answers->match_count - subject.first_match;
    return subject;
}

struct answers *answers_new(const struct recipe *recipe, struct naive *naive, emtb_matcher *trusted,
                            const char *text, size_t length)
{
    struct answers *answers = must_reallocate(NULL, sizeof *answers);
    *answers = (struct answers){.naive = naive,
                                .trusted = trusted,
                                .text = text,
                                .width = naive_full_tree(naive)->group_count + 1};
    answers->all = solve(answers, 0, length, 0);

    const char terminator = recipe->flags & EMTB_NUL_LINES ? '\0' : '\n';
    const bool crlf = (recipe->flags & EMTB_CRLF) && terminator && !naive_tree(naive)->names_cr;
    for (size_t start = 0; start < length;) {
        const char *found = memchr(text + start, terminator, length - start);
        const size_t next = found ? (size_t)(found - text) + 1 : length;
        const size_t ending = !found ? 0 : crlf && next - start > 1 && found[-1] == '\r' ? 2 : 1;
        const struct subject line = solve(answers, start, next - start - ending, ending);
        answers->lines = grown(answers->lines, answers->line_count, sizeof line);
        answers->lines[answers->line_count++] = line;
        answers->matching_lines += line.match_count > 0;
        answers->lines_undecided |= line.undecided;
        answers->endings += ending > 0;
        start = next;
    }
    return answers;
}

void answers_free(struct answers *answers)
{
    free(answers->lines);
    free(answers->matches);
    free(answers->groups);
    text_free(&answers->difference);
    free(answers);
}

#define DIFFERS(answers, ...) (text_add_format(&(answers)->difference, __VA_ARGS__), false)

/* expected is NULL for no match. */
static bool same_match(struct answers *answers, emtb_status status, const emtb_span *span,
                       const emtb_span *expected)
{
    if (expected ? status == EMTB_OK && span->start == expected->start && span->end == expected->end
                 : status == EMTB_NO_MATCH)
        return true;
    if (expected)
        text_add_format(&answers->difference, "expected %zu-%zu", expected->start, expected->end);
    else
        text_add(&answers->difference, "expected no match");
    return status == EMTB_OK ? DIFFERS(answers, " but got %zu-%zu", span->start, span->end)
                             : DIFFERS(answers, " but got %s", emtb_status_message(status));
}

static size_t moved(size_t offset, size_t by)
{
    return offset == EMTB_UNSET ? offset : offset + by;
}

static bool check_groups(struct answers *answers, emtb_matcher *matcher, const struct match *match,
                         size_t offset)
{
    size_t pattern = SIZE_MAX;
    if (emtb_which_pattern(matcher, &pattern) != EMTB_OK || pattern != match->pattern)
        return DIFFERS(answers, "expected pattern %zu but got %zu", match->pattern, pattern);
    emtb_span *groups = must_reallocate(NULL, answers->width * sizeof *groups);
    const emtb_status status = emtb_groups(matcher, groups, answers->width);
    bool same = true;
    for (size_t g = 0; same && g < answers->width; g++) {
        const emtb_span group = answers->groups[match->first_group + g];
        const emtb_span expected = {moved(group.start, offset), moved(group.end, offset)};
        same = same_match(answers, status, &groups[g], &expected) ||
               DIFFERS(answers, " as group %zu", g);
    }
    free(groups);
    return same;
}

/* The search stands at the subject's first match, which lies that much further on in its text.
 * Leaves it past the last. */
static bool check_matches(struct answers *answers, emtb_matcher *matcher,
                          const struct subject *subject, size_t offset, emtb_status *status,
                          emtb_span *span)
{
    for (size_t i = 0; i < subject->match_count; i++, *status = emtb_find_next(matcher, span)) {
        const struct match *match = &answers->matches[subject->first_match + i];
        const emtb_span expected = {match->span.start + offset, match->span.end + offset};
        if (!same_match(answers, *status, span, &expected) ||
            (match->first_group != UNEXPLAINED && !check_groups(answers, matcher, match, offset)))
            return DIFFERS(answers, " in match %zu", i + 1);
    }
    return true;
}

static bool check_spans(struct answers *answers, emtb_matcher *matcher,
                        const struct subject *subject, const char *bytes)
{
    emtb_span span;
    emtb_status status = emtb_find(matcher, bytes, subject->length, 0, &span);
    if (naive_tree(answers->naive)->has_lazy)
        return status == EMTB_ERROR_UNSUPPORTED || DIFFERS(answers, "lazy spans were not refused");
    if (!check_matches(answers, matcher, subject, 0, &status, &span) ||
        !same_match(answers, status, &span, NULL))
        return false;
    status = emtb_find(matcher, bytes, subject->length, subject->from, &span);
    return same_match(answers, status, &span, subject->found_from ? &subject->span_from : NULL) ||
           DIFFERS(answers, " from %zu", subject->from);
}

static bool check_each_pattern(struct answers *answers, emtb_matcher *matcher,
                               const struct subject *subject, const char *bytes)
{
    if (!subject->tested_each)
        return true;
    bool matching[MAX_PATTERNS_TESTED];
    memset(matching, true, sizeof matching);
    const emtb_status status = emtb_test_each(matcher, bytes, subject->length, matching);
    if (status != (subject->match_count > 0 ? EMTB_OK : EMTB_NO_MATCH))
        return DIFFERS(answers, "emtb_test_each gave %s", emtb_status_message(status));
    for (size_t p = 0; p < naive_full_tree(answers->naive)->pattern_count; p++)
        if (matching[p] != subject->matching[p])
            return DIFFERS(answers, "emtb_test_each gave %d for pattern %zu", matching[p], p);
    return true;
}

static bool check_matches_in_lines(struct answers *answers, emtb_matcher *matcher,
                                   const char *buffer)
{
    emtb_span span;
    emtb_status status = emtb_find_in_lines(matcher, buffer, answers->all.length, &span);
    if (naive_tree(answers->naive)->has_lazy)
        return status == EMTB_ERROR_UNSUPPORTED || DIFFERS(answers, "lazy spans were not refused");
    for (size_t i = 0; i < answers->line_count; i++) {
        const struct subject *line = &answers->lines[i];
        if (!check_matches(answers, matcher, line, line->offset, &status, &span))
            return DIFFERS(answers, " of line %zu, in emtb_find_in_lines", i + 1);
    }
    return same_match(answers, status, &span, NULL) || DIFFERS(answers, " in emtb_find_in_lines");
}

static bool check_subject(struct answers *answers, emtb_matcher *matcher,
                          const struct subject *subject)
{
    const char *bytes = guard_end(&subject_guard, answers->text + subject->offset, subject->length);
    if (emtb_test(matcher, bytes, subject->length) != (subject->match_count > 0))
        text_add_format(&answers->difference, "emtb_test is not %d", subject->match_count > 0);
    else if (emtb_test_whole(matcher, bytes, subject->length) != subject->whole)
        text_add_format(&answers->difference, "emtb_test_whole is not %d", subject->whole);
    else if (check_spans(answers, matcher, subject, bytes) &&
             check_each_pattern(answers, matcher, subject, bytes))
        return true;
    return DIFFERS(answers, " in the subject of %zu bytes at %zu", subject->length,
                   subject->offset);
}

struct visit {
    struct answers *answers;
    unsigned flags;
    emtb_matcher *matcher; /* if the visitor is to search each line again */
    size_t next;           /* the first line not yet accounted for */
};

/* Returns the next line that should be visited, or NULL. */
static const struct subject *next_selected(struct visit *visit)
{
    const bool inverted = visit->flags & EMTB_LINES_INVERTED;
    while (visit->next < visit->answers->line_count) {
        const struct subject *line = &visit->answers->lines[visit->next++];
        if ((line->match_count > 0) != inverted)
            return line;
    }
    return NULL;
}

static bool check_line(void *context, const emtb_line *line)
{
    struct visit *visit = context;
    struct answers *answers = visit->answers;
    const struct subject *expected = next_selected(visit);
    if (!expected || line->offset < expected->offset)
        return DIFFERS(answers, "visited the line at %" PRIu64, line->offset);
    if (line->offset > expected->offset)
        return DIFFERS(answers, "missed the line at %zu", expected->offset);
    if (line->length != expected->length || line->ending != expected->ending ||
        line->number != (visit->flags & EMTB_LINES_NUMBERED ? visit->next : 0) ||
        memcmp(line->text, answers->text + expected->offset, line->length + line->ending) != 0)
        return DIFFERS(answers, "gave line %zu the number %" PRIu64 ", length %zu and ending %zu",
                       visit->next, line->number, line->length, line->ending);
    const bool sampled = !answers->trusted || visit->next % 32 == 0;
    if (!visit->matcher || !sampled)
        return true;
    if (emtb_count_lines(visit->matcher, line->text, line->length + line->ending, 0) !=
        (expected->match_count > 0))
        return DIFFERS(answers, "miscounted line %zu from within the visitor", visit->next);
    return check_subject(answers, visit->matcher, expected);
}

static size_t selected_lines(const struct answers *answers, unsigned flags)
{
    return flags & EMTB_LINES_INVERTED ? answers->line_count - answers->matching_lines
                                       : answers->matching_lines;
}

static bool check_visit(struct visit *visit, emtb_status status, const char *function)
{
    struct answers *answers = visit->answers;
    if (answers->difference.length == 0) {
        const struct subject *missed = next_selected(visit);
        if (missed)
            text_add_format(&answers->difference, "missed the line at %zu", missed->offset);
        else if (status != (selected_lines(answers, visit->flags) ? EMTB_OK : EMTB_NO_MATCH))
            text_add_format(&answers->difference, "got %s", emtb_status_message(status));
        else
            return true;
    }
    return DIFFERS(answers, ", in %s with flags %u", function, visit->flags);
}

static bool check_buffer(struct answers *answers, emtb_matcher *matcher, const char *buffer,
                         unsigned flags)
{
    const size_t length = answers->all.length;
    const size_t count = emtb_count_lines(matcher, buffer, length, flags);
    if (count != selected_lines(answers, flags))
        return DIFFERS(answers, "emtb_count_lines with flags %u gave %zu, not %zu", flags, count,
                       selected_lines(answers, flags));
    struct visit visit = {answers, flags, flags & EMTB_LINES_NUMBERED ? matcher : NULL, 0};
    const emtb_status status = emtb_visit_lines(matcher, buffer, length, flags, check_line, &visit);
    return check_visit(&visit, status, "emtb_visit_lines");
}

static bool check_stream(struct answers *answers, emtb_matcher *matcher)
{
    const size_t length = answers->all.length;
    struct random random = random_seeded(length);
    struct visit visit = {.answers = answers, .flags = (unsigned)random_below(&random, 4)};
    emtb_stream *stream = emtb_stream_new(matcher, visit.flags, check_line, &visit);
    if (!stream)
        abort();
    for (size_t fed = 0; fed < length;) {
        const size_t most = random_one_in(&random, 2) ? 3 : length / 2 + 1;
        const size_t size = smaller(random_below(&random, most + 1), length - fed);
        emtb_stream_feed(stream, guard_end(&subject_guard, answers->text + fed, size), size);
        fed += size;
    }
    const emtb_status status = emtb_stream_finish(stream);
    emtb_stream_free(stream);
    return check_visit(&visit, status, "a stream");
}

static bool check_lines(struct answers *answers, const emtb_pattern *pattern, emtb_matcher *matcher)
{
    const size_t length = answers->all.length;
    const char *buffer = guard_end(&buffer_guard, answers->text, length);
    if (emtb_count_endings(pattern, buffer, length) != answers->endings)
        return DIFFERS(answers, "emtb_count_endings is not %zu", answers->endings);
    if (!check_buffer(answers, matcher, buffer, EMTB_LINES_NUMBERED) ||
        !check_buffer(answers, matcher, buffer, EMTB_LINES_NUMBERED | EMTB_LINES_INVERTED))
        return false;
    buffer = guard_start(&buffer_guard, answers->text, length);
    return check_buffer(answers, matcher, buffer, 0) && check_stream(answers, matcher) &&
           check_matches_in_lines(answers, matcher, buffer);
}

const char *answers_check(struct answers *answers, const emtb_pattern *pattern,
                          emtb_matcher *matcher)
{
    text_clear(&answers->difference);
    if (emtb_pattern_groups(pattern) + 1 != answers->width)
        return "emtb_pattern_groups is wrong";
    const bool right = (answers->lines_undecided || check_lines(answers, pattern, matcher)) &&
                       (answers->all.undecided || check_subject(answers, matcher, &answers->all));
    return right ? NULL : answers->difference.bytes;
}
