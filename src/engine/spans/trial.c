#include "engine/spans/trial.h"

#include "engine/spans/cut.h"

enum {
    OPENING_BYTES = 32, /* of credit */
    MIN_MARKED = 256,
    MAX_DOUBLED = 4096
};

static bool marks_by_word_kernel(const emtb_pattern *pattern, const struct body *body)
{
    return !body || (pattern->backward && body == pattern->shared);
}

static uint64_t cost_of_marks(const emtb_pattern *pattern, const struct body *body)
{
    return marks_by_word_kernel(pattern, body) ? word_cost(pattern->backward, 4) : sweep_cost(body);
}

static bool mark_ahead(emtb_matcher *matcher, struct inquiry *inquiry, struct trial *trial,
                       const struct body *body, size_t start)
{
    const emtb_pattern *pattern = matcher->pattern;
    const struct subject subject = inquiry->line.subject;
    const uint64_t paid_by = trial->origin + trial->spent / cost_of_marks(pattern, body);
    const uint64_t debt = paid_by > start ? REPAYMENT * (paid_by - start) : 0;
    const size_t owed = debt > subject.length ? subject.length : (size_t)debt;
    /* Trouble that comes straight back is marked in ever larger pieces. */
    const size_t last = trial->marked_until ? trial->marks.end - trial->marks.origin : 0;
    const size_t least =
        start - trial->marked_until < last ? smaller(2 * last, MAX_DOUBLED) : MIN_MARKED;
    const struct cut cut = cut_piece(
        pattern->symbols, &(struct scan){subject.text, subject.length, .is_subject = true},
        body ? (struct reach){.longest = body->longest, .read = body->read} : pattern->reach, start,
        larger(owed, least));
    const struct sweep sweep = sweep_of(matcher, marks_by_word_kernel(pattern, body) ? NULL : body,
                                        subject, &inquiry->truths);
    if (!emtb_mark_piece(&trial->marks, matcher, sweep, (emtb_span){start, cut.to}, false))
        return false;
    trial->origin = trial->marked_until = cut.limit;
    trial->spent = 0;
    return true;
}

static enum verdict by_marks(struct marks *marks, bool first_wins, struct attempt *attempt)
{
    if (!emtb_marks_start(marks, attempt->start))
        return VERDICT_NO;
    if (!first_wins) {
        attempt->end = emtb_marks_extend(marks, attempt->start);
        return VERDICT_YES;
    }
    /* Without lookaround that captures, the groups cost nothing more. */
    struct goal goal = {0};
    attempt->captured = !marks->sweep.body->looks;
    const enum verdict verdict =
        emtb_follow_marks(marks, attempt->start, attempt->below, &goal, attempt->captured);
    attempt->end = goal.end;
    attempt->rule = goal.rule;
    attempt->shown_start = marks->matcher->backtracker.slots[0];
    return verdict;
}

emtb_status emtb_try(emtb_matcher *matcher, struct inquiry *inquiry, struct trial *trial,
                     const struct body *body, struct attempt *attempt)
{
    const emtb_pattern *pattern = matcher->pattern;
    const size_t start = attempt->shown_start = attempt->start;
    attempt->rule = NO_RULE;
    attempt->captured = false;
    attempt->needs_rule |= inquiry->captures;
    if (body && body->backtracks) {
        if (inquiry->steps_left < 0)
            inquiry->steps_left = step_limit_for(pattern, inquiry->line.subject);
        return status_of(
            by_backtracker(matcher, inquiry->line.subject, body, attempt, &inquiry->steps_left));
    }
    if (trial->subject_number != inquiry->line.number) {
        trial->subject_number = inquiry->line.number;
        trial->origin = start;
        trial->spent = trial->marked_until = 0;
    }
    if (start >= trial->marked_until) {
        const uint64_t rate = cost_of_marks(pattern, body);
        const uint64_t allowed = rate * (start - trial->origin + OPENING_BYTES);
        if (body && pattern->asked_kernel != EMTB_KERNEL_WORD && trial->spent <= allowed) {
            const uint64_t overdraft = (uint64_t)overdraft_for(inquiry->line.subject, start);
            const uint64_t work = work_so_far(matcher);
            const enum verdict verdict =
                quickly(matcher, inquiry->line.subject, body, attempt,
                        (int64_t)((allowed - trial->spent + overdraft) / BACKTRACK_STEP_COST));
            trial->spent += work_so_far(matcher) - work;
            if (verdict <= VERDICT_YES)
                return status_of(verdict);
        }
        if (!mark_ahead(matcher, inquiry, trial, body, start))
            return EMTB_ERROR_MEMORY;
    }
    return status_of(by_marks(&trial->marks, pattern->first_wins, attempt));
}
