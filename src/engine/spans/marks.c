#include "engine/spans/marks.h"

#include <stdlib.h>

enum {
    STRETCH_WORDS = 8192
};

static uint64_t *row_at(const struct marks *marks, size_t at)
{
    return marks->stretch.live + (at - marks->stretch.from) * marks->words;
}

static void sweep_stretch(const struct marks *marks)
{
    const struct sweep *sweep = &marks->sweep;
    const struct stretch *stretch = &marks->stretch;
    for (size_t at = stretch->to;;) {
        memcpy(row_at(marks, at), marks->marking, marks->words * sizeof(uint64_t));
        emtb_flag_live(sweep, at, marks->marking, !marks->pinned || at == marks->end);
        stretch->starts[at - stretch->from] = is_flagged(sweep, sweep->body->entry);
        if (at <= stretch->from)
            return;
        const struct symbol symbol = symbol_before(sweep->order, sweep->subject, at);
        emtb_row_back(sweep, marks->marking, symbol.value);
        at -= smaller(symbol.length, at - stretch->from);
    }
}

/* Leaves the row at the stretch's beginning in marking. */
static void mark_stretch(struct marks *marks, size_t index)
{
    emtb_matcher *matcher = marks->matcher;
    const emtb_pattern *pattern = matcher->pattern;
    struct stretch *stretch = &marks->stretch;
    const size_t from = marks->origin + index * marks->stretch_size;
    stretch->to = smaller(character_edge(pattern->symbols, marks->sweep.subject,
                                         smaller(from + marks->stretch_size, marks->end)),
                          marks->end);
    stretch->from =
        smaller(character_edge(pattern->symbols, marks->sweep.subject, from), stretch->to);
    memcpy(marks->marking, marks->checkpoints + index * marks->words,
           marks->words * sizeof(uint64_t));
    if (marks->sweep.body) {
        sweep_stretch(marks);
        return;
    }
    pattern->kernels->word_mark(pattern->backward, &matcher->word, stretch, marks->marking);
    matcher->work += word_cost(pattern->backward, stretch->to - stretch->from + 1);
}

static bool reserve(struct marks *marks)
{
    const size_t words = marks->words;
    const size_t rows = marks->stretch_size + MAX_UTF8_LENGTH + 1;
    size_t size = 0;
    if (__builtin_mul_overflow(rows + marks->stretch_count + 2, words * sizeof(uint64_t) + 1,
                               &size))
        return false;
    if (size > marks->capacity) {
        free(marks->memory);
        size = larger(size, 2 * marks->capacity);
        marks->memory = malloc(size);
        marks->capacity = marks->memory ? size : 0;
    }
    if (!marks->memory)
        return false;
    marks->marking = marks->memory;
    marks->extending = marks->marking + words;
    marks->checkpoints = marks->extending + words;
    marks->stretch.live = marks->checkpoints + marks->stretch_count * words;
    marks->stretch.starts = (uint8_t *)(marks->stretch.live + rows * words);
    return true;
}

bool emtb_mark_piece(struct marks *marks, emtb_matcher *matcher, struct sweep sweep,
                     emtb_span piece, bool pinned)
{
    const size_t words = sweep.body ? row_words(sweep.body) : matcher->pattern->backward->words;
    const size_t size = piece.end - piece.start;
    *marks = (struct marks){matcher,
                            sweep,
                            words,
                            piece.start,
                            piece.end,
                            pinned,
                            .stretch = {.text = sweep.subject.text, .length = sweep.subject.length},
                            .stretch_size = larger(size, 1),
                            .stretch_count = 1,
                            .memory = marks->memory,
                            .capacity = marks->capacity};
    if (size > STRETCH_WORDS / words) {
        /* Near the square root of the size, marks and checkpoints together take least memory. */
        marks->stretch_size = larger(STRETCH_WORDS / words, bit_at(highest_bit(size) / 2 + 2));
        marks->stretch_count = (size - 1) / marks->stretch_size + 1;
    }
    if ((sweep.body && !emtb_find_truths(&sweep)) || !reserve(marks))
        return false;
    memset(marks->marking, 0, words * sizeof(uint64_t));
    for (size_t index = marks->stretch_count; index-- > 0;) {
        memcpy(marks->checkpoints + index * words, marks->marking, words * sizeof(uint64_t));
        mark_stretch(marks, index);
    }
    return true;
}

void emtb_marks_free(struct marks *marks)
{
    free(marks->memory);
}

const uint64_t *emtb_marks_at(struct marks *marks, size_t at)
{
    const struct stretch *stretch = &marks->stretch;
    if (at < stretch->from || (at >= stretch->to && stretch->to < marks->end))
        mark_stretch(marks,
                     smaller((at - marks->origin) / marks->stretch_size, marks->stretch_count - 1));
    /* A mapped text that changes under the search can put the place outside any stretch. */
    return row_at(marks, smaller(larger(at, stretch->from), stretch->to));
}

bool emtb_marks_start(struct marks *marks, size_t at)
{
    emtb_marks_at(marks, at);
    return at >= marks->stretch.from && at <= marks->stretch.to &&
           marks->stretch.starts[at - marks->stretch.from];
}

static size_t extend_by_word_kernel(struct marks *marks, size_t start)
{
    emtb_matcher *matcher = marks->matcher;
    const emtb_pattern *pattern = matcher->pattern;
    size_t end = start;
    do {
        emtb_marks_at(marks, end);
        end = pattern->kernels->word_extend(pattern->forward, &matcher->word, &marks->stretch,
                                            larger(end, marks->stretch.from), end == start,
                                            marks->extending);
    } while (end == marks->stretch.to && end < marks->end);
    matcher->work += word_cost(pattern->forward, end - start + 1);
    return end;
}

size_t emtb_marks_extend(struct marks *marks, size_t start)
{
    const struct sweep *sweep = &marks->sweep;
    if (!sweep->body)
        return extend_by_word_kernel(marks, start);
    memset(marks->extending, 0, marks->words * sizeof(uint64_t));
    size_t at = start;
    for (; at < marks->end; at += symbol_after(sweep->order, sweep->subject, at).length) {
        const uint64_t *live = emtb_marks_at(marks, at);
        emtb_row_on(sweep, at, marks->extending, at == start);
        uint64_t alive = 0;
        for (size_t w = 0; w < marks->words; w++)
            alive |= marks->extending[w] &= live[w];
        if (!alive)
            break;
    }
    return at;
}
