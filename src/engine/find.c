/* Hands out the matches of a text, from the quickest source that the pattern and the text allow:
 * the needles, if the pattern is just those; the stream kernel, if it is a chain and no needles
 * skip most of the text; a sprint, if it is one body; and otherwise the finder. */
#include "engine/find.h"

#include "engine/sifting.h"
#include "engine/spans/glance.h"
#include "engine/spans/volleys.h"

enum {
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
    return search;
}

static bool suits_needles(const emtb_matcher *matcher, const struct span_search *search)
{
    return matcher->pattern->is_its_needles &&
           !(matcher->groups_wanted &&
             search->finder.text.length <= matcher->pattern->longest_short);
}

/* The backtracker that finds a match's groups finds its end too. */
static bool suits_chain(const emtb_matcher *matcher, const struct span_search *search)
{
    const emtb_pattern *pattern = matcher->pattern;
    const struct finder *finder = &search->finder;
    const size_t at = search->sprint.at;
    if (!pattern->chain || at < search->chain_resumes ||
        (matcher->groups_wanted && pattern->asked_kernel == EMTB_KERNEL_AUTO))
        return false;
    return (search->in_chain || finder->text.length - at > pattern->longest_short ||
            pattern->asked_kernel == EMTB_KERNEL_STREAM) &&
           (!pattern->filter || (finder->is_ready && at < finder->starts.needles_resume));
}

/* Each find_* leaves its matches in the batch and returns how many. */

static size_t find_by_chain(emtb_matcher *matcher, struct span_search *search)
{
    const emtb_pattern *pattern = matcher->pattern;
    const struct scan *text = &search->finder.text;
    struct sprint *sprint = &search->sprint;
    /* After an attempt that failed, the search goes on from within its first character. */
    if (!search->in_chain)
        search->cursor = (struct chain_cursor){
            .at = character_edge(pattern->symbols, (struct subject){text->text, text->length},
                                 sprint->at)};
    const struct piece rest = {text->text, text->length, sprint->at, text->length,
                               text->is_subject};
    const size_t count = pattern->kernels->stream_spans(pattern->chain, matcher->chain, &rest,
                                                        &search->cursor, search->batch);
    search->in_chain = count > 0;
    if (count > 0) {
        sprint->at = sprint->previous_end = search->batch[count - 1].end;
    } else {
        sprint->at = search->cursor.gave_up ? search->cursor.at : text->length + 1;
        search->chain_resumes = sprint->at + CHAIN_PAUSE;
    }
    return count;
}

static size_t take_needle(const emtb_pattern *pattern, struct span_search *search, size_t at,
                          unsigned buckets)
{
    search->batch[0].start = at;
    search->batch[0].end = search->sprint.at =
        at + length_of_match(pattern->filter, buckets, pattern->first_wins);
    return 1;
}

/* The first match is sought by itself, since it may be the only one that is wanted. */
static size_t find_by_needles(emtb_matcher *matcher, struct span_search *search)
{
    const struct scan *text = &search->finder.text;
    size_t *at = &search->sprint.at;
    if (search->room == 1 || text->length - *at <= matcher->pattern->longest_short) {
        const struct sighting sighting =
            emtb_seek_needle(matcher, matcher->pattern->filter, text, *at);
        if (sighting.buckets)
            return take_needle(matcher->pattern, search, sighting.at, sighting.buckets);
        *at = sighting.at;
    }
    return emtb_needle_spans(matcher, text, at, search->batch);
}

/* The groups of a match are found from its start, which after \K a span does not have. */
INLINE struct batch batch_for(const emtb_matcher *matcher, struct span_search *search)
{
    const emtb_pattern *pattern = matcher->pattern;
    const bool hides_start =
        pattern->keeps && (pattern->group_count > 0 || pattern->text_count > 1);
    return (struct batch){search->batch, search->room,
                          .captures =
                              (matcher->groups_wanted && pattern->first_wins) || hides_start};
}

static size_t find_by_sprint(emtb_matcher *matcher, struct span_search *search)
{
    const struct sprint *sprint = &search->sprint;
    struct batch batch = batch_for(matcher, search);
    const size_t count = emtb_sprint(matcher, &search->sprint, &search->finder, &batch);
    search->rows = batch.rows;
    if (batch.is_alone && count > 0) {
        struct match *match = &search->match;
        match->start = sprint->start;
        match->end = sprint->previous_end;
        match->shown_start = search->batch[0].start;
        match->rule = sprint->rule;
        match->may_be_shared = sprint->rule == NO_RULE;
        match->base = sprint->line.start;
        matcher->slots_hold_match = sprint->captured;
        search->described = 1;
    }
    return count;
}

static size_t find_by_finder(emtb_matcher *matcher, struct span_search *search)
{
    const emtb_pattern *pattern = matcher->pattern;
    struct match *match = &search->match;
    search->finder.inquiry.captures = matcher->groups_wanted;
    emtb_status status = emtb_next_match(matcher, &search->finder, search->sprint.at, match);
    if (status == EMTB_OK && pattern->keeps && !pattern->first_wins)
        status = emtb_resolve_match(matcher, &search->finder, match);
    if (status != EMTB_OK) {
        search->sprint.at = search->finder.text.length + 1;
        search->active = status == EMTB_NO_MATCH;
        return 0;
    }
    search->sprint.resumes = larger(search->sprint.resumes, marked_until(&search->finder));
    search->batch[0] = (emtb_span){match->shown_start, match->end};
    search->described =
        pass_match(pattern, &search->sprint, &search->finder.text, match->start, match->end);
    return search->described;
}

