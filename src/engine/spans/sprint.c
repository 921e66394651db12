#include "engine/spans/sprint.h"

#include "engine/spans/glance.h"
#include "engine/spans/volleys.h"

enum {
    /* In a short subject, so many places are tried before the DFA is asked to find one. */
    TRIED_UNSOUGHT = 2,
    /* Tokens are tried once matches are dense, and kept to while they come in numbers. */
    MIN_DENSE_COUNT = 8,
    MAX_DENSE_SPACING = 12, /* bytes */
    MATCH_COST = 80,
    TOKENS_CALL_COST = 120,
    MAX_TOKEN_GAIN = 2000,
    TOKENS_PAUSE = 32 << 10
};

INLINE size_t next_in_short(emtb_matcher *matcher, struct sprint *sprint, size_t at,
                            size_t failures)
{
    const emtb_pattern *pattern = matcher->pattern;
    const struct body *body = pattern->scout;
    const struct subject subject = sprint->line.subject;
    if (body->anchored)
        return at == 0 ? 0 : NO_END;
    if (subject.length - at < pattern->shortest)
        return NO_END;
    const struct needle_filter *filter = glancing_filter(matcher);
    const bool needle_is_near =
        filter && filter->lead.lengths.most - filter->lead.lengths.least < TRIED_UNSOUGHT;
    if (filter && (failures == 0 ? sprint->previous_end != NO_END : needle_is_near) &&
        pattern->behind.most < NO_BOUND && !glance_for_needle(matcher, subject, &at).may_match)
        return NO_END;
    if (failures >= TRIED_UNSOUGHT && !needle_is_near)
        return emtb_next_in_window(matcher, body, &sprint->line, &sprint->progress, at,
                                   subject.length);
    const bool *guard = guard_of(pattern->order, body->entry);
    if (pattern->idle_bytes)
        at = pass_idle_bytes(matcher, subject, at);
    const size_t from = at;
    while (at < subject.length &&
           !(guard[subject.text[at]] && character_edge(pattern->symbols, subject, at) == at))
        at++;
    matcher->work += 2 * (at - from) + MATCH_COST;
    return at < subject.length || guard[AT_END] ? at : NO_END;
}

/* Takes as many matches as the DFA can find in one go, if that has been paying. */
INLINE size_t take_tokens(emtb_matcher *matcher, struct sprint *sprint, const struct scan *text,
                          emtb_span *spans, size_t room)
{
    const struct line *line = &sprint->line;
    if (sprint->at < sprint->tokens_resume ||
        !move_to_line(matcher, &sprint->line, text, sprint->at))
        return 0;
    const size_t from =
        character_edge(matcher->pattern->symbols, line->subject, sprint->at - line->start);
    const struct tokens tokens =
        emtb_dfa_tokens(matcher->dfa, matcher->pattern->scout, line->subject, from, spans, room);
    for (size_t t = 0; t < tokens.count && line->start > 0; t++)
        spans[t] = (emtb_span){line->start + spans[t].start, line->start + spans[t].end};
    sprint->at = line->start + tokens.next;
    sprint->token_gain += MATCH_COST * (int64_t)tokens.count - TOKENS_CALL_COST -
                          DFA_STEP_COST * (int64_t)(tokens.read - from);
    if (sprint->token_gain < -MAX_TOKEN_GAIN)
        sprint->tokens_resume = sprint->at + TOKENS_PAUSE;
    if (sprint->token_gain < -MAX_TOKEN_GAIN || sprint->token_gain > MAX_TOKEN_GAIN)
        sprint->token_gain = 0;
    return tokens.count;
}

INLINE size_t next_in_long(emtb_matcher *matcher, struct finder *finder, size_t at)
{
    struct starts *starts = &finder->starts;
    if (starts->is_marked && at < starts->limit && at >= starts->origin) {
        const size_t place = at - starts->origin;
        const uint64_t near = starts->bits[place / 64] >> place % 64;
        if (near && at + lowest_bit(near) < starts->limit)
            return at + lowest_bit(near);
    }
    return emtb_next_start(matcher, starts, &finder->text, at);
}

/* Where the pattern can match the empty word anywhere, it does so before each byte that it cannot
 * read. Takes those matches from the start on. */
