/* A word of a product is a sequence of non-empty words of some of its factors, in order, such that
 * every maximal run of factors passed over may be skipped. So at each place in the subject, from
 * the last to the first, ask two things of each node: how far can a match go if a non-empty word of
 * the node starts here, and how far if one has just ended here? */
#include "support/naive.h"

#include <stdlib.h>
#include <string.h>

#include "base/bits.h"
#include "support/text.h"

enum {
    MAX_COST = 1000000
};

/* One more than the offset at which the longest match ends, or 0 if there is none. */
typedef size_t reach;

/* One occurrence of a node. A repeat is a product of copies of its child: those past its minimum
 * are optional, and the last one may loop. */
struct term {
    const struct node *node;
    struct term *parts;
    size_t count;
    bool loops;
    condition null;
    condition *skips; /* of a product with ranges: where each run may be passed over */
    reach starting;
    reach ended;
};

struct naive {
    struct failure failure;
    struct arena arena;
    const struct pattern_text *patterns;
    size_t pattern_count;
    const emtb_options *options;
    const struct tree *tree;
    struct term root;
    size_t cost;
    size_t length;  /* of the last subject */
    reach *longest; /* for each offset at which a match could start */
    emtb_span *spans;
    size_t capacity;
};

/* The run of the factors between cuts i and j, where cut k lies after factor k. */
static size_t run(const struct term *product, size_t i, size_t j)
{
    return i * (product->count + 1) + j;
}

static emtb_mark mark_of_run(const struct node *product, size_t i, size_t j)
{
    for (size_t r = 0; r < product->range_count; r++)
        if (product->ranges[r].first == i + 1 && product->ranges[r].last == j)
            return product->ranges[r].mark;
    return EMTB_MARK_NONE;
}

static condition some_split(const struct term *product, const condition *table, size_t i, size_t j)
{
    condition when = NEVER;
    for (size_t k = i + 1; k < j; k++)
        when |= table[run(product, i, k)] & table[run(product, k, j)];
    return when;
}

static condition null_of_run(const struct term *product, const condition *nulls, size_t i, size_t j,
                             emtb_null_rule rule)
{
    const emtb_mark mark = mark_of_run(product->node, i, j);
    if (mark == EMTB_MARK_BAR)
        return NEVER;
    if (mark == EMTB_MARK_TILDE)
        return rule == EMTB_NULL_ENDS ? product->parts[i].null & product->parts[j - 1].null
                                      : ALWAYS;
    return j == i + 1 ? product->parts[i].null : some_split(product, nulls, i, j);
}

static void fill_runs(struct naive *naive, struct term *product)
{
    const size_t n = product->count;
    condition *nulls = NEW(&naive->arena, condition, (n + 1) * (n + 1));
    condition *skips = NEW(&naive->arena, condition, (n + 1) * (n + 1));
    for (size_t i = 0; i <= n; i++)
        skips[run(product, i, i)] = ALWAYS;
    for (size_t width = 1; width <= n; width++) {
        for (size_t i = 0, j = width; j <= n; i++, j++) {
            const size_t at = run(product, i, j);
            skips[at] = nulls[at] = null_of_run(product, nulls, i, j, naive->options->null_rule);
            if (naive->options->null_rule == EMTB_NULL_TILING)
                skips[at] |= some_split(product, skips, i, j);
        }
    }
    product->null = nulls[run(product, 0, n)];
    product->skips = skips;
}

static void add_cost(struct naive *naive, size_t steps)
{
    naive->cost += steps;
    if (naive->cost > MAX_COST)
        emtb_fail(&naive->failure, EMTB_ERROR_LIMIT, 0, "too large");
}

static void build(struct naive *naive, struct term *term, const struct node *node)
{
    const bool repeats = node->kind == NODE_REPEAT;
    const bool loops = repeats && node->max == UNBOUNDED;
    term->node = node;
    term->count = !repeats ? node->child_count : loops ? larger(node->min, 1) : node->max;
    add_cost(naive, term->count);
    term->parts = NEW(&naive->arena, struct term, term->count);

    condition all = ALWAYS;
    condition any = NEVER;
    for (size_t k = 0; k < term->count; k++) {
        struct term *part = &term->parts[k];
        build(naive, part, node->children[repeats ? 0 : k]);
        part->loops = loops && k + 1 == term->count;
        if (repeats && k >= node->min)
            part->null = ALWAYS;
        all &= part->null;
        any |= part->null;
    }
    if (node->kind == NODE_ASSERTION) {
        term->null = node->when;
    } else if (node->kind == NODE_PRODUCT && node->range_count) {
        add_cost(naive, term->count * term->count / 2);
        fill_runs(naive, term);
    } else {
        term->null = node->kind == NODE_SET || node->kind == NODE_UNION ? any : all;
    }
}

static void parse_and_build(void *context)
{
    struct naive *naive = context;
    naive->tree = emtb_parse(&naive->arena, naive->patterns, naive->pattern_count, naive->options);
    naive->cost = 1;
    build(naive, &naive->root, naive->tree->root);
}

