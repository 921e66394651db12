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
};

/* Counts a new subject, and says whether the filter is to look at it. */
INLINE bool takes_glances(emtb_matcher *matcher, struct subject subject)
{
    const struct needle_filter *filter = matcher->pattern->filter;
    struct glances *glances = &matcher->glances;
    if (!filter || subject.length >= BLOCK)
        return false;
    glances->bytes += subject.length;
    return filter->exact || (--glances->countdown >= 0 && !glances->resting) ||
           !emtb_glances_rest(matcher);
}

/* Moves *from on to where the next match can start, given where the next needle is. */
INLINE struct glance glance_for_needle(emtb_matcher *matcher, struct subject subject, size_t *from)
{
    const emtb_pattern *pattern = matcher->pattern;
    const struct needle_filter *filter = pattern->filter;
    struct glances *glances = &matcher->glances;
    const size_t origin = *from;
    const size_t at = origin - smaller(pattern->behind.most, origin);
    const struct sighting sighting = pattern->kernels->find_needle(
        filter, smaller(filter->probes.enough + 1, filter->probes.count), subject.text,
        subject.length, at);
    const size_t cost =
        CALL_COST + (sighting.at - at) / 8 + NEAR_MISS_COST * (size_t)sighting.misses;
    matcher->work += cost;
    glances->spent += cost;
    if (sighting.at == subject.length) {
        glances->skipped += subject.length - origin;
        return (struct glance){false, 0};
    }
    if (!pattern->first_bytes && sighting.at > origin) {
        const size_t floor = sighting.at - smaller(filter->lead.lengths.most, sighting.at - origin);
        *from = character_edge(pattern->symbols, subject,
                               pattern->leads_little
                                   ? back_over_lead(&filter->lead, subject.text, floor, sighting.at)
                                   : floor);
        glances->skipped += *from - origin;
    }
    return (struct glance){true, filter->exact && pattern->selecting ? sighting.buckets : 0};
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

/* For the automaton's rules. Moves *from on to where their first match can start. */
INLINE struct glance glance_at(emtb_matcher *matcher, struct subject subject, size_t *from)
{
    const emtb_pattern *pattern = matcher->pattern;
    if (subject.length < pattern->shortest ||
        (pattern->first_bytes && !pattern->first_bytes[subject.length ? subject.text[0] : AT_END]))
        return (struct glance){false, 0};
    if (pattern->ends_anchored) {
        const size_t floor =
            subject.length - smaller(pattern->reach.longest, subject.length - *from);
        *from =
            character_edge(pattern->symbols, subject,
                           reach_back(&pattern->reach.read, subject.text, floor, subject.length));
        matcher->work += subject.length - *from + 1;
        if (subject.length - *from < pattern->shortest)
            return (struct glance){false, 0};
    }
    const struct glance glance = takes_glances(matcher, subject)
                                     ? glance_for_needle(matcher, subject, from)
                                     : (struct glance){true, 0};
    if (!glance.may_match || glance.buckets || !pattern->idle_bytes || subject.length >= BLOCK)
        return glance;
    *from = pass_idle_bytes(matcher, subject, *from);
    return (struct glance){subject.length - *from >= pattern->shortest, 0};
}

#endif
