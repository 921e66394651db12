#include "engine/spans/finder.h"

#include <stdlib.h>

void emtb_finder_init(struct finder *finder)
{
    finder->inquiry.truths.by_body = NULL;
    finder->inquiry.captures = false;
    finder->starts.bits = finder->shared.marks.memory = NULL;
    finder->starts.capacity = finder->shared.marks.capacity = 0;
    finder->shared.subject_number = 0;
    finder->strings = NULL;
    finder->waking = NULL;
    finder->with_automaton = true;
}

void emtb_finder_free(struct finder *finder, const emtb_pattern *pattern)
{
    emtb_truths_free(&finder->inquiry.truths, pattern->order);
    emtb_marks_free(&finder->shared.marks);
    free(finder->starts.bits);
    if (finder->waking)
        emtb_waking_free(finder->waking, pattern->order);
}

void emtb_begin_strings(struct string_finder *strings)
{
    strings->match.span = (emtb_span){0, NO_END};
    strings->line.next = strings->cursor.end = 0;
}

void emtb_ready_finder(struct finder *finder)
{
    finder->is_ready = true;
    finder->inquiry.line.next = 0;
    finder->has_next_start = false;
    emtb_begin_starts(&finder->starts);
    if (finder->strings)
        emtb_begin_strings(finder->strings);
    if (finder->waking)
        emtb_begin_waking(finder->waking);
}

static bool find_string(emtb_matcher *matcher, struct string_finder *strings,
                        const struct scan *text, size_t at, enum trie_pick pick)
{
    const struct trie *trie = matcher->pattern->trie;
    struct trie_search search = trie_search_of(matcher, trie, text->text, text->length, pick);
    if (trie->filter)
        return emtb_trie_find(&search, &strings->cursor, at, &strings->match);
    for (struct line *line = &strings->line; at <= text->length; at = line->next) {
        if (!move_to_line(matcher, line, text, at))
            continue;
        search.text = line->subject.text;
        search.length = line->subject.length;
        if (emtb_trie_find(&search, &strings->cursor, at - line->start, &strings->match)) {
            strings->match.span.start += line->start;
            strings->match.span.end += line->start;
            return true;
        }
    }
    return false;
}

size_t emtb_next_string(emtb_matcher *matcher, struct string_finder *strings,
                        const struct scan *text, size_t at, enum trie_pick pick)
{
    emtb_span *span = &strings->match.span;
    if ((span->start < at || span->end == NO_END) && !find_string(matcher, strings, text, at, pick))
        *span = (emtb_span){NO_END, 0};
    return span->start;
}

/* The best match so far at one place. */
struct contest {
    emtb_matcher *matcher;
    struct finder *finder;
    struct match *best;
    bool found;
};

/* The rule is NO_RULE for the shared body. */
static emtb_status enter(struct contest *contest, struct trial *trial, const struct body *body,
                         uint32_t rule)
{
    emtb_matcher *matcher = contest->matcher;
    const bool first_wins = matcher->pattern->first_wins;
    struct inquiry *inquiry = &contest->finder->inquiry;
    struct match *best = contest->best;
    if (first_wins && contest->found && rule != NO_RULE && rule > best->rule)
        return EMTB_OK;
    const size_t base = inquiry->line.start;
    struct attempt attempt = {best->start - base, contest->found ? best->rule : NO_RULE,
                              .needs_rule = contest->found && rule == NO_RULE};
    const emtb_status status = emtb_try(matcher, inquiry, trial, body, &attempt);
    if (status != EMTB_OK)
        return status < 0 ? status : EMTB_OK;

    rule = rule == NO_RULE ? attempt.rule : rule;
    if (!contest->found || first_wins || base + attempt.end > best->end) {
        *best = (struct match){best->start,
                               base + attempt.end,
                               base + attempt.shown_start,
                               rule,
                               .may_be_shared = rule == NO_RULE,
                               .base = base};
        matcher->slots_hold_match = attempt.captured;
    } else if (base + attempt.end == best->end) {
        best->may_be_shared |= rule == NO_RULE;
        best->rule = rule < best->rule ? rule : best->rule;
    }
    contest->found = true;
    return EMTB_OK;
}

static emtb_status enter_woken(struct contest *contest)
{
    struct waking *waking = contest->finder->waking;
    emtb_status status = EMTB_OK;
    do {
        const uint32_t rule = waking->alarms[0].rule;
        status = enter(contest, &waking->sleepers[rule].trial,
                       &contest->matcher->pattern->order->rules[rule], rule);
    } while (status == EMTB_OK && emtb_pass_alarm(contest->matcher, waking));
    return status;
}

