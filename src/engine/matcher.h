/* A matcher: all that a search changes. */
#ifndef EMTB_ENGINE_MATCHER_H
#define EMTB_ENGINE_MATCHER_H

#include "engine/filter/account.h"
#include "engine/pattern.h"

/* The matches of one subject, being found in turn. */
struct span_search {
    bool active;
    bool found_any; /* in the last subject */
    size_t at;
    size_t previous_end;
    struct stretch stretch;
    /* The piece of the subject that is being marked, and the first start that its end may spoil. */
    size_t origin;
    size_t end;
    size_t limit;
    size_t stretch_size;
    size_t stretch_index;
    uint64_t *checkpoints; /* the live positions at the end of each stretch */
    uint64_t *marking;     /* a state for each direction */
    uint64_t *extending;
    void *memory;
    size_t capacity;
    struct trie_cursor *cursor;
};

struct emtb_matcher {
    struct arena arena; /* holds everything here but spans.memory */
    const emtb_pattern *pattern;
    uint64_t work;
    struct word_scratch word;
    struct stream_scratch *stream;
    bool stream_in_use; /* and so closed to a visitor that it calls */

    struct filter_account account;
    struct span_search spans;
};

/* Reports every matching line of the scan's text. Returns false if the report stopped it. */
bool emtb_scan_text(emtb_matcher *matcher, struct scan *scan);
/* The same between two line starts, with no filter. */
bool emtb_kernel_lines(emtb_matcher *matcher, struct scan *scan, size_t at, size_t to);

/* The work of the word kernel on so many bytes. */
static inline uint64_t word_cost(const struct word_program *program, size_t length)
{
    return (uint64_t)length * (program->words == 1 ? 5 : 24 + program->words);
}

static inline struct trie_search trie_search_of(emtb_matcher *matcher, const struct trie *trie,
                                                const uint8_t *text, size_t length, bool longest)
{
    return (struct trie_search){trie,          matcher->pattern->kernels, text, length, longest,
                                &matcher->work};
}

/* Text that may be NULL when empty, as a pointer that offsets can be added to. */
static inline const uint8_t *bytes_of(const char *text)
{
    return (const uint8_t *)(text ? text : "");
}

/* Where a line's own text stops, given its terminator's place. */
static inline size_t content_end(const emtb_pattern *pattern, const struct scan *scan, size_t start,
                                 size_t end)
{
    return end -
           (pattern->crlf && end < scan->length && end > start && scan->text[end - 1] == '\r');
}

#endif