static size_t find_batch(emtb_matcher *matcher, struct span_search *search)
{
    const emtb_pattern *pattern = matcher->pattern;
    search->rows = NULL;
    if (suits_needles(matcher, search))
        return find_by_needles(matcher, search);
    if (suits_chain(matcher, search) && emtb_equip_for_chain(matcher))
        return find_by_chain(matcher, search);
    search->in_chain = false;
    return pattern->sprint_rate > 0 && search->sprint.at >= search->sprint.resumes
               ? find_by_sprint(matcher, search)
               : find_by_finder(matcher, search);
}

/* The first of a new batch of so many. */
INLINE emtb_status hand_out(emtb_matcher *matcher, size_t count, emtb_span *span)
{
    struct span_search *search = matcher->spans;
    search->count = count;
    search->next = 1;
    search->room = smaller(2 * search->room, SPAN_BATCH);
    matcher->groups_wanted = false;
    span->start = search->batch[0].start;
    span->end = search->batch[0].end;
    return EMTB_OK;
}

static __attribute__((noinline)) emtb_status find_more(emtb_matcher *matcher, emtb_span *span)
{
    struct span_search *search = matcher->spans;
    size_t count = 0;
    while (count == 0 && search->sprint.at <= search->finder.text.length)
        count = find_batch(matcher, search);
    if (count == 0)
        return search->active ? EMTB_NO_MATCH : matcher->status;
    return hand_out(matcher, count, span);
}

emtb_status emtb_find_next(emtb_matcher *matcher, emtb_span *span)
{
    struct span_search *search = matcher->spans;
    if (__builtin_expect(search->next < search->count, true)) {
        *span = search->batch[search->next++];
        return EMTB_OK;
    }
    search->next = search->count = search->described = 0;
    if (!search->active)
        return EMTB_ERROR_ARGUMENT;
    matcher->status = EMTB_OK;
    search->goes_on = true;
    return search->sprint.at > search->finder.text.length ? EMTB_NO_MATCH
                                                          : find_more(matcher, span);
}

/* One volley mostly settles a short subject, and then nothing else need be set up. */
INLINE emtb_status find_in_short(emtb_matcher *matcher, struct subject subject, size_t needle,
                                 emtb_span *span)
{
    struct span_search *search = matcher->spans;
    search->room = search->goes_on ? SPAN_BATCH : 1;
    struct batch batch = batch_for(matcher, search);
    const size_t count = volleys_pay(matcher, &batch)
                             ? volley_in_short(matcher, &search->sprint, subject, needle, &batch)
                             : 0;
    if (count == 0)
        return search->sprint.at > subject.length ? EMTB_NO_MATCH : find_more(matcher, span);
    search->goes_on = false;
    search->rows = batch.rows;
    return hand_out(matcher, count, span);
}

INLINE emtb_status find_first(emtb_matcher *matcher, struct subject text, bool is_subject,
                              size_t from, emtb_span *span)
{
    const emtb_pattern *pattern = matcher->pattern;
    struct span_search *search = matcher->spans;
    search->next = search->count = search->described = 0;
    search->active = false;
    matcher->status = EMTB_OK;
    if (has_trait(pattern->traits, EMTB_TRAIT_LAZY))
        return EMTB_ERROR_UNSUPPORTED;
    if (from > 0 && character_edge(pattern->symbols, text, from) != from)
        return EMTB_ERROR_ARGUMENT;
    search->active = true;
    search->finder.text.length = text.length;
    const struct glance glance = is_subject && from == 0 && is_just_automaton(pattern)
                                     ? glance_at(matcher, text, &from)
                                     : glance_of(true);
    if (!glance.may_match) {
        search->sprint.at = text.length + 1;
        return EMTB_NO_MATCH;
    }
    begin_finding(&search->finder, pattern, text, is_subject);
    begin_sprint(&search->sprint, from);
    search->in_chain = false;
    search->chain_resumes = 0;
    search->room = 1;
    search->rows = NULL;
    if (suits_needles(matcher, search))
        return glance.buckets
                   ? hand_out(matcher, take_needle(pattern, search, from, glance.buckets), span)
                   : find_more(matcher, span);
    return is_subject && text.length <= pattern->longest_short && pattern->sprint_rate > 0 &&
                   pattern->asked_kernel == EMTB_KERNEL_AUTO
               ? find_in_short(matcher, text, glance.needle, span)
               : find_more(matcher, span);
}

emtb_status emtb_find(emtb_matcher *matcher, const char *subject, size_t length, size_t from,
                      emtb_span *span)
{
    return find_first(matcher, (struct subject){bytes_of(subject), length}, true, from, span);
}

emtb_status emtb_find_in_lines(emtb_matcher *matcher, const char *buffer, size_t length,
                               emtb_span *span)
{
    return find_first(matcher, (struct subject){bytes_of(buffer), length}, false, 0, span);
}
