#include "support/naive.h"

#include <stdlib.h>
#include <string.h>

#include "base/bits.h"
#include "support/naive/longest.h"
#include "support/naive/ways.h"
#include "support/text.h"

struct naive {
    struct failure failure;
    struct arena arena;
    const struct pattern_text *patterns;
    size_t pattern_count;
    emtb_options options;
    const struct tree *full;
    const struct tree *plain; /* NULL unless it has the same matches */
    struct terms terms;       /* of the full tree */
    struct ways *ways;        /* with a plain tree, NULL until needed */
    bool ways_know_subject;
    const char *subject; /* the last */
    size_t length;
    reach *longest; /* with a plain tree, for each offset at which a match could start */
    emtb_span *spans;
    size_t *starts; /* where each span's match began to read */
    size_t capacity;
};

static bool has_plain_tree(const struct node *node)
{
    bool plain = node->kind <= NODE_GROUP;
    for (size_t k = 0; plain && k < node->child_count; k++)
        plain = has_plain_tree(node->children[k]);
    return plain;
}

static void parse_and_build(void *context)
{
    struct naive *naive = context;
    struct arena *arena = &naive->arena;
    const emtb_options *options = &naive->options;
    naive->full = emtb_parse_full(arena, naive->patterns, naive->pattern_count, options);
    naive->terms = unroll(arena, naive->full, options->null_rule);
    if (options->dialect != EMTB_DIALECT_PERL && has_plain_tree(naive->full->root))
        naive->plain = emtb_parse(arena, naive->patterns, naive->pattern_count, options);
    else
        naive->ways = ways_new(arena, naive->full, &naive->terms.root);
}

struct naive *naive_new_many(const struct pattern_text *patterns, size_t count,
                             const emtb_options *options)
{
    struct naive *naive = must_reallocate(NULL, sizeof *naive);
    *naive = (struct naive){
        .arena = {.failure = &naive->failure, .limit = (size_t)1 << 30, .limit_name = "naive"},
        .patterns = patterns,
        .pattern_count = count,
        .options = *emtb_options_or_defaults(options),
    };
    if (emtb_attempt(&naive->failure, parse_and_build, naive) == EMTB_OK)
        return naive;
    naive_free(naive);
    return NULL;
}

struct naive *naive_new(const char *pattern, const emtb_options *options)
{
    return naive_new_many(&(struct pattern_text){pattern, strlen(pattern)}, 1, options);
}

void naive_free(struct naive *naive)
{
    if (!naive)
        return;
    ways_free(naive->ways);
    emtb_arena_free(&naive->arena);
    free(naive->longest);
    free(naive->spans);
    free(naive->starts);
    free(naive);
}

const struct tree *naive_tree(const struct naive *naive)
{
    return naive->plain ? naive->plain : naive->full;
}

const struct tree *naive_full_tree(const struct naive *naive)
{
    return naive->full;
}

size_t naive_cost(const struct naive *naive)
{
    return naive->terms.cost;
}

static void set_subject(struct naive *naive, const char *subject, size_t length)
{
    if (length >= naive->capacity) {
        naive->capacity = 2 * length + 1;
        naive->longest = must_reallocate(naive->longest, naive->capacity * sizeof(reach));
        naive->spans = must_reallocate(naive->spans, naive->capacity * sizeof(emtb_span));
        naive->starts = must_reallocate(naive->starts, naive->capacity * sizeof(size_t));
    }
    naive->subject = subject;
    naive->length = length;
    naive->ways_know_subject = false;
    if (naive->plain)
        find_longest(naive->full, &naive->terms.root, subject, length, naive->longest);
}

static struct ways *ways_of(struct naive *naive)
{
    if (!naive->ways)
        naive->ways = ways_new(&naive->arena, naive->full, &naive->terms.root);
    if (!naive->ways_know_subject)
        ways_set_subject(naive->ways, naive->subject, naive->length);
    naive->ways_know_subject = true;
    return naive->ways;
}

bool naive_gave_up(const struct naive *naive)
{
    return naive->ways_know_subject && ways_gave_up(naive->ways);
}

static size_t next_place(const struct naive *naive, size_t at)
{
    if (at == naive->length || !naive->full->utf8)
        return at + 1;
    return at + utf8_decode((const uint8_t *)naive->subject + at, naive->length - at).length;
}

static struct naive_match first_match(struct naive *naive, size_t start, size_t end)
{
    struct naive_match match = {0};
    while (match.pattern < naive->pattern_count &&
           !(match.groups = first_way(ways_of(naive), match.pattern, start, end)))
        match.pattern++;
    return match;
}

/* The span of the match that begins to read there. */
static bool match_at(struct naive *naive, size_t start, emtb_span *span)
{
    if (naive->plain) {
        *span = (emtb_span){start, naive->longest[start] - 1};
        return naive->longest[start] > 0;
    }
    size_t end = ANYWHERE;
    if (naive->options.dialect != EMTB_DIALECT_PERL) {
        reach longest = 0;
        for (size_t p = 0; p < naive->pattern_count; p++)
            longest = larger(longest, longest_way(ways_of(naive), p, start));
        if (!longest)
            return false;
        end = longest - 1;
    }
    const emtb_span *groups = first_match(naive, start, end).groups;
    if (groups)
        *span = groups[0];
    return groups != NULL;
}

struct spans naive_spans(struct naive *naive, const char *subject, size_t length, size_t from)
{
    set_subject(naive, subject, length);
    return naive_spans_again(naive, from);
}

struct spans naive_spans_again(struct naive *naive, size_t from)
{
    size_t count = 0;
    for (size_t start = from; start <= naive->length;) {
        emtb_span span;
        const bool found = match_at(naive, start, &span);
        if (found && (count == 0 || span.end > naive->spans[count - 1].end)) {
            naive->starts[count] = start;
            naive->spans[count++] = span;
        }
        start = found && span.end > start ? span.end : next_place(naive, start);
    }
    return (struct spans){naive->spans, count};
}

struct naive_match naive_explain(struct naive *naive, size_t index)
{
    return first_match(naive, naive->starts[index], naive->spans[index].end);
}

size_t naive_longest_end(const struct naive *naive, size_t start)
{
    return naive->longest[start] - 1;
}

bool naive_pattern_matches(struct naive *naive, size_t pattern)
{
    for (size_t start = 0; start <= naive->length; start = next_place(naive, start))
        if (first_way(ways_of(naive), pattern, start, ANYWHERE))
            return true;
    return false;
}

bool naive_is_whole(struct naive *naive)
{
    return naive->plain ? naive->longest[0] == naive->length + 1
                        : first_match(naive, 0, naive->length).groups != NULL;
}

bool naive_test(struct naive *naive, const char *subject, size_t length)
{
    return naive_spans(naive, subject, length, 0).count > 0;
}

bool naive_test_whole(struct naive *naive, const char *subject, size_t length)
{
    set_subject(naive, subject, length);
    return naive_is_whole(naive);
}
