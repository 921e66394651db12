/* What a caller may ask about the match last found. Nothing is worked out before that. */
#include "engine/find.h"

/* There is one. */
static struct match *last_match(emtb_matcher *matcher)
{
    struct span_search *search = matcher->spans;
    if (search->described != search->next) {
        const emtb_span span = search->batch[search->next - 1];
        search->match = (struct match){span.start, span.end, span.start, NO_RULE, true, 0};
        search->described = search->next;
        matcher->slots_hold_match = false;
    }
    return &search->match;
}

static const size_t *last_row(const emtb_matcher *matcher)
{
    return matcher->spans->rows + (matcher->spans->next - 1) * matcher->volley_plan->row_width;
}

static void give_fixed_groups(const emtb_pattern *pattern, emtb_span match, emtb_span *groups,
                              size_t count)
{
    const struct fixed_place *place = pattern->fixed_groups;
    for (size_t group = 0; group < count; group++) {
        if (group > pattern->group_count) {
            groups[group] = (emtb_span){EMTB_UNSET, EMTB_UNSET};
            continue;
        }
        groups[group].start =
            place[0].from_end ? match.end - place[0].distance : match.start + place[0].distance;
        groups[group].end =
            place[1].from_end ? match.end - place[1].distance : match.start + place[1].distance;
        place += 2;
    }
}

/* The slots have the groups of the rule, if there is one, as offsets from base. */
INLINE void give_groups(const size_t *slots, const struct body *rule, size_t base, emtb_span match,
                        emtb_span *groups, size_t count)
{
    typedef size_t pair __attribute__((vector_size(sizeof *groups)));
    const struct number_range own = rule ? rule->groups : (struct number_range){1, 1};
    if (own.first > 1 || own.end < count)
        memset(groups, UINT8_MAX, count * sizeof *groups);
    groups[0].start = match.start;
    groups[0].end = match.end;
    if (!rule)
        return;
    for (size_t group = own.first, end = smaller(own.end, count); group < end; group++) {
        pair ends = {slots[2 * group], slots[2 * group + 1]};
        ends += base;
        memcpy(&groups[group], &ends, sizeof ends);
    }
    for (size_t group = rule->optional_groups.first,
                end = smaller(rule->optional_groups.end, count);
         group < end; group++) {
        const size_t unset = -(size_t)(slots[2 * group + 1] == EMTB_UNSET);
        groups[group].start |= unset;
        groups[group].end |= unset;
    }
}

static __attribute__((noinline)) emtb_status find_groups(emtb_matcher *matcher, emtb_span *groups,
                                                         size_t count)
{
    struct match *match = last_match(matcher);
    const emtb_status status = emtb_resolve_match(matcher, &matcher->spans->finder, match);
    if (status == EMTB_OK)
        give_groups(matcher->backtracker.slots,
                    matcher->slots_hold_match ? &matcher->pattern->order->rules[match->rule] : NULL,
                    match->base, (emtb_span){match->shown_start, match->end}, groups, count);
    return status;
}

emtb_status emtb_groups(emtb_matcher *matcher, emtb_span *groups, size_t count)
{
    const emtb_pattern *pattern = matcher->pattern;
    const struct span_search *search = matcher->spans;
    if (search->next == 0)
        return EMTB_ERROR_ARGUMENT;
    if (count == 0)
        return EMTB_OK;
    const emtb_span match = {search->batch[search->next - 1].start,
                             search->batch[search->next - 1].end};
    if (count == 1 || pattern->group_count == 0) {
        give_groups(NULL, NULL, 0, match, groups, count);
        return EMTB_OK;
    }
    if (pattern->fixed_groups) {
        give_fixed_groups(pattern, match, groups, count);
        return EMTB_OK;
    }
    matcher->groups_wanted = true;
    if (!search->rows)
        return find_groups(matcher, groups, count);
    const size_t *row = last_row(matcher);
    give_groups(row, &pattern->order->rules[row[UNUSED_SLOT]],
                row[matcher->volley_plan->row_width - 1], match, groups, count);
    return EMTB_OK;
}

emtb_status emtb_which_pattern(emtb_matcher *matcher, size_t *index)
{
    if (matcher->spans->next == 0)
        return EMTB_ERROR_ARGUMENT;
    *index = 0;
    if (matcher->pattern->text_count == 1)
        return EMTB_OK;
    matcher->groups_wanted = true;
    if (matcher->spans->rows) {
        *index = text_of_rule(matcher->pattern, last_row(matcher)[UNUSED_SLOT]);
        return EMTB_OK;
    }
    struct match *match = last_match(matcher);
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
