/* Leftmost-longest matches. Searching afresh after each match is quadratic, because a search cannot
 * know that it has the longest match until every longer attempt has failed, perhaps at the end of
 * the line. So a backward pass first marks the positions that still lead to a match; going forward
 * through those alone, a match dies exactly where it ends. The marks are kept for one stretch of
 * the subject at a time, and remade from a checkpoint for the next. Where there are needles, only
 * the pieces of the subject within reach of one are marked at all. */
#include <stdlib.h>

#include "engine/matcher.h"

enum {
    STRETCH_WORDS = 8192,
    MIN_LONG_SUBJECT = 256,
    MIN_PIECE = 16
};

/* The first place from at on that is not inside a character. */
static size_t character_edge(const struct symbols *symbols, const uint8_t *text, size_t length,
                             size_t at)
{
    if (at >= length || !utf8_is_continuation(text[at]))
        return smaller(at, length);
    for (size_t back = 1; back < MAX_UTF8_LENGTH && back <= at; back++) {
        const size_t size = first_symbol(symbols, text + at - back, length - at + back).length;
        if (size > back)
            return at - back + size;
    }
    return at;
}

static const struct symbols *symbols_of(const emtb_pattern *pattern)
{
    return pattern->trie ? pattern->trie->symbols : pattern->forward->symbols;
}

/* Leaves the live positions at the stretch's beginning in marking. */
static void mark_stretch(emtb_matcher *matcher, size_t index)
{
    const emtb_pattern *pattern = matcher->pattern;
    struct span_search *spans = &matcher->spans;
    struct stretch *stretch = &spans->stretch;
    const size_t words = pattern->backward->words;
    const size_t from = spans->origin + index * spans->stretch_size;
    stretch->from = character_edge(symbols_of(pattern), stretch->text, stretch->length, from);
    stretch->to = character_edge(symbols_of(pattern), stretch->text, stretch->length,
                                 smaller(from + spans->stretch_size, spans->end));
    spans->stretch_index = index;
    memcpy(spans->marking, spans->checkpoints + index * words, words * sizeof(uint64_t));
    pattern->kernels->word_mark(pattern->backward, &matcher->word, stretch, spans->marking);
    matcher->work += word_cost(pattern->backward, stretch->to - stretch->from + 1);
}

static bool reserve(struct span_search *spans, size_t words, size_t rows, size_t stretches)
{
    size_t size = 0;
    if (__builtin_mul_overflow(rows + stretches + 2, words * sizeof(uint64_t) + 1, &size))
        return false;
    if (size > spans->capacity) {
        free(spans->memory);
        size = larger(size, 2 * spans->capacity);
        spans->memory = malloc(size);
        spans->capacity = spans->memory ? size : 0;
    }
    if (!spans->memory)
        return false;
    spans->marking = spans->memory;
    spans->extending = spans->marking + words;
    spans->checkpoints = spans->extending + words;
    spans->stretch.live = spans->checkpoints + stretches * words;
    spans->stretch.starts = (uint8_t *)(spans->stretch.live + rows * words);
    return true;
}

static bool mark_piece(emtb_matcher *matcher)
{
    struct span_search *spans = &matcher->spans;
    const size_t words = matcher->pattern->backward->words;
    const size_t size = spans->end - spans->origin;
    size_t stretches = 1;
    spans->stretch_size = size;
    if (size * words > STRETCH_WORDS) {
        /* Near the square root of the size, marks and checkpoints together take least memory. */
        spans->stretch_size = larger(STRETCH_WORDS / words, bit_at(highest_bit(size) / 2 + 2));
        stretches = (size - 1) / spans->stretch_size + 1;
    }
    if (!reserve(spans, words, spans->stretch_size + MAX_UTF8_LENGTH, stretches))
        return false;
    memset(spans->marking, 0, words * sizeof(uint64_t));
    for (size_t index = stretches; index-- > 0;) {
        memcpy(spans->checkpoints + index * words, spans->marking, words * sizeof(uint64_t));
        mark_stretch(matcher, index);
    }
    return true;
}

/* Whether there is a stretch after this one, which is then marked. */
static bool next_stretch(emtb_matcher *matcher)
{
    if (matcher->spans.stretch.to == matcher->spans.end)
        return false;
    mark_stretch(matcher, matcher->spans.stretch_index + 1);
    return true;
}

static bool find_marked(emtb_matcher *matcher, emtb_span *span)
{
    const emtb_pattern *pattern = matcher->pattern;
    struct span_search *spans = &matcher->spans;
    const struct stretch *stretch = &spans->stretch;
    const uint8_t *start = NULL;
    do {
        const size_t at = larger(spans->at, stretch->from);
        if (at <= stretch->to)
            start = memchr(stretch->starts + (at - stretch->from), 1, stretch->to + 1 - at);
    } while (!start && next_stretch(matcher));
    if (!start)
        return false;

    span->start = span->end = stretch->from + (size_t)(start - stretch->starts);
    if (span->start >= spans->limit)
        return false;
    do {
        span->end =
            pattern->kernels->word_extend(pattern->forward, &matcher->word, stretch, span->end,
                                          span->end == span->start, spans->extending);
    } while (span->end == stretch->to && next_stretch(matcher));
    matcher->work += word_cost(pattern->forward, span->end - span->start + 1);
    return true;
}

static struct sighting next_needle(emtb_matcher *matcher)
{
    const struct needle_filter *filter = matcher->pattern->filter;
    const struct stretch *subject = &matcher->spans.stretch;
    struct sighting sighting = {.at = matcher->spans.at};
    while (!sighting.buckets && sighting.at < subject->length) {
        const size_t from = sighting.at;
        sighting = matcher->pattern->kernels->find_needle(filter, filter->probes.enough,
                                                          subject->text, subject->length, from);
        matcher->work += sighting.at - from + 1;
    }
    return sighting;
}