static size_t take_empty(const emtb_pattern *pattern, struct sprint *sprint, size_t start,
                         emtb_span *spans, size_t room)
{
    const struct line *line = &sprint->line;
    const uint8_t *text = line->subject.text - line->start;
    const size_t end = smaller(line->start + line->subject.length, start + room);
    size_t count = 0;
    size_t at = start;
    for (; at < end && text[at] <= MAX_ASCII && !bit_test(pattern->reach.read.bits, text[at]);
         at++) {
        spans[count] = (emtb_span){at, at};
        count += at != sprint->previous_end;
    }
    sprint->at = at;
    return count;
}

/* Returns whether that gives a match to keep. */
INLINE bool take_attempt(emtb_matcher *matcher, struct sprint *sprint, const struct scan *text,
                         size_t start, bool captures, emtb_span *span, enum verdict *verdict)
{
    const emtb_pattern *pattern = matcher->pattern;
    const struct line *line = &sprint->line;
    struct attempt attempt = {start - line->start, NO_RULE, captures, .rule = NO_RULE};
    attempt.shown_start = attempt.start;
    *verdict = quickly(matcher, line->subject, pattern->scout, &attempt,
                       steps_to_sprint(sprint->balance, line->subject, attempt.start));
    if (*verdict != VERDICT_YES) {
        sprint->at = start + (*verdict == VERDICT_NO);
        return false;
    }
    sprint->balance += pattern->sprint_rate * (int64_t)(attempt.end - attempt.start);
    sprint->start = start;
    sprint->rule = attempt.rule;
    sprint->captured = attempt.captured;
    *span = (emtb_span){line->start + attempt.shown_start, line->start + attempt.end};
    return pass_match(pattern, sprint, text, start, line->start + attempt.end);
}

/* Takes the matches from a start on. Each stretch of text may be read in vain once for nothing, to
 * make a ghost. Returns how many; *verdict says whether the DFA could tell. */
static size_t take_haunted(emtb_matcher *matcher, struct sprint *sprint, size_t start,
                           emtb_span *spans, size_t room, enum verdict *verdict)
{
    const struct line *line = &sprint->line;
    if (sprint->ghost_line != line->number)
        sprint->ghost = (struct ghost){0};
    sprint->ghost_line = line->number;
    const struct haunting haunting =
        emtb_dfa_haunted(matcher->dfa, matcher->pattern->scout, line->subject, start - line->start,
                         &sprint->ghost, spans, room);
    for (size_t m = 0; m < haunting.count && line->start > 0; m++)
        spans[m] = (emtb_span){line->start + spans[m].start, line->start + spans[m].end};
    sprint->at = line->start + haunting.next;
    sprint->balance += matcher->pattern->sprint_rate * (int64_t)(sprint->at - start);
    if (haunting.in_vain > 0 && sprint->at >= sprint->forgiven_until) {
        sprint->balance += DFA_STEP_COST * (int64_t)haunting.in_vain;
        sprint->forgiven_until = line->start + sprint->ghost.at + haunting.in_vain;
        sprint->haunted_until = larger(sprint->haunted_until, sprint->forgiven_until);
        sprint->volleys_resume = larger(sprint->volleys_resume, sprint->haunted_until);
    }
    *verdict = haunting.gave_up ? VERDICT_TOO_COSTLY : VERDICT_NO;
    return haunting.count;
}

/* Leaves a stretch that pays the debt off to a ghost or, if it has one already, to the finder. */
static void pay_debt(const emtb_pattern *pattern, struct sprint *sprint)
{
    const uint64_t owed = sprint->balance < 0 ? REPAYMENT * (uint64_t)-sprint->balance /
                                                    (uint64_t)pattern->sprint_rate
                                              : 0;
    const size_t paid = sprint->at + GRACE_BYTES + (size_t)(owed < NO_BOUND ? owed : NO_BOUND);
    sprint->balance = pattern->sprint_rate * MAX_CREDITED_BYTES;
    if (!pattern->has_tokens || sprint->at < sprint->haunted_until) {
        sprint->resumes = paid;
        return;
    }
    sprint->forgiven_until = sprint->ghost_line = 0;
    sprint->haunted_until = paid;
    sprint->volleys_resume = larger(sprint->volleys_resume, paid);
}

