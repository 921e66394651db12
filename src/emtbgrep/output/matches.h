/* Hands out the matches of a block's lines, in order: those that the selector stored where there
 * are any, and otherwise by searching. Offsets are within the line. */
#ifndef EMTBGREP_OUTPUT_MATCHES_H
#define EMTBGREP_OUTPUT_MATCHES_H

#include "emtbgrep/select/selection.h"

/* On its way to being printed. Where matches cross lines, it may be several. */
struct line {
    const char *text;
    size_t size; /* with its ending, if it has one; never 0 */
    uint64_t offset;
    uint64_t number;
    bool selected; /* otherwise it is context */
};

/* With any CR, but without the byte that ends the line. */
static inline size_t full_length(const struct query *query, const struct line *line)
{
    return line->size - (line->text[line->size - 1] == query->format.line_end);
}

enum match_source {
    SOURCE_STORED,
    SOURCE_LINE, /* a search of it */
    SOURCE_TEXT  /* one search of the whole block, which goes on from line to line */
};

struct matches {
    const struct query *query;
    emtb_matcher *matcher;
    uint64_t undecided; /* the number of a line that ran out of steps, or 0 */

    /* The block */
    const char *text;
    size_t length;
    uint64_t offset;
    span_array stored; /* borrowed */
    size_t stored_end; /* in the text */
    size_t next_stored;
    bool text_entered;
    bool has_ahead; /* a match in the text that belongs to a later line */
    emtb_span ahead;

    /* The line */
    enum match_source source;
    const char *subject; /* of the search */
    uint64_t number;
    size_t first; /* the offsets in the block at which its matches may start */
    size_t last;
};

/* The offset is the block's in its file. */
struct matches matches_in(const struct query *query, emtb_matcher *matcher,
                          const struct block *block, uint64_t offset,
                          const struct selection *selection);
/* Those of one line, as given. */
struct matches matches_given(const struct query *query, const struct line *line, span_array spans);

bool first_match(struct matches *matches, const struct line *line, emtb_span *match);
bool search_for_next_match(struct matches *matches, emtb_span *match);

static inline bool next_match(struct matches *matches, emtb_span *match)
{
    if (matches->source != SOURCE_STORED)
        return search_for_next_match(matches, match);
    if (matches->next_stored == matches->stored.count ||
        matches->stored.items[matches->next_stored].start > matches->last)
        return false;
    emtb_span span = matches->stored.items[matches->next_stored++];
    *match = (emtb_span){span.start - matches->first, span.end - matches->first};
    return true;
}

/* Of the match just handed out, which was not stored; they lie in matches->subject. Returns false
 * if that ran out of steps. */
bool find_groups(struct matches *matches, emtb_span *groups, size_t count);

#endif
