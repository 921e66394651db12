#include "syntax/grammar/descent.h"

#include "base/bits.h"
#include "syntax/grammar/anchor.h"
#include "syntax/grammar/bracket.h"
#include "syntax/grammar/derived.h"
#include "syntax/grammar/group.h"
#include "syntax/grammar/quantifier.h"

/* What stands before an atom in its branch, which decides what some characters mean. */
enum precedent {
    AFTER_NOTHING,
    AFTER_NON_OPERAND, /* an anchor, or a literal { that itself follows no operand */
    AFTER_OPERAND
};

static struct node *parse_union(struct parser *parser, const struct opening *opening);

static struct node *written_from(const struct parser *parser, size_t start, struct node *node)
{
    if (!parser->full) {
        node->source = parser->cursor.text + start;
        node->source_length = parser->cursor.at - start;
    }
    return node;
}

/* Takes the nodes from base upwards off the stack; they stay readable until the next push. */
static const struct node *const *pop(struct parser *parser, size_t base)
{
    parser->stack.count = base;
    return (const struct node *const *)&parser->stack.items[base];
}

static struct node *pop_product(struct parser *parser, size_t base, const struct range *ranges,
                                size_t range_count)
{
    const size_t count = parser->stack.count - base;
    return emtb_product_node(parser->arena, parser->tree, pop(parser, base), count, ranges,
                             range_count);
}

/* Replaces the factors from base upwards with one node. */
static void join_factors(struct parser *parser, size_t base, size_t start)
{
    if (parser->stack.count == base + 1)
        return;
    struct node *branch = parser->stack.count == base ? assertion(parser, ALWAYS)
                                                      : pop_product(parser, base, NULL, 0);
    PUSH(parser->arena, parser->stack, written_from(parser, start, branch));
}

static struct node *pop_union(struct parser *parser, size_t base)
{
    const size_t count = parser->stack.count - base;
    if (count == 1)
        return parser->stack.items[--parser->stack.count];
    return emtb_union_node(parser->arena, parser->tree, pop(parser, base), count);
}

static void nest(struct parser *parser, size_t nesting, size_t offset)
{
    if (nesting > MAX_NESTING)
        emtb_fail(parser->cursor.failure, EMTB_ERROR_LIMIT, offset,
                  "the nesting of groups and stacked quantifiers exceeds the limit of %d",
                  MAX_NESTING);
    parser->deepest = nesting;
}

/* Outside a group, grep -E takes a ) for an ordinary character. */
static bool sees_closer(const struct parser *parser)
{
    const struct cursor *cursor = &parser->cursor;
    return sees_operator(cursor, ')') &&
           (parser->depth > 0 || cursor->dialect == EMTB_DIALECT_BASIC || is_perl(cursor));
}

static bool sees_end_of_branch(const struct parser *parser)
{
    return at_end(&parser->cursor) || sees_operator(&parser->cursor, '|') || sees_closer(parser);
}

static struct node *parse_capture(struct parser *parser, const struct opening *opening)
{
    struct tree *tree = parser->tree;
    const struct name name = opening->name;
    const uint32_t number =
        emtb_begin_capture(parser->arena, &parser->captures, &parser->cursor, name);
    const uint32_t group = tree->group_count + number;
    if (parser->full && name.length)
        PUSH(parser->arena, tree->group_names, (struct group_name){name.text, name.length, group});
    struct node *contents = parse_union(parser, opening);
    emtb_end_capture(&parser->captures, number);
    if (!parser->full)
        return contents;
    struct node *node = emtb_parent_node(parser->arena, tree, NODE_GROUP, contents);
    node->group = group;
    return node;
}

static struct node *parse_look(struct parser *parser, const struct opening *opening, size_t start)
{
    if (!parser->full && !opening->behind)
        UNSUPPORTED(&parser->cursor, start,
                    "lookahead is supported only in a search; to say that E may not be empty, use "
                    "a bar: (?_E)");
    need_full_tree(parser, start, "lookbehind");
    parser->look_depth++;
    const struct node *contents = parse_union(parser, opening);
    parser->look_depth--;
    return emtb_look_node(parser->arena, parser->tree, contents, opening->behind, opening->negated);
}

