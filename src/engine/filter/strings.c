#include "engine/filter/strings.h"

#include <string.h>

#include "base/bits.h"

struct strings *emtb_strings_of_texts(struct arena *work, const struct pattern_text *patterns,
                                      size_t count, const emtb_options *options)
{
    if ((options->flags & EMTB_MULTILINE) && (options->flags & EMTB_WHOLE_LINES))
        return NULL;
    for (size_t p = 0; p < count; p++)
        if (!emtb_is_plain_string(patterns[p], options))
            return NULL;
    struct strings *list = NEW(work, struct strings, 1);
    *list = (struct strings){NEW(work, struct string, count),
                             count,
                             NULL,
                             count,
                             ALWAYS,
                             ALWAYS,
                             .caseless = options->flags & EMTB_IGNORE_CASE};
    if (options->flags & EMTB_WHOLE_LINES) {
        list->before = AT_LINE_START;
        list->after = AT_LINE_END;
    } else if (options->flags & EMTB_WHOLE_WORDS) {
        list->before = ALWAYS & ~AFTER_WORD;
        list->after = ALWAYS & ~BEFORE_WORD;
    }
    for (size_t p = 0; p < count; p++) {
        list->strings[p] =
            (struct string){(const uint8_t *)patterns[p].text, .length = patterns[p].length};
        for (size_t i = 0; i < patterns[p].length; i++) {
            list->non_ascii |= list->strings[p].bytes[i] > MAX_ASCII;
            list->cr |= patterns[p].text[i] == '\r';
        }
    }
    return list;
}

struct collector {
    struct arena *work;
    const struct tree *tree;
    bool caseless;
    bool *is_character; /* by set */
    LIST(uint8_t) bytes;
    LIST(size_t) ends;
};

/* Whether the set is one character, or all the cases of one if the list is caseless. */
static bool is_one_character(const struct collector *c, struct charset set,
                             struct charset_builder *builder)
{
    if (set.count == 0 || set.intervals[0].first == INVALID_BYTE ||
        emtb_charset_meets(set, FIRST_SURROGATE, LAST_SURROGATE))
        return false;
    emtb_charset_clear(builder);
    emtb_charset_add_interval(builder, set.intervals[0].first, set.intervals[0].first);
    if (c->caseless)
        emtb_charset_close_case(builder, c->tree->utf8);
    return emtb_charsets_equal(emtb_charset_built(builder), set);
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

static bool collect_strings(struct collector *c, const struct node *node)
{
    if (is_plain_product(node) && node->child_count == 1)
        return collect_strings(c, node->children[0]);
    if (node->kind != NODE_UNION) {
        const bool collected = collect_characters(c, node);
        PUSH(c->work, c->ends, c->bytes.count);
        return collected;
    }
    for (size_t k = 0; k < node->child_count; k++)
        if (!collect_strings(c, node->children[k]))
            return false;
    return true;
}

struct ends {
    condition before;
    condition after;
};

/* Moves the assertions around a lone factor into the conditions, and returns the factor. */
static const struct node *peel_assertions(const struct node *node, struct ends *ends)
{
    while (is_plain_product(node)) {
        const struct node *const *first = node->children;
        const struct node *const *last = first + node->child_count - 1;
        condition before = ends->before;
        condition after = ends->after;
        for (; first < last && (*first)->kind == NODE_ASSERTION; first++)
            before &= (*first)->when;
        for (; first < last && (*last)->kind == NODE_ASSERTION; last--)
            after &= (*last)->when;
        if (first < last)
            break;
        ends->before = before;
        ends->after = after;
        node = *first;
    }
    return node;
}

/* Collects the rule's strings, or nothing if it is not strings. */
static bool collect_rule(struct collector *c, const struct node *rule, struct ends *ends)
{
    const size_t byte_count = c->bytes.count;
    const size_t string_count = c->ends.count;
    *ends = (struct ends){ALWAYS, ALWAYS};
    if (rule && collect_strings(c, peel_assertions(rule, ends)))
        return true;
    c->bytes.count = byte_count;
    c->ends.count = string_count;
    return false;
}

static bool same_ends(struct ends one, struct ends other)
{
    return one.before == other.before && one.after == other.after;
}

/* The conditions of most of the rules that are strings, if most have the same. */
static struct ends vote_on_ends(struct collector *c, const struct node *const *rules, size_t count)
{
    struct ends leader = {ALWAYS, ALWAYS};
    struct ends ends;
    for (size_t r = 0, lead = 0; r < count; r++, c->bytes.count = c->ends.count = 0) {
        if (!collect_rule(c, rules[r], &ends))
            continue;
        leader = lead == 0 ? ends : leader;
        lead = same_ends(ends, leader) ? lead + 1 : lead - 1;
    }
    return leader;
}

struct strings *emtb_strings_of_rules(struct arena *work, const struct tree *tree,
                                      const emtb_options *options, const struct node *const *rules,
                                      size_t count)
{
    struct collector c = {work, tree, options->flags & EMTB_IGNORE_CASE,
                          .is_character = NEW(work, bool, tree->sets.count)};
    struct charset_builder builder = {.arena = work};
    for (size_t s = 0; s < tree->sets.count; s++)
        c.is_character[s] = is_one_character(&c, tree->sets.items[s], &builder);

    const struct ends wanted = vote_on_ends(&c, rules, count);
    struct strings *list = NEW(work, struct strings, 1);
    *list = (struct strings){.before = wanted.before,
                             .after = wanted.after,
                             .caseless = c.caseless,
                             .non_ascii = tree->names_non_ascii,
                             .cr = tree->names_cr};
    LIST(uint32_t) owners = {0};
    for (size_t r = 0; r < count; r++) {
        struct ends ends = {ALWAYS, ALWAYS};
        if (rules[r])
            peel_assertions(rules[r], &ends);
        list->rule_count += same_ends(ends, wanted) && collect_rule(&c, rules[r], &ends);
        while (owners.count < c.ends.count)
            PUSH(work, owners, (uint32_t)r);
    }
    PUSH(work, c.bytes, 0); /* so that empty strings have somewhere to point */
    list->rules = owners.items;
    list->strings = NEW(work, struct string, c.ends.count);
    for (size_t start = 0; list->count < c.ends.count; start = c.ends.items[list->count++])
        list->strings[list->count] =
            (struct string){c.bytes.items + start, .length = c.ends.items[list->count] - start};
    return list;
}
