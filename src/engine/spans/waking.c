#include "engine/spans/waking.h"

#include <stdlib.h>

enum {
    /* From here on a rule's last alarm grows instead, which bounds the memory. */
    MAX_ALARMS = 1 << 18
};

void emtb_begin_waking(struct waking *waking)
{
    waking->line.next = waking->count = waking->cursor.end = waking->next_key = 0;
    waking->failed = false;
}

void emtb_waking_free(struct waking *waking, const struct order *order)
{
    for (size_t r = 0; waking->sleepers && r < order->rule_count; r++)
        emtb_marks_free(&waking->sleepers[r].trial.marks);
    free(waking->sleepers);
    free(waking->alarms);
}

static bool rings_before(const struct alarm *one, const struct alarm *other)
{
    return one->at != other->at ? one->at < other->at : one->rule < other->rule;
}

static void sift_down(struct waking *waking, size_t parent)
{
    struct alarm *alarms = waking->alarms;
    for (size_t child = 0; (child = 2 * parent + 1) < waking->count; parent = child) {
        child += child + 1 < waking->count && rings_before(&alarms[child + 1], &alarms[child]);
        if (!rings_before(&alarms[child], &alarms[parent]))
            return;
        const struct alarm sooner = alarms[child];
        alarms[child] = alarms[parent];
        alarms[parent] = sooner;
    }
}

static bool make_room(struct waking *waking)
{
    if (waking->alarms && waking->count < waking->capacity)
        return true;
    const size_t capacity = larger(2 * waking->capacity, 16);
    struct alarm *alarms = realloc(waking->alarms, capacity * sizeof *alarms);
    if (!alarms)
        return false;
    waking->alarms = alarms;
    waking->capacity = capacity;
    return true;
}

struct gathering_alarms {
    emtb_matcher *matcher;
    struct waking *waking;
    size_t floor;
    size_t key;
};

static bool set_alarm(void *context, uint32_t rule)
{
    const struct gathering_alarms *g = context;
    struct waking *waking = g->waking;
    struct sleeper *sleeper = &waking->sleepers[rule];
    struct alarm *last = sleeper->progress.subject_number == waking->line.number
                             ? &waking->alarms[sleeper->last_alarm]
                             : NULL;
    const size_t floor = last ? last->until : g->floor;
    const size_t start = earliest_start(g->matcher, rule, waking->line.subject, floor, g->key);
    if (last && (start <= last->until || waking->count >= MAX_ALARMS)) {
        last->until = g->key;
        return true;
    }
    const struct body *body = &g->matcher->pattern->order->rules[rule];
    if (!body->anchored && !(last && sleeper->is_costly)) {
        const enum verdict verdict =
            emtb_try_briefly(g->matcher, body, waking->line.subject, start, g->key);
        if (verdict == VERDICT_NO)
            return true;
        sleeper->is_costly = verdict != VERDICT_YES;
    }
    waking->failed = !make_room(waking);
    if (waking->failed)
        return false;
    resume_progress(&sleeper->progress, &waking->line);
    sleeper->last_alarm = waking->count;
    waking->alarms[waking->count++] = (struct alarm){start, g->key, rule, false};
    return true;
}

static size_t find_key(const struct trie_search *search, struct waking *waking, size_t at)
{
    struct trie_match key;
    return emtb_trie_find(search, &waking->cursor, at, &key) ? key.span.start : NO_END;
}

/* Sets the alarms of the next line that has a key from at on. Returns false if none has. */
static bool gather(emtb_matcher *matcher, struct waking *waking, const struct scan *text, size_t at)
{
    const emtb_pattern *pattern = matcher->pattern;
    const struct trie_search search =
        trie_search_of(matcher, pattern->keys->trie, text->text, text->length, PICK_ANY);
    struct line *line = &waking->line;
    at = larger(at, line->next);
    if (at >= text->length)
        return false;
    if (waking->next_key < at || waking->next_key == 0)
        waking->next_key = find_key(&search, waking, at);
    if (waking->next_key == NO_END)
        return false;
    move_to_line(matcher, line, text, waking->next_key);
    if (!waking->sleepers)
        waking->sleepers = calloc(pattern->order->rule_count, sizeof *waking->sleepers);
    waking->failed = !waking->sleepers;

    struct gathering_alarms gathering = {matcher, waking, larger(at, line->start) - line->start, 0};
    while (!waking->failed && waking->next_key < line->next) {
        gathering.key = smaller(waking->next_key - line->start, line->subject.length);
        emtb_trie_visit(&search, waking->next_key, set_alarm, &gathering);
        waking->next_key = find_key(&search, waking, waking->next_key + 1);
    }
    for (size_t parent = waking->count / 2; parent-- > 0;)
        sift_down(waking, parent);
    return !waking->failed;
}

/* Settles the first alarm, from that offset in the line on. Returns false if none is left. */
static bool settle(emtb_matcher *matcher, struct waking *waking, size_t at)
{
    while (waking->count > 0) {
        struct alarm *first = &waking->alarms[0];
        if (first->is_candidate && first->at >= at)
            return true;
        first->at = emtb_next_in_window(matcher, &matcher->pattern->order->rules[first->rule],
                                        &waking->line, &waking->sleepers[first->rule].progress,
                                        larger(first->at, at), first->until);
        first->is_candidate = true;
        if (first->at == NO_END)
            *first = waking->alarms[--waking->count];
        sift_down(waking, 0);
    }
    return false;
}

size_t emtb_next_alarm(emtb_matcher *matcher, struct waking *waking, const struct scan *text,
                       size_t at)
{
    const struct line *line = &waking->line;
    while (!settle(matcher, waking, at - smaller(line->start, at)))
        if (!gather(matcher, waking, text, at))
            return NO_END;
    return line->start + waking->alarms[0].at;
}

bool emtb_pass_alarm(emtb_matcher *matcher, struct waking *waking)
{
    const size_t at = waking->alarms[0].at++;
    waking->alarms[0].is_candidate = false;
    sift_down(waking, 0);
    return settle(matcher, waking, at) && waking->alarms[0].at == at;
}