/* The shared body comes last, so that it need not say which rule matched unless it has rivals. */
static emtb_status enter_automaton(struct contest *contest)
{
    const emtb_pattern *pattern = contest->matcher->pattern;
    emtb_status status = EMTB_OK;
    for (size_t i = 0; i < pattern->loner_count && status == EMTB_OK; i++)
        status =
            enter(contest, NULL, &pattern->order->rules[pattern->loners[i]], pattern->loners[i]);
    if (status == EMTB_OK && (pattern->shared || !pattern->order))
        status = enter(contest, &contest->finder->shared, pattern->shared, NO_RULE);
    return status;
}

static size_t next_start(emtb_matcher *matcher, struct finder *finder, size_t at)
{
    if (!finder->with_automaton)
        return NO_END;
    if (!finder->has_next_start || finder->next_start < at)
        finder->next_start = emtb_next_start(matcher, &finder->starts, &finder->text, at);
    finder->has_next_start = true;
    return finder->next_start;
}

emtb_status emtb_next_match(emtb_matcher *matcher, struct finder *finder, size_t at,
                            struct match *match)
{
    const emtb_pattern *pattern = matcher->pattern;
    const struct scan *text = &finder->text;
    const enum trie_pick pick = pattern->first_wins ? PICK_FIRST : PICK_LONGEST;
    ready_finder(finder);
    for (;; at = match->start + 1) {
        const size_t string =
            finder->strings ? emtb_next_string(matcher, finder->strings, text, at, pick) : NO_END;
        const size_t alarm =
            finder->waking ? emtb_next_alarm(matcher, finder->waking, text, at) : NO_END;
        const size_t start = next_start(matcher, finder, at);
        if (finder->waking && finder->waking->failed)
            return stop_at(matcher, line_start(text, 0, smaller(at, text->length)),
                           EMTB_ERROR_MEMORY);
        match->start = smaller(string, smaller(alarm, start));
        if (match->start == NO_END)
            return EMTB_NO_MATCH;

        struct contest contest = {matcher, finder, match, string == match->start};
        if (contest.found) {
            const struct trie_match *found = &finder->strings->match;
            *match = (struct match){string, found->span.end, string, found->rule, false, 0};
            matcher->slots_hold_match = false;
            if (alarm != string && start != string)
                return EMTB_OK;
        }
        if (!inquire_at(matcher, &finder->inquiry, text, match->start))
            continue;
        emtb_status status =
            finder->waking && alarm == match->start ? enter_woken(&contest) : EMTB_OK;
        if (status == EMTB_OK && start == match->start)
            status = enter_automaton(&contest);
        if (status != EMTB_OK)
            return stop_at(matcher, finder->inquiry.line.start, status);
        if (contest.found)
            return EMTB_OK;
    }
}

static enum verdict follow_match(emtb_matcher *matcher, struct inquiry *inquiry,
                                 const struct body *body, const struct match *match, uint32_t *rule)
{
    const struct line *line = &inquiry->line;
    return emtb_follow_exactly(matcher, sweep_of(matcher, body, line->subject, &inquiry->truths),
                               (emtb_span){match->start - line->start, match->end - line->start},
                               rule);
}

emtb_status emtb_resolve_match(emtb_matcher *matcher, struct finder *finder, struct match *match)
{
    const struct order *order = matcher->pattern->order;
    struct inquiry *inquiry = &finder->inquiry;
    if (matcher->slots_hold_match)
        return EMTB_OK;
    if (!order)
        return match->may_be_shared ? EMTB_ERROR_LIMIT : EMTB_OK;
    ready_finder(finder);
    inquire_at(matcher, inquiry, &finder->text, match->start);
    match->base = inquiry->line.start;
    enum verdict verdict = VERDICT_YES;
    uint32_t rule = NO_RULE;
    if (match->may_be_shared)
        verdict = follow_match(matcher, inquiry,
                               matcher->pattern->scout ? matcher->pattern->scout : &order->shared,
                               match, &rule);
    /* A string without groups has no body. */
    const bool other = match->rule < rule && order->rules[match->rule].entry != FAILED;
    if (verdict <= VERDICT_YES && other)
        verdict = follow_match(matcher, inquiry, &order->rules[match->rule], match, &rule);
    if (verdict > VERDICT_YES)
        return stop_at(matcher, inquiry->line.start, status_of(verdict));
    if (verdict == VERDICT_YES && rule <= match->rule) {
        match->rule = rule;
        match->shown_start = inquiry->line.start + matcher->backtracker.slots[0];
        matcher->slots_hold_match = rule != NO_RULE;
    }
    match->may_be_shared = false;
    return EMTB_OK;
}
