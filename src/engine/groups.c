/* What a caller may ask about the match last found. Nothing is worked out before that. */
#include "engine/find.h"

/* NULL if there is none. */
static struct match *last_match(emtb_matcher *matcher)
{
    struct span_search *search = matcher->spans;
    if (search->described != search->next) {
        const emtb_span span = search->batch[search->next - 1];
        search->match = (struct match){span.start, span.end, span.start, NO_RULE, true, 0};
        search->described = search->next;
        matcher->slots_hold_match = false;
    }
    return search->next > 0 ? &search->match : NULL;
}

static void give_fixed_groups(const emtb_pattern *pattern, const struct match *match,
                              emtb_span *groups, size_t count)
{
    const size_t start = match->start;
    const size_t end = match->end;
    const struct fixed_place *place = pattern->fixed_groups;
    for (size_t group = 0; group < count; group++) {
        if (group > pattern->group_count) {
            groups[group] = (emtb_span){EMTB_UNSET, EMTB_UNSET};
            continue;
        }
        groups[group].start =
            place[0].from_end ? end - place[0].distance : start + place[0].distance;
        groups[group].end = place[1].from_end ? end - place[1].distance : start + place[1].distance;
        place += 2;
    }
}

emtb_status emtb_groups(emtb_matcher *matcher, emtb_span *groups, size_t count)
{
    const emtb_pattern *pattern = matcher->pattern;
    struct match *match = last_match(matcher);
    if (!match)
        return EMTB_ERROR_ARGUMENT;
    if (count == 0)
        return EMTB_OK;
    if (pattern->fixed_groups) {
        give_fixed_groups(pattern, match, groups, count);
        return EMTB_OK;
    }
    struct number_range own = {1, 1};
    if (count > 1 && pattern->group_count > 0) {
        matcher->groups_wanted = true;
        const emtb_status status =
            matcher->slots_hold_match ? EMTB_OK
                                      : emtb_resolve_match(matcher, &matcher->spans->finder, match);
        if (status != EMTB_OK)
            return status;
        if (matcher->slots_hold_match)
            own = pattern->order->rules[match->rule].groups;
    }
    const emtb_span unset = {EMTB_UNSET, EMTB_UNSET};
    const size_t *slots = matcher->backtracker.slots;
    const size_t base = match->base;
    if (own.first > 1 || own.end < count)
        memset(groups, UINT8_MAX, count * sizeof *groups);
    groups[0].start = match->shown_start;
    groups[0].end = match->end;
    for (size_t group = own.first; group < smaller(own.end, count); group++)
        groups[group] = slots[2 * group + 1] == EMTB_UNSET
                            ? unset
                            : (emtb_span){base + slots[2 * group], base + slots[2 * group + 1]};
    return EMTB_OK;
}

emtb_status emtb_which_pattern(emtb_matcher *matcher, size_t *index)
{
    struct match *match = last_match(matcher);
    if (!match)
        return EMTB_ERROR_ARGUMENT;
    *index = 0;
    if (matcher->pattern->text_count == 1)
        return EMTB_OK;
    matcher->groups_wanted = true;
    const emtb_status status = match->may_be_shared
                                   ? emtb_resolve_match(matcher, &matcher->spans->finder, match)
                                   : EMTB_OK;
    if (status == EMTB_OK && match->rule != NO_RULE)
        *index = text_of_rule(matcher->pattern, match->rule);
    return status;
}

size_t emtb_pattern_groups(const emtb_pattern *pattern)
{
    return pattern->group_count;
}

size_t emtb_pattern_group_number(const emtb_pattern *pattern, const char *name, size_t length)
{
    for (size_t i = 0; i < pattern->group_name_count; i++) {
        const struct group_name *known = &pattern->group_names[i];
        if (length > 0 && known->length == length && memcmp(known->text, name, length) == 0)
            return known->group;
    }
    return EMTB_UNSET;
}