static struct node *parse_atomic(struct parser *parser, const struct opening *opening, size_t start)
{
    if (!is_perl(&parser->cursor))
        UNSUPPORTED(&parser->cursor, start, "an atomic group is supported only with -P");
    need_backtracking(parser, start, "an atomic group");
    return emtb_parent_node(parser->arena, parser->tree, NODE_ATOMIC, parse_union(parser, opening));
}

static struct node *parse_contents(struct parser *parser, const struct opening *opening,
                                   size_t start)
{
    switch (opening->kind) {
    case GROUP_CAPTURING:
        return parse_capture(parser, opening);
    case GROUP_LOOK:
        return parse_look(parser, opening, start);
    case GROUP_ATOMIC:
        return parse_atomic(parser, opening, start);
    default:
        return parse_union(parser, opening);
    }
}

/* The cursor is just past the (. Returns NULL for a flag setting. */
static struct node *parse_group(struct parser *parser, size_t start)
{
    struct cursor *cursor = &parser->cursor;
    const unsigned outer_modes = cursor->modes;
    const struct opening opening = emtb_read_opening(cursor, parser->arena);
    if (opening.kind == GROUP_SETTING)
        return NULL;
    nest(parser, ++parser->depth, start);
    struct node *contents = parse_contents(parser, &opening, start);
    if (!skip_operator(cursor, ')'))
        MALFORMED(cursor, start, "unmatched %s",
                  cursor->dialect == EMTB_DIALECT_BASIC ? "\\(" : "(");
    parser->depth--;
    cursor->modes = outer_modes;
    return contents->kind == NODE_SET ? contents : written_from(parser, start, contents);
}

/* Returns NULL if no reference is next. */
static struct node *parse_reference(struct parser *parser)
{
    struct reference reference;
    if (!emtb_read_reference(&parser->cursor, &parser->captures, &reference))
        return NULL;
    need_backtracking(parser, reference.offset, "a back-reference");
    reference.node = emtb_leaf_node(parser->arena, parser->tree, NODE_REFERENCE);
    reference.node->caseless = parser->cursor.modes & MODE_CASELESS;
    PUSH(parser->arena, parser->captures.references, reference);
    return reference.node;
}

static struct node *parse_member(struct parser *parser, bool escaped)
{
    struct cursor *cursor = &parser->cursor;
    const size_t start = cursor->at;
    const struct member member =
        escaped ? emtb_read_escape(cursor) : character_member(read_character(cursor));
    const uint32_t set = emtb_make_set_of(&parser->sets, cursor, start, member);
    const bool is_lf = member.kind == MEMBER_CHARACTER && member.code == '\n';
    return written_from(parser, start, is_lf ? emtb_line_feed(parser) : node_of_set(parser, set));
}

/* Skips \N, unless braces after it name a character. */
static bool skip_not_newline(struct cursor *cursor)
{
    struct cursor past = *cursor;
    if (!has_perl_forms(cursor) || !skip(&past, "\\N"))
        return false;
    const size_t end = past.at;
    struct quantifier ignored;
    if (sees(&past, "{") && !emtb_read_quantifier(&past, false, &ignored))
        return false;
    cursor->at = end;
    return true;
}

/* Reads an atom that is neither a group nor an anchor. */
static struct node *parse_operand(struct parser *parser)
{
    struct cursor *cursor = &parser->cursor;
    const size_t start = cursor->at;
    if (sees(cursor, "["))
        return node_of_set(parser, emtb_read_bracket(cursor, &parser->sets));
    if (skip(cursor, "."))
        return cursor->modes & MODE_DOT_ALL ? emtb_any_character(parser) : emtb_within_line(parser);
    if (skip_not_newline(cursor))
        return emtb_within_line(parser);
    if (has_perl_forms(cursor) && skip(cursor, "\\R"))
        return emtb_line_break(parser, start);
    return parse_member(parser, sees(cursor, "\\"));
}

