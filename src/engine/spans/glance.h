/* What can be seen of a subject before any kernel is set up. On a short one, that is often all. */
#ifndef EMTB_ENGINE_SPANS_GLANCE_H
#define EMTB_ENGINE_SPANS_GLANCE_H

#include "engine/state/matcher.h"

enum {
    MAX_SHORT_SUBJECT = 256
};

/* Whether the filter is to rest for this subject, having paid badly or to measure what it saves. */
bool emtb_glances_rest(emtb_matcher *matcher);

enum glance {
    NO_MATCH_HERE,
    MAYBE_HERE,
    SURELY_HERE
};

/* Moves *from on to where the next match can start, given where the next needle is. */
INLINE enum glance glance_for_needle(emtb_matcher *matcher, struct subject subject, size_t *from)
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
    if (!pattern->first_bytes && sighting.at > *from) {
        const size_t floor = sighting.at - smaller(filter->lead.lengths.most, sighting.at - *from);
        *from = character_edge(pattern->symbols, subject,
                               pattern->leads_little
                                   ? back_over_lead(&filter->lead, subject.text, floor, sighting.at)
                                   : floor);
    }
    return sighting.buckets && filter->exact && pattern->selecting ? SURELY_HERE : MAYBE_HERE;
}

/* For the automaton's rules. Moves *from on to where their first match can start. */
INLINE enum glance glance_at(emtb_matcher *matcher, struct subject subject, size_t *from)
{
    const emtb_pattern *pattern = matcher->pattern;
    if (subject.length < pattern->shortest ||
        (pattern->first_bytes && !pattern->first_bytes[subject.length ? subject.text[0] : AT_END]))
        return NO_MATCH_HERE;
    if (pattern->ends_anchored) {
        const size_t floor =
            subject.length - smaller(pattern->reach.longest, subject.length - *from);
        *from =
            character_edge(pattern->symbols, subject,
                           reach_back(&pattern->reach.read, subject.text, floor, subject.length));
        matcher->work += subject.length - *from + 1;
        if (subject.length - *from < pattern->shortest)
            return NO_MATCH_HERE;
    }
    return glance_for_needle(matcher, subject, from);
}

#endif