/* Where the pattern is its needles, the filter finds the spans by itself. */
static bool find_needle(emtb_matcher *matcher, emtb_span *span)
{
    const struct needle_filter *filter = matcher->pattern->filter;
    const struct sighting sighting = next_needle(matcher);
    if (!sighting.buckets)
        return false;
    size_t length = filter->depth;
    while (!(sighting.buckets & ~filter->ended[length - 1]))
        length--;
    *span = (emtb_span){sighting.at, sighting.at + length};
    return true;
}

/* Chooses the piece around the next needle, or without needles all that is left. A piece that has
 * to be cut off goes on well beyond its limit, so that pieces overlap by half at most. */
static bool choose_piece(emtb_matcher *matcher)
{
    const emtb_pattern *pattern = matcher->pattern;
    struct span_search *spans = &matcher->spans;
    const uint8_t *text = spans->stretch.text;
    const size_t length = spans->stretch.length;
    spans->origin = spans->at;
    spans->end = length;
    spans->limit = length + 1;
    if (!pattern->filter)
        return true;
    const struct sighting needle = next_needle(matcher);
    if (!needle.buckets)
        return false;

    const size_t reach = pattern->longest_match;
    const size_t floor = needle.at - smaller(reach, needle.at - spans->at);
    size_t origin = needle.at;
    while (origin > floor && !bit_test(pattern->unread.bits, text[origin - 1]))
        origin--;
    const size_t cut = needle.at + smaller(2 * reach + MIN_PIECE, length - needle.at);
    size_t end = smaller(needle.at + MIN_PIECE, cut);
    while (end < cut && !bit_test(pattern->unread.bits, text[end]))
        end++;

    const struct symbols *symbols = symbols_of(pattern);
    spans->origin = character_edge(symbols, text, length, origin);
    spans->end = character_edge(symbols, text, length, end);
    if (end < length)
        spans->limit = character_edge(symbols, text, length, end < cut ? end : end - reach);
    return true;
}

static emtb_status find_in_pieces(emtb_matcher *matcher, emtb_span *span)
{
    struct span_search *spans = &matcher->spans;
    while (spans->at >= spans->limit || !find_marked(matcher, span)) {
        spans->at = larger(spans->at, spans->limit);
        if (spans->at > spans->stretch.length || !choose_piece(matcher))
            return EMTB_NO_MATCH;
        if (!mark_piece(matcher))
            return EMTB_ERROR_MEMORY;
    }
    return EMTB_OK;
}

static bool is_its_needles(const emtb_pattern *pattern)
{
    return pattern->filter && pattern->filter->exact;
}

static emtb_status find_any(emtb_matcher *matcher, emtb_span *span)
{
    const struct span_search *spans = &matcher->spans;
    if (spans->at > spans->stretch.length)
        return EMTB_NO_MATCH;
    if (matcher->pattern->trie) {
        const struct trie_search search = trie_search_of(
            matcher, matcher->pattern->trie, spans->stretch.text, spans->stretch.length, true);
        return emtb_trie_find(&search, spans->cursor, spans->at, span) ? EMTB_OK : EMTB_NO_MATCH;
    }
    if (is_its_needles(matcher->pattern))
        return find_needle(matcher, span) ? EMTB_OK : EMTB_NO_MATCH;
    return find_in_pieces(matcher, span);
}

emtb_status emtb_find_next(emtb_matcher *matcher, emtb_span *span)
{
    struct span_search *spans = &matcher->spans;
    const struct stretch *subject = &spans->stretch;
    if (!spans->active)
        return EMTB_ERROR_ARGUMENT;
    emtb_span found;
    emtb_status status = EMTB_OK;
    while ((status = find_any(matcher, &found)) == EMTB_OK) {
        const bool touches = found.end == spans->previous_end;
        spans->at = spans->previous_end = found.end;
        if (found.start == found.end)
            spans->at = found.end == subject->length
                            ? found.end + 1
                            : character_edge(symbols_of(matcher->pattern), subject->text,
                                             subject->length, found.end + 1);
        if (!touches) {
            *span = found;
            return EMTB_OK;
        }
    }
    spans->at = subject->length + 1;
    spans->active = status == EMTB_NO_MATCH;
    return status;
}

emtb_status emtb_find(emtb_matcher *matcher, const char *subject, size_t length, size_t from,
                      emtb_span *span)
{
    const emtb_pattern *pattern = matcher->pattern;
    struct span_search *spans = &matcher->spans;
    spans->active = false;
    if (has_trait(pattern->traits, EMTB_TRAIT_LAZY))
        return EMTB_ERROR_UNSUPPORTED;
    if (character_edge(symbols_of(pattern), bytes_of(subject), length, from) != from)
        return EMTB_ERROR_ARGUMENT;
    spans->stretch.text = bytes_of(subject);
    spans->stretch.length = length;
    spans->at = from;
    spans->limit = 0;
    spans->previous_end = NO_END;

    if (pattern->trie) {
        spans->cursor->end = 0;
    } else if (!is_its_needles(pattern)) {
        /* Ruling a match out is cheaper than marking, but wasted on a run of lines that match. */
        const bool doubtful = !spans->found_any || length >= MIN_LONG_SUBJECT;
        if (from == 0 && doubtful && !emtb_test(matcher, subject, length))
            spans->at = length + 1;
    }
    spans->active = true;
    const emtb_status status = emtb_find_next(matcher, span);
    spans->found_any = status == EMTB_OK;
    return status;
}
