#include "support/answers.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/bits.h"
#include "support/guard.h"
#include "support/random.h"
#include "support/text.h"

/* A line, or the whole text. */
struct subject {
    size_t offset;
    size_t length;
    size_t ending;
    bool whole;
    size_t first_span;
    size_t span_count;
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
    emtb_span *spans;
    size_t span_count;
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
    answers->spans = grown(answers->spans, answers->span_count, sizeof span);
    answers->spans[answers->span_count++] = span;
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
    struct spans spans = naive_spans(answers->naive, bytes, subject->length, 0);
    for (size_t i = 0; i < spans.count; i++)
        add_span(answers, spans.items[i]);
    if (spans.count == 0)
        return;
    subject->whole = spans.items[0].start == 0 && spans.items[0].end == subject->length;
    spans = naive_spans_again(answers->naive, subject->from);
    subject->found_from = spans.count > 0;
    subject->span_from = spans.items[0];
}

static void ask_trusted(struct answers *answers, struct subject *subject, const char *bytes)
{
    emtb_matcher *matcher = answers->trusted;
    emtb_span span;
    for (emtb_status status = emtb_find(matcher, bytes, subject->length, 0, &span);
         status == EMTB_OK; status = emtb_find_next(matcher, &span))
        add_span(answers, span);
    if (answers->span_count == subject->first_span)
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
        .first_span = answers->span_count,
        .from = middle_of(bytes, length, naive_tree(answers->naive)->utf8),
    };
    (answers->trusted ? ask_trusted : ask_naive)(answers, &subject, bytes);
    subject.span_count = answers->span_count - subject.first_span;
    return subject;
}

struct answers *answers_new(const struct recipe *recipe, struct naive *naive, emtb_matcher *trusted,
                            const char *text, size_t length)
{
    struct answers *answers = must_reallocate(NULL, sizeof *answers);
    *answers = (struct answers){.naive = naive, .trusted = trusted, .text = text};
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
        answers->matching_lines += line.span_count > 0;
        answers->endings += ending > 0;
        start = next;
    }
    return answers;
}

void answers_free(struct answers *answers)
{
    free(answers->lines);
    free(answers->spans);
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

static bool check_spans(struct answers *answers, emtb_matcher *matcher,
                        const struct subject *subject, const char *bytes)
{
    emtb_span span;
    emtb_status status = emtb_find(matcher, bytes, subject->length, 0, &span);
    if (naive_tree(answers->naive)->has_lazy)
        return status == EMTB_ERROR_UNSUPPORTED || DIFFERS(answers, "lazy spans were not refused");
    for (size_t i = 0;; i++, status = emtb_find_next(matcher, &span)) {
        const bool more = i < subject->span_count;
        if (!same_match(answers, status, &span,
                        more ? &answers->spans[subject->first_span + i] : NULL))
            return DIFFERS(answers, " as match %zu", i + 1);
        if (!more)
            break;
    }
    status = emtb_find(matcher, bytes, subject->length, subject->from, &span);
    return same_match(answers, status, &span, subject->found_from ? &subject->span_from : NULL) ||
           DIFFERS(answers, " from %zu", subject->from);
}

static bool check_subject(struct answers *answers, emtb_matcher *matcher,
                          const struct subject *subject)
{
    const char *bytes = guard_end(&subject_guard, answers->text + subject->offset, subject->length);
    if (emtb_test(matcher, bytes, subject->length) != (subject->span_count > 0))
        text_add_format(&answers->difference, "emtb_test is not %d", subject->span_count > 0);
    else if (emtb_test_whole(matcher, bytes, subject->length) != subject->whole)
        text_add_format(&answers->difference, "emtb_test_whole is not %d", subject->whole);
    else if (check_spans(answers, matcher, subject, bytes))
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
        if ((line->span_count > 0) != inverted)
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
        (expected->span_count > 0))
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

static bool check_all(struct answers *answers, const emtb_pattern *pattern, emtb_matcher *matcher)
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
           check_subject(answers, matcher, &answers->all);
}

const char *answers_check(struct answers *answers, const emtb_pattern *pattern,
                          emtb_matcher *matcher)
{
    text_clear(&answers->difference);
    return check_all(answers, pattern, matcher) ? NULL : answers->difference.bytes;
}