INLINE bool suits_long_volley(emtb_matcher *matcher, const struct sprint *sprint,
                              const struct finder *finder, const struct batch *batch)
{
    return (has_starts_at_hand(matcher->pattern, &finder->starts, sprint->at) ||
            suits_byte_volley(matcher->pattern, sprint, finder)) &&
           sprint->at >= sprint->volleys_resume &&
           !(sprint->is_dense && sprint->at >= sprint->tokens_resume) &&
           volleys_pay(matcher, batch);
}

INLINE size_t run(emtb_matcher *matcher, struct sprint *sprint, struct finder *finder,
                  struct batch *batch, bool is_short)
{
    const bool captures = batch->captures;
    emtb_span *spans = batch->spans;
    const size_t room = captures ? 1 : batch->room;
    const emtb_pattern *pattern = matcher->pattern;
    const struct scan *text = &finder->text;
    const int64_t rate = pattern->sprint_rate;
    size_t count = 0;
    const size_t needles_resume = is_short ? 0 : finder->starts.needles_resume;
    for (size_t failures = 0; count < room && sprint->at <= text->length;) {
        /* When the needles pause, a chain may take over. */
        if (!is_short && (finder->starts.needles_resume != needles_resume ||
                          suits_long_volley(matcher, sprint, finder, batch)))
            break;
        if (!is_short && sprint->is_dense && sprint->at >= sprint->haunted_until)
            count += take_tokens(matcher, sprint, text, spans + count, room - count);
        if (count == room)
            break;
        const size_t from = sprint->at;
        const size_t start = is_short ? next_in_short(matcher, sprint, from, failures)
                                      : next_in_long(matcher, finder, from);
        sprint->at = start == NO_END ? text->length + 1 : start + 1;
        if (start == NO_END || (!is_short && !move_to_line(matcher, &sprint->line, text, start)))
            continue;

        if (pattern->matches_empty && !captures) {
            count += take_empty(pattern, sprint, start, spans + count, room - count);
            if (sprint->at > start)
                continue;
            sprint->at++;
        }

        const int64_t credit = rate * MAX_CREDITED_BYTES;
        sprint->balance += rate * (int64_t)smaller(start + 1 - from, MAX_CREDITED_BYTES);
        sprint->balance = sprint->balance < credit ? sprint->balance : credit;
        const uint64_t work = work_so_far(matcher);
        enum verdict verdict = VERDICT_NO;
        if (__builtin_expect(start < sprint->haunted_until, false)) {
            batch->is_alone = false;
            count +=
                take_haunted(matcher, sprint, start, spans + count, batch->room - count, &verdict);
        } else {
            batch->is_alone = captures;
            count += take_attempt(matcher, sprint, text, start, captures, spans + count, &verdict);
        }
        sprint->balance -= (int64_t)(work_so_far(matcher) - work);
        failures += verdict != VERDICT_YES;
        if (__builtin_expect(sprint->balance < 0 || verdict > VERDICT_YES, false)) {
            pay_debt(pattern, sprint);
            break;
        }
    }
    return count;
}

size_t emtb_sprint(emtb_matcher *matcher, struct sprint *sprint, struct finder *finder,
                   struct batch *batch)
{
    const struct scan *text = &finder->text;
    if (!text->is_subject || text->length > matcher->pattern->longest_short) {
        ready_finder(finder);
        const size_t from = sprint->at;
        sprint->is_dense &= batch->room > 1 && !batch->captures;
        const size_t count = suits_long_volley(matcher, sprint, finder, batch)
                                 ? emtb_volley_in_long(matcher, sprint, finder, batch)
                                 : run(matcher, sprint, finder, batch, false);
        sprint->is_dense = matcher->pattern->has_tokens && count >= MIN_DENSE_COUNT &&
                           sprint->at - from <= count * MAX_DENSE_SPACING;
        return count;
    }
    if (sprint->at >= sprint->volleys_resume && volleys_pay(matcher, batch))
        return volley_in_short(matcher, sprint, (struct subject){text->text, text->length}, NO_END,
                               batch);
    move_to_line(matcher, &sprint->line, text, 0);
    return run(matcher, sprint, finder, batch, true);
}
