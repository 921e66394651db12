/* What can be seen of a subject before any kernel is set up. On a short one, that is often all. */
#ifndef EMTB_ENGINE_SPANS_GLANCE_H
#define EMTB_ENGINE_SPANS_GLANCE_H

#include "engine/state/matcher.h"

enum {
    MAX_SHORT_SUBJECT = 256
};

/* Whether the filter is to rest for this subject, having paid badly or to measure what it saves. */
bool emtb_glances_rest(emtb_matcher *matcher);

/* How far back from at a match can start that holds that place and goes back lead bytes at most. */
static inline size_t start_before(const emtb_pattern *pattern, struct subject subject, size_t at,
                                  size_t lead)
{
    const size_t floor = at - smaller(lead, at);
    return character_edge(
        pattern->symbols, subject,
        pattern->reads_little ? reach_back(&pattern->reach.read, subject.text, floor, at) : floor);
}

enum glance {
    NO_MATCH_HERE,
    MAYBE_HERE,
    SURELY_HERE
};

/* Moves *from on to where the next match can start, given where the next needle is. */
static inline __attribute__((always_inline)) enum glance
glance_for_needle(emtb_matcher *matcher, struct subject subject, size_t *from)
{
    enum {
        CALL_COST = 30,
        NEAR_MISS_COST = 30
    };
    const emtb_pattern *pattern = matcher->pattern;
    const struct needle_filter *filter = pattern->filter;
    struct glances *glances = &matcher->glances;
    if (!filter || subject.length >= BLOCK ||
        (!filter->exact && (--glances->countdown < 0 || glances->resting) &&
         emtb_glances_rest(matcher)))
        return MAYBE_HERE;

    const size_t at = *from - smaller(pattern->behind.most, *from);
    const struct sighting sighting = pattern->kernels->find_needle(
        filter, smaller(filter->probes.enough + 1, filter->probes.count), subject.text,
        subject.length, at);
    const size_t cost =
        CALL_COST + (sighting.at - at) / 8 + NEAR_MISS_COST * (size_t)sighting.misses;
    matcher->work += cost;
    glances->balance += (sighting.at == subject.length ? glances->saving : 0) - (int64_t)cost;
    if (sighting.at == subject.length)
        return NO_MATCH_HERE;
    if (!pattern->first_bytes && sighting.at > *from)
        *from = start_before(pattern, subject, sighting.at,
                             smaller(filter->lead.most, sighting.at - *from));
    return sighting.buckets && filter->exact && pattern->selecting ? SURELY_HERE : MAYBE_HERE;
}

/* For a pattern that is just its automaton. Moves *from on to where the first match can start. */
static inline __attribute__((always_inline)) enum glance
glance_at(emtb_matcher *matcher, struct subject subject, size_t *from)
{
    const emtb_pattern *pattern = matcher->pattern;
    if (subject.length < pattern->shortest ||
        (pattern->first_bytes && !pattern->first_bytes[subject.length ? subject.text[0] : AT_END]))
        return NO_MATCH_HERE;
    if (pattern->ends_anchored) {
        *from =
            larger(*from, start_before(pattern, subject, subject.length, pattern->reach.longest));
        matcher->work += subject.length - *from + 1;
        if (subject.length - *from < pattern->shortest)
            return NO_MATCH_HERE;
    }
    return glance_for_needle(matcher, subject, from);
}

#endif
