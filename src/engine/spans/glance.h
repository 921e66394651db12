/* What can be seen of a subject before any kernel is set up. On a short one, that is often all. */
#ifndef EMTB_ENGINE_SPANS_GLANCE_H
#define EMTB_ENGINE_SPANS_GLANCE_H

#include "engine/state/matcher.h"

enum {
    CALL_COST = 30,
    NEAR_MISS_COST = 30
};

/* Whether the filter is to rest for this subject, having paid badly or to measure what it saves. */
bool emtb_glances_rest(emtb_matcher *matcher);

struct glance {
    bool may_match;
    unsigned buckets; /* if not 0, those of the needles of an exact filter, where *from now is */
    size_t needle;    /* none is before here; NO_END if none was sought */
};

static inline struct glance glance_of(bool may_match)
{
    return (struct glance){may_match, 0, NO_END};
}

/* Counts a new subject, and says whether the filter is to look at it. */
INLINE bool takes_glances(emtb_matcher *matcher, struct subject subject)
{
    const struct needle_filter *filter = matcher->pattern->filter;
    struct glances *glances = &matcher->glances;
    if (!filter || subject.length >= BLOCK)
        return false;
    glances->bytes += subject.length;
    return filter->always_pays || (--glances->countdown >= 0 && !glances->resting) ||
           !emtb_glances_rest(matcher);
}

/* NULL if there is none, or it rests. */
INLINE const struct needle_filter *glancing_filter(const emtb_matcher *matcher)
{
    return matcher->filters.leader && !matcher->glances.resting ? matcher->filters.leader->filter
                                                                : NULL;
}

/* Moves *from on to where the next match can start, given where the next needle is. */
INLINE struct glance glance_for_needle(emtb_matcher *matcher, struct subject subject, size_t *from)
{
    const emtb_pattern *pattern = matcher->pattern;
    const struct needle_filter *filter = matcher->filters.leader->filter;
    struct glances *glances = &matcher->glances;
    const size_t origin = *from;
    const size_t at = origin - smaller(pattern->behind.most, origin);
    const struct sighting sighting =
        pattern->kernels->find_needle(filter, subject.text, subject.length, at);
    const size_t cost =
        CALL_COST + (sighting.at - at) / 8 + NEAR_MISS_COST * (size_t)sighting.misses;
    matcher->work += cost;
    glances->spent += cost;
    if (sighting.at == subject.length) {
        glances->skipped += subject.length - origin;
        return glance_of(false);
    }
    if (!pattern->first_bytes && sighting.at > origin) {
        *from = character_edge(pattern->symbols, subject,
                               first_start_for(&filter->lead, backs_over_leads(pattern, filter),
                                               subject.text, origin, sighting.at));
        glances->skipped += *from - origin;
    }
    return (struct glance){true, filter->exact && pattern->selecting ? sighting.buckets : 0,
                           sighting.at};
}

/* The first character from at on with which a match can begin, or the end. The pattern has idle
 * bytes. */
INLINE size_t pass_idle_bytes(emtb_matcher *matcher, struct subject subject, size_t at)
{
    const emtb_pattern *pattern = matcher->pattern;
    if (at == subject.length || !pattern->idle_bytes->table[subject.text[at]])
        return at;
    const size_t next = pattern->kernels->pass_class(pattern->idle_bytes, subject, at);
    matcher->work += CALL_COST + NEAR_MISS_COST + (next - at) / 8;
    return character_edge(pattern->symbols, subject, next);
}

/* Sets *from to where a match can start, or returns false if none can. Each part is taken to go
 * back as far as it can. */
static inline bool back_over_ending(emtb_matcher *matcher, struct subject subject, size_t *from)
{
    const struct ending *ending = matcher->pattern->ending;
    size_t at = subject.length;
    size_t needed = 0;
    for (size_t p = 0; p < ending->count && subject.length - at >= needed; p++) {
        const struct reach *part = &ending->parts[p];
        at = reach_back(&part->read, subject.text, at - smaller(part->longest, at), at);
        needed += part->shortest;
    }
    matcher->work += subject.length - at + ending->count;
    *from = character_edge(matcher->pattern->symbols, subject, at);
    return subject.length - at >= needed;
}

/* For the automaton's rules. Moves *from on from 0 to where their first match can start. */
INLINE struct glance glance_at(emtb_matcher *matcher, struct subject subject, size_t *from)
{
    const emtb_pattern *pattern = matcher->pattern;
    if (subject.length < pattern->shortest ||
        (pattern->first_bytes && !pattern->first_bytes[subject.length ? subject.text[0] : AT_END]))
        return glance_of(false);
    if (pattern->ending && !back_over_ending(matcher, subject, from))
        return glance_of(false);
    const struct glance glance = takes_glances(matcher, subject)
                                     ? glance_for_needle(matcher, subject, from)
                                     : glance_of(true);
    if (!glance.may_match || glance.buckets || !pattern->idle_bytes || subject.length >= BLOCK ||
        glance.needle == *from)
        return glance;
    *from = pass_idle_bytes(matcher, subject, *from);
    return (struct glance){subject.length - *from >= pattern->shortest, 0, glance.needle};
}

#endif
