/* The questions about a subject that go to each part of a pattern in turn. */
#include "engine/spans/asking.h"

static bool is_whole_string(emtb_matcher *matcher, const struct scan *subject)
{
    const struct trie_search search = trie_search_of(matcher, matcher->pattern->trie, subject->text,
                                                     subject->length, PICK_LONGEST);
    struct trie_match match;
    return emtb_trie_match(&search, 0, &match) && match.span.end == subject->length;
}

static emtb_status ask_automaton_whole(struct asking *asking)
{
    emtb_matcher *matcher = asking->matcher;
    const emtb_pattern *pattern = matcher->pattern;
    if (pattern->forward) {
        matcher->work += word_cost(pattern->forward, asking->text->length + 1);
        return pattern->kernels->word_test(pattern->forward, &matcher->word, asking->text->text,
                                           asking->text->length, true)
                   ? EMTB_OK
                   : EMTB_NO_MATCH;
    }
    emtb_status status = pattern->shared ? emtb_ask_body(asking, pattern->shared) : EMTB_NO_MATCH;
    for (size_t i = 0; i < pattern->loner_count && status == EMTB_NO_MATCH; i++)
        status = emtb_ask_body(asking, &pattern->order->rules[pattern->loners[i]]);
    return status;
}

bool emtb_test_whole(emtb_matcher *matcher, const char *subject, size_t length)
{
    const emtb_pattern *pattern = matcher->pattern;
    const struct scan scan = subject_scan(pattern, (struct subject){bytes_of(subject), length});
    struct asking asking;
    emtb_begin_asking(&asking, matcher, &scan);
    asking.whole = true;
    inquire_at(matcher, &asking.inquiry, &scan, 0);
    emtb_status status = pattern->trie && is_whole_string(matcher, &scan) ? EMTB_OK : EMTB_NO_MATCH;
    if (status == EMTB_NO_MATCH && finds_by_automaton(pattern))
        status = ask_automaton_whole(&asking);
    if (status == EMTB_NO_MATCH && pattern->keys)
        status = emtb_ask_keyed(&asking, 0);
    emtb_end_asking(&asking);
    matcher->slots_hold_match = false;
    stop_at(matcher, 0, status < 0 ? status : EMTB_OK);
    return status == EMTB_OK;
}

static bool note_string(void *context, uint32_t rule)
{
    const struct asking *asking = context;
    asking->matched[text_of_rule(asking->matcher->pattern, rule)] = true;
    return true;
}

static void note_strings(struct asking *asking)
{
    const emtb_pattern *pattern = asking->matcher->pattern;
    const struct subject subject = asking->inquiry.line.subject;
    const struct trie_search search =
        trie_search_of(asking->matcher, pattern->trie, subject.text, subject.length, PICK_ANY);
    struct trie_match match;
    for (size_t at = 0; emtb_trie_find(&search, &asking->cursor, at, &match);) {
        emtb_trie_visit(&search, match.span.start, note_string, asking);
        if (match.span.start == subject.length)
            break;
        at = character_edge(pattern->symbols, subject, match.span.start + 1);
    }
    asking->cursor.end = 0;
}

static emtb_status note_rule(struct asking *asking, size_t rule)
{
    const emtb_pattern *pattern = asking->matcher->pattern;
    bool *matched = &asking->matched[text_of_rule(pattern, rule)];
    const emtb_status status =
        *matched ? EMTB_OK : emtb_ask_body(asking, &pattern->order->rules[rule]);
    *matched = status == EMTB_OK;
    return status < 0 ? status : EMTB_NO_MATCH;
}

/* One pass rules them all out, which is the usual answer. */
static emtb_status note_automaton(struct asking *asking)
{
    const emtb_pattern *pattern = asking->matcher->pattern;
    const struct order *order = pattern->order;
    emtb_status status = pattern->shared ? emtb_ask_body(asking, pattern->shared) : EMTB_NO_MATCH;
    const bool any_shared = status == EMTB_OK;
    for (size_t r = 0; any_shared && r < order->rule_count && status >= 0; r++)
        if (order->rules[r].entry != FAILED &&
            order->rules[r].instructions.end <= order->shared.instructions.end)
            status = note_rule(asking, r);
    for (size_t i = 0; i < pattern->loner_count && status >= 0; i++)
        status = note_rule(asking, pattern->loners[i]);
    return status;
}

emtb_status emtb_test_each(emtb_matcher *matcher, const char *subject, size_t length, bool *matched)
{
    const emtb_pattern *pattern = matcher->pattern;
    if (pattern->text_count == 1) {
        *matched = emtb_test(matcher, subject, length);
        return *matched ? EMTB_OK : matcher->status < 0 ? matcher->status : EMTB_NO_MATCH;
    }
    if (pattern->text_count == 0) {
        matcher->status = EMTB_OK;
        return EMTB_NO_MATCH;
    }
    const struct scan scan = subject_scan(pattern, (struct subject){bytes_of(subject), length});
    struct asking asking;
    emtb_begin_asking(&asking, matcher, &scan);
    asking.matched = memset(matched, false, pattern->text_count * sizeof *matched);
    inquire_at(matcher, &asking.inquiry, &scan, 0);
    if (pattern->trie)
        note_strings(&asking);
    emtb_status status = EMTB_NO_MATCH;
    if (finds_by_automaton(pattern))
        status = pattern->order ? note_automaton(&asking) : EMTB_ERROR_LIMIT;
    if (status >= 0 && pattern->keys)
        status = emtb_ask_keyed(&asking, 0);
    emtb_end_asking(&asking);
    matcher->slots_hold_match = false;
    if (stop_at(matcher, 0, status < 0 ? status : EMTB_OK) < 0)
        return status;
    return memchr(matched, true, pattern->text_count) ? EMTB_OK : EMTB_NO_MATCH;
}
