#include "engine/spans/window.h"

enum {
    MAX_TRIED_OUTRIGHT = 4, /* places */
    UNSOUGHT_BYTES = 4096   /* after the DFA gives up */
};

static void seek(emtb_matcher *matcher, const struct body *body, struct subject subject,
                 struct progress *progress, size_t at, size_t until)
{
    progress->open = until + 1;
    if (!body || body->backtracks || until - at < MAX_TRIED_OUTRIGHT ||
        matcher->pattern->asked_kernel == EMTB_KERNEL_WORD)
        return;
    const struct dfa_result result = emtb_dfa_seek(matcher->dfa, body, subject, at, until, false);
    progress->clear = result.start;
    progress->open = result.outcome == DFA_NO_MATCH ? result.start : result.end + 1;
    if (result.outcome == DFA_GAVE_UP) {
        progress->open += UNSOUGHT_BYTES;
        dfa_sit_out(matcher->dfa, DFA_STEP_COST * UNSOUGHT_BYTES);
    }
}

size_t emtb_next_in_window(emtb_matcher *matcher, const struct body *body, const struct line *line,
                           struct progress *progress, size_t at, size_t until)
{
    const emtb_pattern *pattern = matcher->pattern;
    const struct subject subject = line->subject;
    const bool *guard = body ? guard_of(pattern->order, body->entry) : NULL;
    until = body && body->anchored ? 0 : smaller(until, subject.length);
    resume_progress(progress, line);
    for (at = larger(at, progress->clear); at <= until; at = larger(at, progress->clear)) {
        at = character_edge(pattern->symbols, subject, at);
        if (at > until)
            break;
        if (at >= progress->open) {
            seek(matcher, body, subject, progress, at, until);
            continue;
        }
        const size_t end = smaller(smaller(progress->open, until + 1), subject.length);
        const size_t from = at;
        while (guard && at < end && !guard[subject.text[at]])
            at++;
        matcher->work += at - from + 1;
        if (at < end && character_edge(pattern->symbols, subject, at) == at)
            return at;
        if (at == subject.length && at <= until && at < progress->open)
            return !guard || guard[AT_END] ? at : NO_END;
    }
    return NO_END;
}