/* Returns NULL for a flag setting. Leaves in *precedent what it has read. */
static struct node *parse_atom(struct parser *parser, enum precedent *precedent)
{
    struct cursor *cursor = &parser->cursor;
    const size_t start = cursor->at;
    const enum precedent before = *precedent;
    *precedent = AFTER_OPERAND;
    if (cursor->quoting || is_letter(peek(cursor, 0)) || is_digit(peek(cursor, 0)))
        return parse_member(parser, false);
    struct node *anchor = emtb_parse_anchor(parser, before == AFTER_NOTHING);
    if (anchor || (before != AFTER_OPERAND && sees(cursor, "{") && !is_perl(cursor) &&
                   cursor->dialect != EMTB_DIALECT_BASIC))
        *precedent = AFTER_NON_OPERAND;
    if (anchor)
        return written_from(parser, start, anchor);
    struct node *reference = parse_reference(parser);
    if (reference)
        return reference;
    return skip_operator(cursor, '(') ? parse_group(parser, start)
                                      : written_from(parser, start, parse_operand(parser));
}

/* In the basic dialect, a quantifier that follows no operand is ordinary characters. */
static bool read_quantifier(struct parser *parser, enum precedent precedent,
                            struct quantifier *quantifier)
{
    const bool after_operand = precedent == AFTER_OPERAND;
    return (after_operand || parser->cursor.dialect != EMTB_DIALECT_BASIC) &&
           emtb_read_quantifier(&parser->cursor, after_operand, quantifier);
}

static void note_lazy(const struct parser *parser, size_t offset)
{
    if (has_flag(parser, EMTB_NEED_SPANS))
        UNSUPPORTED(&parser->cursor, offset,
                    "a lazy quantifier needs -P where the matched text is the result: in other "
                    "dialects matches are leftmost-longest");
    parser->tree->has_lazy = true;
}

static struct node *quantified(struct parser *parser, const struct node *factor,
                               struct quantifier quantifier, size_t offset)
{
    if (quantifier.possessive)
        return emtb_possessive_repeat(parser, factor, quantifier.min, quantifier.max, offset);
    if (quantifier.lazy && !is_perl(&parser->cursor))
        note_lazy(parser, offset);
    struct node *repeat =
        emtb_repeat_node(parser->arena, parser->tree, factor, quantifier.min, quantifier.max);
    repeat->lazy = quantifier.lazy && parser->full;
    return repeat;
}

static struct node *parse_quantifiers(struct parser *parser, struct node *factor, size_t start,
                                      enum precedent precedent)
{
    struct cursor *cursor = &parser->cursor;
    for (bool stacked = false; !is_letter(peek(cursor, 0)); stacked = true) {
        emtb_skip_ignored(cursor);
        const size_t at = cursor->at;
        struct quantifier quantifier;
        if (!read_quantifier(parser, precedent, &quantifier))
            break;
        if (!factor)
            MALFORMED(cursor, at, "a flag setting cannot be repeated");
        if (is_perl(cursor) && (stacked || precedent != AFTER_OPERAND))
            MALFORMED(cursor, at, "with -P, %s can be repeated only in a group",
                      stacked ? "a repeat" : "an anchor");
        if (stacked)
            nest(parser, parser->deepest + 1, at);
        factor = written_from(parser, start, quantified(parser, factor, quantifier, at));
    }
    return factor;
}

/* GNU grep lets quantifiers at the start of a branch repeat the empty word, unless a group ends
 * with them. */
static void skip_leading_quantifiers(struct parser *parser)
{
    struct cursor *cursor = &parser->cursor;
    emtb_skip_ignored(cursor);
    const size_t start = cursor->at;
    struct quantifier ignored;
    while (read_quantifier(parser, AFTER_NOTHING, &ignored)) {
        if (is_perl(cursor) || (sees_closer(parser) && cursor->text[cursor->at - 1] != '}'))
            MALFORMED(cursor, start, "the quantifier has nothing to repeat");
        emtb_skip_ignored(cursor);
    }
}

/* One range over all of a group's factors leaves Null no use for their bases, unless the rule is
 * one that asks for them. */
static void check_base(const struct parser *parser, const struct opening *opening,
                       const struct node *factor, size_t start)
{
    const emtb_options *options = parser->options;
    const bool asks = options->null_function || options->null_rule == EMTB_NULL_ENDS;
    const bool listed = opening->kind == GROUP_LISTED;
    if (parser->full && (listed || (asks && opening->kind == GROUP_MARKED)) &&
        !emtb_has_plain_base(factor))
        UNSUPPORTED(
            &parser->cursor, start,
            "a factor that can be empty by way of lookaround, a final or multi-line anchor, "
            "\\K, a back-reference or a possessive form is not supported under %s",
            listed ? "a range list" : "a tilde or bar with this null rule");
}

