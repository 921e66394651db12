#include "engine/filter/strings.h"

#include <string.h>

#include "base/bits.h"

struct strings *emtb_strings_of_texts(struct arena *work, const struct pattern_text *patterns,
                                      size_t count, const emtb_options *options)
{
    for (size_t p = 0; p < count; p++)
        if (!emtb_is_plain_string(patterns[p], options))
            return NULL;
    struct strings *list = NEW(work, struct strings, 1);
    *list = (struct strings){NEW(work, struct string, count), count, ALWAYS, ALWAYS,
                             .caseless = options->flags & EMTB_IGNORE_CASE};
    if (options->flags & EMTB_WHOLE_LINES) {
        list->before = AT_LINE_START;
        list->after = AT_LINE_END;
    } else if (options->flags & EMTB_WHOLE_WORDS) {
        list->before = ALWAYS & ~AFTER_WORD;
        list->after = ALWAYS & ~BEFORE_WORD;
    }
    for (size_t p = 0; p < count; p++) {
        list->strings[p] = (struct string){(const uint8_t *)patterns[p].text, patterns[p].length};
        for (size_t i = 0; i < patterns[p].length; i++) {
            list->non_ascii |= list->strings[p].bytes[i] > MAX_ASCII;
            list->cr |= patterns[p].text[i] == '\r';
        }
    }
    return list;
}

enum {
    MIN_RUN = 3
};

struct collector {
    struct arena *work;
    const struct tree *tree;
    bool caseless;
    bool runs;          /* a part of each branch will do */
    bool *is_character; /* by set */
    LIST(uint8_t) bytes;
    LIST(size_t) ends;
};

/* Whether the set is one character, or all the cases of one if the list is caseless. */
static bool is_one_character(const struct collector *c, struct charset set,
                             struct charset_builder *builder)
{
    if (set.count == 0 || set.intervals[0].first == INVALID_BYTE ||
        emtb_charset_meets(set, 0xD800, 0xDFFF))
        return false;
    emtb_charset_clear(builder);
    emtb_charset_add_interval(builder, set.intervals[0].first, set.intervals[0].first);
    if (c->caseless)
        emtb_charset_close_case(builder, c->tree->utf8);
    const struct charset one = emtb_charset_built(builder);
    return one.count == set.count &&
           memcmp(one.intervals, set.intervals, set.count * sizeof *set.intervals) == 0;
}

static bool is_plain_product(const struct node *node)
{
    return node->kind == NODE_PRODUCT && node->range_count == 0;
}

static bool collect_characters(struct collector *c, const struct node *node)
{
    if (node->kind == NODE_SET) {
        if (!c->is_character[node->set])
            return false;
        const uint32_t code = c->tree->sets.items[node->set].intervals[0].first;
        uint8_t bytes[MAX_UTF8_LENGTH] = {(uint8_t)code};
        const size_t length = c->tree->utf8 ? utf8_encode(code, bytes) : 1;
        for (size_t i = 0; i < length; i++)
            PUSH(c->work, c->bytes, bytes[i]);
        return true;
    }
    if (!is_plain_product(node))
        return node->kind == NODE_ASSERTION && node->when == ALWAYS;
    for (size_t k = 0; k < node->child_count; k++)
        if (!collect_characters(c, node->children[k]))
            return false;
    return true;
}

/* Collects the longest run of plain characters among a branch's factors. */
static bool collect_longest_run(struct collector *c, const struct node *branch)
{
    if (!is_plain_product(branch))
        return false;
    size_t best = 0;
    size_t best_length = 0;
    for (size_t k = 0, length = 0; k < branch->child_count; k++) {
        const struct node *factor = branch->children[k];
        length = factor->kind == NODE_SET && c->is_character[factor->set] ? length + 1 : 0;
        if (length > best_length) {
            best = k + 1 - length;
            best_length = length;
        }
    }
    for (size_t k = best; k < best + best_length; k++)
        collect_characters(c, branch->children[k]);
    return best_length >= MIN_RUN;
}

static bool collect_strings(struct collector *c, const struct node *node)
{
    if (is_plain_product(node) && node->child_count == 1)
        return collect_strings(c, node->children[0]);
    if (node->kind != NODE_UNION) {
        const bool collected = c->runs ? collect_longest_run(c, node) : collect_characters(c, node);
        PUSH(c->work, c->ends, c->bytes.count);
        return collected;
    }
    for (size_t k = 0; k < node->child_count; k++)
        if (!collect_strings(c, node->children[k]))
            return false;
    return true;
}

/* Moves the assertions around a lone factor into the list's conditions, and returns the factor. */
static const struct node *peel_assertions(const struct node *node, struct strings *list)
{
    while (is_plain_product(node)) {
        const struct node *const *first = node->children;
        const struct node *const *last = first + node->child_count - 1;
        condition before = list->before;
        condition after = list->after;
        for (; first < last && (*first)->kind == NODE_ASSERTION; first++)
            before &= (*first)->when;
        for (; first < last && (*last)->kind == NODE_ASSERTION; last--)
            after &= (*last)->when;
        if (first < last)
            break;
        list->before = before;
        list->after = after;
        node = *first;
    }
    return node;
}

static struct strings *collect(struct arena *work, const struct tree *tree,
                               const emtb_options *options, bool runs)
{
    struct collector c = {work, tree, options->flags & EMTB_IGNORE_CASE, runs,
                          .is_character = NEW(work, bool, tree->sets.count)};
    struct charset_builder builder = {.arena = work};
    for (size_t s = 0; s < tree->sets.count; s++)
        c.is_character[s] = is_one_character(&c, tree->sets.items[s], &builder);

    struct strings *list = NEW(work, struct strings, 1);
    *list = (struct strings){.before = ALWAYS,
                             .after = ALWAYS,
                             .caseless = c.caseless,
                             .non_ascii = tree->names_non_ascii,
                             .cr = tree->names_cr};
    if (!collect_strings(&c, peel_assertions(tree->root, list)))
        return NULL;
    PUSH(work, c.bytes, 0); /* so that empty strings have somewhere to point */
    list->strings = NEW(work, struct string, c.ends.count);
    for (size_t start = 0; list->count < c.ends.count; start = c.ends.items[list->count++])
        list->strings[list->count] =
            (struct string){c.bytes.items + start, c.ends.items[list->count] - start};
    return list;
}

struct strings *emtb_strings_of_tree(struct arena *work, const struct tree *tree,
                                     const emtb_options *options)
{
    return collect(work, tree, options, false);
}

struct strings *emtb_strings_within_tree(struct arena *work, const struct tree *tree,
                                         const emtb_options *options)
{
    struct strings *list = collect(work, tree, options, true);
    if (list)
        list->before = list->after = ALWAYS;
    return list;
}
