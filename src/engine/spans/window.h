/* The places in part of a line at which a body is worth trying. The DFA runs to the first end of a
 * match; that match began since the DFA was last idle, and with a byte that the body's guard
 * allows.
 */
#ifndef EMTB_ENGINE_SPANS_WINDOW_H
#define EMTB_ENGINE_SPANS_WINDOW_H

#include "engine/spans/line.h"

static inline void resume_progress(struct progress *progress, const struct line *line)
{
    if (progress->subject_number != line->number)
        *progress = (struct progress){.subject_number = line->number};
}

/* The first such place from at up to and with until, or NO_END; all are offsets in the line. Calls
 * that share a progress must not go back. Without a body, every place is one. */
size_t emtb_next_in_window(emtb_matcher *matcher, const struct body *body, const struct line *line,
                           struct progress *progress, size_t at, size_t until);

#endif