/* Pushes the factors of a branch. */
static void parse_branch(struct parser *parser, const struct opening *opening)
{
    const size_t base = parser->stack.count;
    skip_leading_quantifiers(parser);
    for (enum precedent precedent = AFTER_NOTHING; !sees_end_of_branch(parser);) {
        const size_t start = parser->cursor.at;
        const size_t deepest_so_far = parser->deepest;
        parser->deepest = parser->depth;
        struct node *atom = parse_atom(parser, &precedent);
        struct node *factor = parse_quantifiers(parser, atom, start, precedent);
        parser->deepest = larger(parser->deepest, deepest_so_far);
        if (!factor)
            continue;
        check_base(parser, opening, factor, start);
        PUSH(parser->arena, parser->stack, factor);
        if (opening->kind == GROUP_LISTED && parser->stack.count - base > MAX_LISTED_FACTORS)
            emtb_fail(parser->cursor.failure, EMTB_ERROR_LIMIT, start,
                      "the number of factors under a range list exceeds the limit of %d",
                      MAX_LISTED_FACTORS);
    }
}

static struct node *pop_listed(struct parser *parser, size_t base, const struct range_list *list)
{
    const struct cursor *cursor = &parser->cursor;
    const size_t count = parser->stack.count - base;
    if (sees_operator(cursor, '|'))
        MALFORMED(cursor, cursor->at,
                  "a range list counts the factors of one concatenation; put the | in a group");
    if (list->last_factor > count)
        MALFORMED(cursor, list->last_factor_offset,
                  "the range goes past the last factor: there %s %zu factor%s",
                  count == 1 ? "is" : "are", count, count == 1 ? "" : "s");
    return pop_product(parser, base, list->ranges.items, list->ranges.count);
}

static struct node *parse_union(struct parser *parser, const struct opening *opening)
{
    struct cursor *cursor = &parser->cursor;
    const size_t base = parser->stack.count;
    const size_t start = cursor->at;
    const uint16_t ended_before = parser->captures.ended;
    parse_branch(parser, opening);
    if (opening->kind == GROUP_LISTED)
        return pop_listed(parser, base, &opening->list);

    const bool alternates = sees_operator(cursor, '|');
    if (alternates || opening->kind != GROUP_MARKED || parser->stack.count == base)
        join_factors(parser, base, start);
    while (skip_operator(cursor, '|')) {
        const size_t branch_base = parser->stack.count;
        const size_t branch_start = cursor->at;
        const uint16_t ended_so_far = parser->captures.ended;
        parser->captures.ended = ended_before;
        parse_branch(parser, opening);
        parser->captures.ended |= ended_so_far;
        join_factors(parser, branch_base, branch_start);
    }
    if (alternates)
        PUSH(parser->arena, parser->stack, written_from(parser, start, pop_union(parser, base)));
    if (opening->kind != GROUP_MARKED)
        return pop_union(parser, base);
    const struct range whole = {1, (uint32_t)(parser->stack.count - base), opening->mark};
    return pop_product(parser, base, &whole, 1);
}

static struct node *parse_fixed_string(struct parser *parser)
{
    const size_t base = parser->stack.count;
    while (!at_end(&parser->cursor))
        PUSH(parser->arena, parser->stack, parse_member(parser, false));
    join_factors(parser, base, 0);
    return pop_union(parser, base);
}

struct node *emtb_parse_pattern(struct parser *parser)
{
    struct cursor *cursor = &parser->cursor;
    if (cursor->dialect == EMTB_DIALECT_FIXED)
        return parse_fixed_string(parser);
    parser->captures = (struct captures){0};
    struct node *node = parse_union(parser, &(struct opening){.kind = GROUP_PLAIN});
    if (!at_end(cursor))
        MALFORMED(cursor, cursor->at, "unmatched %s", is_perl(cursor) ? ")" : "\\)");
    emtb_resolve_references(&parser->captures, cursor, parser->tree->group_count);
    if (parser->full)
        parser->tree->group_count += parser->captures.count;
    return node;
}
