/* What keeps finding all matches linear. Searching afresh after each match is quadratic, because a
 * search cannot know that it has the right match until every other attempt has failed, perhaps at
 * the end of the line. So a backward pass marks the positions that still lead to a match. Going
 * forwards through those alone, the longest match dies exactly where it ends, and Perl's match is
 * the path that takes the first live way at each fork.
 *
 * The marks are kept for one stretch at a time, and remade from a checkpoint for the next, so
 * memory grows with the square root of the piece. */
#ifndef EMTB_ENGINE_SPANS_MARKS_H
#define EMTB_ENGINE_SPANS_MARKS_H

#include "engine/state/matcher.h"

/* Set memory and capacity to zero before the first use. */
struct marks {
    emtb_matcher *matcher;
    struct sweep sweep; /* without a body, the word kernel marks for the automaton */
    size_t words;
    size_t origin;
    size_t end;
    bool pinned; /* matches end only at the end */
    struct stretch stretch;
    size_t stretch_size;
    size_t stretch_count;
    uint64_t *checkpoints; /* the row at the end of each stretch */
    uint64_t *marking;     /* a row for each direction */
    uint64_t *extending;
    void *memory;
    size_t capacity;
};

static inline struct sweep sweep_of(emtb_matcher *matcher, const struct body *body,
                                    struct subject subject, struct truths *truths)
{
    return (struct sweep){matcher->pattern->order, body, subject, truths, &matcher->flags,
                          .work = &matcher->work};
}

/* Marks a piece of the sweep's subject. Returns false if memory ran out. */
bool emtb_mark_piece(struct marks *marks, emtb_matcher *matcher, struct sweep sweep,
                     emtb_span piece, bool pinned);
void emtb_marks_free(struct marks *marks);

/* The live positions at a place of the piece. Places are best asked for in order. */
const uint64_t *emtb_marks_at(struct marks *marks, size_t at);
bool emtb_marks_start(struct marks *marks, size_t at);
/* The end of the longest match from a start. */
size_t emtb_marks_extend(struct marks *marks, size_t start);

#endif