struct naive *naive_new_many(const struct pattern_text *patterns, size_t count,
                             const emtb_options *options)
{
    struct naive *naive = must_reallocate(NULL, sizeof *naive);
    *naive = (struct naive){
        .arena = {.failure = &naive->failure, .limit = (size_t)1 << 30, .limit_name = "naive"},
        .patterns = patterns,
        .pattern_count = count,
        .options = emtb_options_or_defaults(options),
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
    emtb_arena_free(&naive->arena);
    free(naive->longest);
    free(naive->spans);
    free(naive);
}

const struct tree *naive_tree(const struct naive *naive)
{
    return naive->tree;
}

size_t naive_cost(const struct naive *naive)
{
    return naive->cost;
}

struct place {
    const struct tree *tree;
    unsigned context;
    uint32_t next; /* the character that starts here; any at the end, where nothing has ended */
};

/* From a cut of a product with ranges, pass over a run and start the factor after it. */
static reach start_after_cut(const struct term *product, size_t cut, unsigned context)
{
    reach best = 0;
    for (size_t k = cut; k < product->count; k++)
        if (holds(product->skips[run(product, cut, k)], context))
            best = larger(best, product->parts[k].starting);
    return best;
}

/* Sets term.starting, while term.ended is still that of the next place. */
static void start_here(struct term *term, const struct place *place)
{
    if (term->node->kind == NODE_SET) {
        const struct charset set = place->tree->sets.items[term->node->set];
        term->starting = term->ended && emtb_charset_has(set, place->next) ? term->ended : 0;
        return;
    }
    reach rest = 0;
    for (size_t k = term->count; k-- > 0;) {
        struct term *part = &term->parts[k];
        start_here(part, place);
        if (term->node->kind != NODE_UNION && !holds(part->null, place->context))
            rest = 0;
        rest = larger(rest, part->starting);
    }
    term->starting = term->skips ? start_after_cut(term, 0, place->context) : rest;
}

/* Sets term.ended, given how far a match can go on from here once the term is left. */
static void end_here(struct term *term, reach onward, unsigned context)
{
    term->ended = term->loops ? larger(onward, term->starting) : onward;
    reach rest = term->ended;
    for (size_t k = term->count; k-- > 0;) {
        struct term *part = &term->parts[k];
        if (term->skips) {
            const bool last = holds(term->skips[run(term, k + 1, term->count)], context);
            rest = larger(last ? term->ended : 0, start_after_cut(term, k + 1, context));
        }
        end_here(part, rest, context);
        if (term->node->kind != NODE_UNION)
            rest = larger(holds(part->null, context) ? rest : 0, part->starting);
    }
}

static void forget(struct term *term)
{
    term->ended = 0;
    for (size_t k = 0; k < term->count; k++)
        forget(&term->parts[k]);
}

/* Fills naive.longest. */
static void scan(struct naive *naive, const char *subject, size_t length)
{
    if (length >= naive->capacity) {
        naive->capacity = 2 * length + 1;
        naive->longest = must_reallocate(naive->longest, naive->capacity * sizeof(reach));
        naive->spans = must_reallocate(naive->spans, naive->capacity * sizeof(emtb_span));
    }
    memset(naive->longest, 0, (length + 1) * sizeof(reach));
    naive->length = length;
    forget(&naive->root);

    const uint8_t *bytes = (const uint8_t *)subject;
    const struct charset word = naive->tree->words;
    struct place place = {.tree = naive->tree};
    enum side after = SIDE_EDGE;
    for (size_t offset = length;;) {
        struct character previous = {0, 0};
        enum side before = SIDE_EDGE;
        if (offset > 0) {
            previous = naive->tree->utf8 ? utf8_decode_last(bytes, offset)
                                         : (struct character){bytes[offset - 1], 1};
            before = emtb_charset_has(word, previous.code) ? SIDE_WORD : SIDE_OTHER;
        }
        place.context = context_of(before, after);
        start_here(&naive->root, &place);
        end_here(&naive->root, offset + 1, place.context);
        const reach empty = holds(naive->root.null, place.context) ? offset + 1 : 0;
        naive->longest[offset] = larger(naive->root.starting, empty);
        if (offset == 0)
            return;
        offset -= previous.length;
        place.next = previous.code;
        after = before;
    }
}

struct spans naive_spans(struct naive *naive, const char *subject, size_t length, size_t from)
{
    scan(naive, subject, length);
    return naive_spans_again(naive, from);
}

struct spans naive_spans_again(struct naive *naive, size_t from)
{
    size_t count = 0;
    for (size_t start = from; start <= naive->length; start++) {
        if (!naive->longest[start])
            continue;
        const size_t end = naive->longest[start] - 1;
        const emtb_span *previous = count ? &naive->spans[count - 1] : NULL;
        if (!previous || (start >= previous->end && end > previous->end))
            naive->spans[count++] = (emtb_span){start, end};
    }
    return (struct spans){naive->spans, count};
}

bool naive_test(struct naive *naive, const char *subject, size_t length)
{
    return naive_spans(naive, subject, length, 0).count > 0;
}

bool naive_test_whole(struct naive *naive, const char *subject, size_t length)
{
    scan(naive, subject, length);
    return naive->longest[0] == length + 1;
}
