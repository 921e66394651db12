/* Hands out the matches of a text, from the quickest source that the pattern and the text allow:
 * the needles, if the pattern is just those; the stream kernel, if it is a chain and no needles
 * skip most of the text; and otherwise the finder. */
#include "engine/find.h"

enum {
    MIN_CHAIN_TEXT = 256,
    CHAIN_PAUSE = 64 << 10 /* after it gives up */
};

struct span_search *emtb_span_search(struct arena *arena, const emtb_pattern *pattern)
{
    struct span_search *search = NEW(arena, struct span_search, 1);
    struct finder *finder = &search->finder;
    emtb_finder_init(finder);
    finder->with_automaton = finds_by_automaton(pattern);
    if (pattern->trie)
        finder->strings = NEW(arena, struct string_finder, 1);
    if (pattern->keys)
        finder->waking = NEW(arena, struct waking, 1);
    if (pattern->chain) {
        search->chain = emtb_chain_scratch(arena, pattern->chain);
        search->batch = NEW(arena, emtb_span, SPAN_BATCH);
    }
    return search;
}

static bool is_its_needles(const emtb_pattern *pattern)
{
    return pattern->filter && pattern->filter->exact && pattern->fidelity == SAME_MATCHES &&
           !pattern->trie && !pattern->keys;
}

static bool suits_chain(const emtb_pattern *pattern, const struct span_search *search)
{
    return pattern->chain && search->at >= search->chain_resumes &&
           (!pattern->filter || search->at < search->finder.starts.needles_resume) &&
           (search->in_chain || search->finder.text.length - search->at >= MIN_CHAIN_TEXT ||
            pattern->asked_kernel == EMTB_KERNEL_STREAM);
}

static bool fill_batch(const emtb_pattern *pattern, struct span_search *search)
{
    const struct scan *text = &search->finder.text;
    if (!search->in_chain)
        search->cursor = (struct chain_cursor){.at = search->at};
    const struct piece rest = {text->text, text->length, search->at, text->length,
                               text->is_subject};
    search->count = pattern->kernels->stream_spans(pattern->chain, search->chain, &rest,
                                                   &search->cursor, search->batch);
    search->in_chain = search->count > 0;
    if (search->in_chain) {
        search->at = search->previous_end = search->batch[search->count - 1].end;
    } else {
        search->at = search->cursor.gave_up ? search->cursor.at : text->length + 1;
        search->chain_resumes = search->at + CHAIN_PAUSE;
    }
    return search->in_chain;
}

/* Returns false if Perl's order must choose between needles of different lengths. */
static bool find_needle(emtb_matcher *matcher, struct span_search *search, emtb_status *status)
{
    const struct needle_filter *filter = matcher->pattern->filter;
    const struct sighting sighting = emtb_next_needle(matcher, &search->finder.text, search->at);
    *status = sighting.buckets ? EMTB_OK : EMTB_NO_MATCH;
    if (!sighting.buckets)
        return true;
    size_t length = filter->depth;
    while (!(sighting.buckets & ~filter->ended[length - 1]))
        length--;
    search->match = (struct match){sighting.at, sighting.at + length, sighting.at, NO_RULE, true};
    search->at = sighting.at;
    return !matcher->pattern->first_wins || !(sighting.buckets & filter->ended[length - 1]);
}

static emtb_status find_any(emtb_matcher *matcher, struct span_search *search)
{
    const emtb_pattern *pattern = matcher->pattern;
    emtb_status status = EMTB_NO_MATCH;
    if (search->at > search->finder.text.length ||
        (is_its_needles(pattern) && find_needle(matcher, search, &status)))
        return status;
    search->finder.inquiry.captures = matcher->groups_wanted;
    status = emtb_next_match(matcher, &search->finder, search->at, &search->match);
    if (status == EMTB_OK && pattern->keeps && !pattern->first_wins)
        status = emtb_resolve_match(matcher, &search->finder, &search->match);
    return status;
}

static __attribute__((noinline)) emtb_status find_more(emtb_matcher *matcher, emtb_span *span)
{
    struct span_search *search = matcher->spans;
    const struct scan *text = &search->finder.text;
    const struct match *match = &search->match;
    search->next = search->count = 0;
    search->has_match = matcher->slots_hold_match = false;
    if (!search->active)
        return EMTB_ERROR_ARGUMENT;
    matcher->status = EMTB_OK;
    if (search->at <= text->length && suits_chain(matcher->pattern, search) &&
        fill_batch(matcher->pattern, search)) {
        *span = search->batch[search->next++];
        return EMTB_OK;
    }
    search->in_chain = false;

    emtb_status status = EMTB_OK;
    while ((status = find_any(matcher, search)) == EMTB_OK) {
        const bool touches = match->end == search->previous_end;
        search->at = search->previous_end = match->end;
        if (match->start == match->end)
            search->at =
                match->end == text->length
                    ? match->end + 1
                    : character_edge(matcher->pattern->symbols,
                                     (struct subject){text->text, text->length}, match->end + 1);
        if (!touches) {
            *span = (emtb_span){match->shown_start, match->end};
            search->has_match = true;
            matcher->groups_wanted = false;
            return EMTB_OK;
        }
    }
    search->at = text->length + 1;
    search->active = status == EMTB_NO_MATCH;
    return status;
}

emtb_status emtb_find_next(emtb_matcher *matcher, emtb_span *span)
{
    struct span_search *search = matcher->spans;
    if (search->next == search->count)
        return find_more(matcher, span);
    *span = search->batch[search->next++];
    return EMTB_OK;
}

static emtb_status find_first(emtb_matcher *matcher, struct scan text, size_t from, emtb_span *span)
{
    const emtb_pattern *pattern = matcher->pattern;
    struct span_search *search = matcher->spans;
    search->active = search->has_match = search->in_chain = false;
    search->next = search->count = search->chain_resumes = 0;
    if (has_trait(pattern->traits, EMTB_TRAIT_LAZY))
        return EMTB_ERROR_UNSUPPORTED;
    if (character_edge(pattern->symbols, (struct subject){text.text, text.length}, from) != from)
        return EMTB_ERROR_ARGUMENT;
    emtb_begin_finding(&search->finder, text);
    search->at = from;
    search->previous_end = NO_END;
    search->active = true;
    return find_more(matcher, span);
}

emtb_status emtb_find(emtb_matcher *matcher, const char *subject, size_t length, size_t from,
                      emtb_span *span)
{
    return find_first(matcher, subject_scan(matcher->pattern, subject, length), from, span);
}

emtb_status emtb_find_in_lines(emtb_matcher *matcher, const char *buffer, size_t length,
                               emtb_span *span)
{
    return find_first(
        matcher,
        (struct scan){bytes_of(buffer), length, .terminator = matcher->pattern->terminator}, 0,
        span);
}
