#include "engine/spans/asking.h"

void emtb_begin_asking(struct asking *asking, emtb_matcher *matcher, const struct scan *text)
{
    asking->matcher = matcher;
    asking->text = text;
    asking->whole = false;
    asking->matched = NULL;
    asking->inquiry.line.next = asking->cursor.end = asking->trial.marks.capacity = 0;
    asking->inquiry.truths.by_body = NULL;
    asking->inquiry.captures = false;
    asking->trial.marks.memory = NULL;
}

void emtb_end_asking(struct asking *asking)
{
    if (asking->inquiry.truths.by_body)
        emtb_truths_free(&asking->inquiry.truths, asking->matcher->pattern->order);
    if (asking->trial.marks.memory)
        emtb_marks_free(&asking->trial.marks);
}

static emtb_status try_everywhere(struct asking *asking, const struct body *body, size_t from)
{
    const struct line *line = &asking->inquiry.line;
    struct progress progress = {0};
    emtb_status status = EMTB_NO_MATCH;
    asking->trial.subject_number = 0;
    for (struct attempt attempt = {from, .below = NO_RULE}; status == EMTB_NO_MATCH;
         attempt.start++) {
        attempt.start = emtb_next_in_window(asking->matcher, body, line, &progress, attempt.start,
                                            line->subject.length);
        if (attempt.start == NO_END)
            break;
        status = emtb_try(asking->matcher, &asking->inquiry, &asking->trial, body, &attempt);
    }
    return status;
}

/* Whether the body matches from somewhere in a window. If not, moves *clear past the window. */
static emtb_status ask_in_window(struct asking *asking, const struct body *body, size_t from,
                                 size_t until, size_t *clear)
{
    emtb_matcher *matcher = asking->matcher;
    const struct subject subject = asking->inquiry.line.subject;
    uint32_t rule = NO_RULE;
    *clear = subject.length + 1;
    if (asking->whole)
        return status_of(
            emtb_follow_exactly(matcher, sweep_of(matcher, body, subject, &asking->inquiry.truths),
                                (emtb_span){0, subject.length}, &rule));
    if (body->backtracks)
        return try_everywhere(asking, body, from);
    const enum verdict verdict = emtb_try_briefly(matcher, body, subject, from, until);
    if (verdict == VERDICT_NO)
        *clear = body->anchored ? *clear : until + 1;
    if (verdict <= VERDICT_YES)
        return status_of(verdict);
    const struct dfa_result result = emtb_dfa_seek(matcher->dfa, body, subject, from, until, true);
    if (result.outcome == DFA_MATCH)
        return body->looks ? try_everywhere(asking, body, result.start) : EMTB_OK;
    *clear = result.start;
    return EMTB_NO_MATCH;
}

emtb_status emtb_ask_body(struct asking *asking, const struct body *body)
{
    size_t clear = 0;
    return ask_in_window(asking, body, 0, asking->inquiry.line.subject.length, &clear);
}

static bool ask_woken(void *context, uint32_t rule)
{
    struct asking *asking = context;
    emtb_matcher *matcher = asking->matcher;
    const struct line *line = &asking->inquiry.line;
    struct progress *progress = &matcher->tested[rule];
    resume_progress(progress, line);
    if (progress->clear > asking->key)
        return true;
    const size_t from = earliest_start(matcher, rule, line->subject, progress->clear, asking->key);
    asking->status = ask_in_window(asking, &matcher->pattern->order->rules[rule], from, asking->key,
                                   &progress->clear);
    if (asking->status == EMTB_OK && asking->matched) {
        asking->matched[text_of_rule(matcher->pattern, rule)] = true;
        asking->status = EMTB_NO_MATCH;
    }
    return asking->status == EMTB_NO_MATCH;
}

emtb_status emtb_ask_keyed(struct asking *asking, size_t at)
{
    emtb_matcher *matcher = asking->matcher;
    const struct scan *text = asking->text;
    const struct line *line = &asking->inquiry.line;
    const struct trie_search search =
        trie_search_of(matcher, matcher->pattern->keys->trie, text->text, text->length, PICK_ANY);
    asking->status = EMTB_NO_MATCH;
    for (struct trie_match key;
         asking->status == EMTB_NO_MATCH && emtb_trie_find(&search, &asking->cursor, at, &key);
         at = key.span.start + 1) {
        if (!inquire_at(matcher, &asking->inquiry, text, key.span.start))
            continue;
        asking->key = key.span.start - line->start;
        emtb_trie_visit(&search, key.span.start, ask_woken, asking);
    }
    return asking->status;
}
