/* Recursive descent over one grammar for all dialects:
 *
 *     union  = branch ("|" branch)*
 *     branch = factor*
 *     factor = atom quantifier*
 *     atom   = "(" opening union ")" | assertion | set
 *
 * Where GNU grep's two matchers read a pattern differently, this follows the one that selects
 * lines in a UTF-8 locale. */
#include "syntax/parse.h"

#include "base/bits.h"
#include "syntax/bracket.h"
#include "syntax/group.h"
#include "syntax/nodes.h"
#include "syntax/quantifier.h"

struct parser {
    struct arena *arena;
    struct tree *tree;
    unsigned flags;
    struct cursor cursor;
    struct set_maker sets;
    LIST(struct node *) stack; /* the finished children of every unfinished node */
    bool caseless;
    size_t depth;   /* groups open */
    size_t deepest; /* the greatest nesting within the factor being read */
};

/* What stands before an atom in its branch, which decides what some characters mean. */
enum precedent {
    AFTER_NOTHING,
    AFTER_NON_OPERAND, /* an assertion, or a literal { that itself follows no operand */
    AFTER_OPERAND
};

static struct node *parse_union(struct parser *parser, const struct opening *opening);

static struct node *written_from(const struct parser *parser, size_t start, struct node *node)
{
    node->source = parser->cursor.text + start;
    node->source_length = parser->cursor.at - start;
    return node;
}

static struct node *assertion(const struct parser *parser, condition when)
{
    return emtb_assertion_node(parser->arena, parser->tree, when);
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
    if (count == 0)
        return assertion(parser, NEVER);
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

/* Outside a group, and outside the basic dialect, a ) is an ordinary character. */
static bool sees_closer(const struct parser *parser)
{
    return sees_operator(&parser->cursor, ')') &&
           (parser->depth > 0 || parser->cursor.dialect == EMTB_DIALECT_BASIC);
}

static bool sees_end_of_branch(const struct parser *parser)
{
    return at_end(&parser->cursor) || sees_operator(&parser->cursor, '|') || sees_closer(parser);
}

/* The cursor is just past the (. Returns NULL for a flag setting. */
static struct node *parse_group(struct parser *parser, size_t start)
{
    struct cursor *cursor = &parser->cursor;
    const bool outer_caseless = parser->caseless;
    const struct opening opening = emtb_read_opening(cursor, parser->arena, outer_caseless);
    parser->caseless = opening.caseless;
    if (opening.kind == GROUP_SETTING)
        return NULL;
    nest(parser, ++parser->depth, start);
    struct node *contents = parse_union(parser, &opening);
    if (!skip_operator(cursor, ')'))
        MALFORMED(cursor, start, "unmatched %s",
                  cursor->dialect == EMTB_DIALECT_BASIC ? "\\(" : "(");
    parser->depth--;
    parser->caseless = outer_caseless;
    return contents->kind == NODE_SET ? contents : written_from(parser, start, contents);
}

static condition escaped_assertion(int byte)
{
    switch (byte) {
    case 'b':
        return AT_WORD_BOUNDARY;
    case 'B':
        return ALWAYS & ~AT_WORD_BOUNDARY;
    case '<':
        return AT_WORD_START;
    case '>':
        return AT_WORD_END;
    case '`':
        return AT_LINE_START;
    case '\'':
        return AT_LINE_END;
    default:
        return NEVER;
    }
}

/* Returns NEVER if no assertion is next. In the basic dialect ^ is one only at the start of a
 * branch, and $ only at its end. */
static condition read_assertion(struct parser *parser, enum precedent precedent)
{
    struct cursor *cursor = &parser->cursor;
    const bool anywhere = cursor->dialect != EMTB_DIALECT_BASIC;
    if ((anywhere || precedent == AFTER_NOTHING) && skip(cursor, "^"))
        return AT_LINE_START;
    if (skip(cursor, "$")) {
        if (anywhere || sees_end_of_branch(parser))
            return AT_LINE_END;
        cursor->at--;
    }
    const condition when = sees(cursor, "\\") ? escaped_assertion(peek(cursor, 1)) : NEVER;
    if (when != NEVER)
        cursor->at += 2;
    return when;
}

static uint32_t read_set(struct parser *parser)
{
    struct cursor *cursor = &parser->cursor;
    const size_t start = cursor->at;
    const bool special = cursor->dialect != EMTB_DIALECT_FIXED;
    if (special && sees(cursor, "["))
        return emtb_read_bracket(cursor, &parser->sets, parser->caseless);
    if (special && skip(cursor, "."))
        return emtb_make_set(&parser->sets, cursor, start, true, false);
    const struct member member = special && sees(cursor, "\\")
                                     ? emtb_read_escape(cursor)
                                     : character_member(read_character(cursor));
    return emtb_make_set_of(&parser->sets, cursor, start, member, parser->caseless);
}

static struct node *parse_set(struct parser *parser)
{
    const size_t start = parser->cursor.at;
    const uint32_t set = read_set(parser);
    return written_from(parser, start, emtb_set_node(parser->arena, parser->tree, set));
}

/* Returns NULL for a flag setting. Leaves in *precedent what it has read. */
static struct node *parse_atom(struct parser *parser, enum precedent *precedent)
{
    const size_t start = parser->cursor.at;
    const condition when = read_assertion(parser, *precedent);
    const bool stray_brace = *precedent != AFTER_OPERAND && sees(&parser->cursor, "{") &&
                             parser->cursor.dialect != EMTB_DIALECT_BASIC;
    *precedent = when != NEVER || stray_brace ? AFTER_NON_OPERAND : AFTER_OPERAND;
    if (when != NEVER)
        return written_from(parser, start, assertion(parser, when));
    return skip_operator(&parser->cursor, '(') ? parse_group(parser, start) : parse_set(parser);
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
    if (parser->flags & EMTB_NEED_SPANS)
        UNSUPPORTED(&parser->cursor, offset,
                    "a lazy quantifier is not supported where the matched text is the result: "
                    "matches are leftmost-longest");
    parser->tree->has_lazy = true;
}

static struct node *parse_quantifiers(struct parser *parser, struct node *factor, size_t start,
                                      enum precedent precedent)
{
    const size_t first = parser->cursor.at;
    struct quantifier quantifier;
    for (size_t at = first; read_quantifier(parser, precedent, &quantifier);
         at = parser->cursor.at) {
        if (!factor)
            MALFORMED(&parser->cursor, at, "a flag setting cannot be repeated");
        if (at > first)
            nest(parser, parser->deepest + 1, at);
        if (quantifier.lazy)
            note_lazy(parser, at);
        factor =
            emtb_repeat_node(parser->arena, parser->tree, factor, quantifier.min, quantifier.max);
        written_from(parser, start, factor);
    }
    return factor;
}

/* GNU grep lets quantifiers at the start of a branch repeat the empty word, unless a group ends
 * with them. */
static void skip_leading_quantifiers(struct parser *parser)
{
    struct cursor *cursor = &parser->cursor;
    const size_t start = cursor->at;
    struct quantifier ignored;
    while (read_quantifier(parser, AFTER_NOTHING, &ignored))
        if (sees_closer(parser) && cursor->text[cursor->at - 1] != '}')
            MALFORMED(cursor, start, "the quantifier has nothing to repeat");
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
        if (factor)
            PUSH(parser->arena, parser->stack, factor);
        if (opening->kind == GROUP_LISTED && parser->stack.count - base > MAX_LISTED_FACTORS)
            emtb_fail(parser->cursor.failure, EMTB_ERROR_LIMIT, start,
                      "the number of factors under a range list exceeds the limit of %d",
                      MAX_LISTED_FACTORS);
    }
}

static struct node *pop_listed(struct parser *parser, size_t base, const struct opening *opening)
{
    const struct cursor *cursor = &parser->cursor;
    const size_t count = parser->stack.count - base;
    if (sees_operator(cursor, '|'))
        MALFORMED(cursor, cursor->at,
                  "a range list counts the factors of one concatenation; put the | in a group");
    if (opening->last_factor > count)
        MALFORMED(cursor, opening->last_factor_offset,
                  "the range goes past the last factor: there %s %zu factor%s",
                  count == 1 ? "is" : "are", count, count == 1 ? "" : "s");
    return pop_product(parser, base, opening->ranges.items, opening->ranges.count);
}

static struct node *parse_union(struct parser *parser, const struct opening *opening)
{
    struct cursor *cursor = &parser->cursor;
    const size_t base = parser->stack.count;
    const size_t start = cursor->at;
    parse_branch(parser, opening);
    if (opening->kind == GROUP_LISTED)
        return pop_listed(parser, base, opening);

    const bool alternates = sees_operator(cursor, '|');
    if (alternates || opening->kind == GROUP_PLAIN || parser->stack.count == base)
        join_factors(parser, base, start);
    while (skip_operator(cursor, '|')) {
        const size_t branch_base = parser->stack.count;
        const size_t branch_start = cursor->at;
        parse_branch(parser, opening);
        join_factors(parser, branch_base, branch_start);
    }
    if (alternates)
        PUSH(parser->arena, parser->stack, written_from(parser, start, pop_union(parser, base)));
    if (opening->kind == GROUP_PLAIN)
        return pop_union(parser, base);
    const struct range whole = {1, (uint32_t)(parser->stack.count - base), opening->mark};
    return pop_product(parser, base, &whole, 1);
}

/* The length of the longest prefix that is made of characters. */
static size_t valid_length(struct pattern_text pattern, bool utf8)
{
    size_t at = utf8 ? 0 : pattern.length;
    while (at < pattern.length) {
        const struct character next =
            utf8_decode((const uint8_t *)pattern.text + at, pattern.length - at);
        if (next.code == INVALID_BYTE)
            break;
        at += next.length;
    }
    return at;
}

/* Pushes the pattern's tree. */
static void parse_pattern(struct parser *parser, struct pattern_text pattern)
{
    struct cursor *cursor = &parser->cursor;
    cursor->text = pattern.length ? pattern.text : "";
    cursor->length = pattern.length;
    cursor->at = 0;
    parser->caseless = parser->flags & EMTB_IGNORE_CASE;
    const size_t valid = valid_length(pattern, cursor->utf8);
    if (valid < pattern.length)
        MALFORMED(cursor, valid,
                  "the pattern is not valid UTF-8 (byte 0x%02X); to match bytes, use byte mode, "
                  "as in the C locale",
                  (unsigned)peek(cursor, valid));

    if (cursor->dialect == EMTB_DIALECT_FIXED) {
        const size_t base = parser->stack.count;
        while (!at_end(cursor))
            PUSH(parser->arena, parser->stack, parse_set(parser));
        join_factors(parser, base, 0);
        return;
    }
    const struct opening top = {.kind = GROUP_PLAIN};
    PUSH(parser->arena, parser->stack, parse_union(parser, &top));
    if (!at_end(cursor))
        MALFORMED(cursor, cursor->at, "unmatched \\)");
}

static const struct node *between(const struct parser *parser, condition before,
                                  const struct node *node, condition after)
{
    const struct node *factors[] = {NULL, node, NULL};
    factors[0] = assertion(parser, before);
    factors[2] = assertion(parser, after);
    return emtb_product_node(parser->arena, parser->tree, factors, COUNT_OF(factors), NULL, 0);
}

struct charset emtb_dialect_words(const emtb_options *options)
{
    return emtb_word_characters(!(options->flags & EMTB_BYTES));
}

struct tree *emtb_parse(struct arena *arena, const struct pattern_text *patterns, size_t count,
                        const emtb_options *options)
{
    options = emtb_options_or_defaults(options);
    struct tree *tree = NEW(arena, struct tree, 1);
    tree->utf8 = !(options->flags & EMTB_BYTES);
    tree->words = emtb_dialect_words(options);
    struct parser parser = {
        .arena = arena,
        .tree = tree,
        .flags = options->flags,
        .cursor = {.dialect = options->dialect, .utf8 = tree->utf8, .failure = arena->failure},
        .sets = emtb_set_maker(arena, tree),
    };
    for (size_t i = 0; i < count; i++) {
        arena->failure->error.index = i;
        parse_pattern(&parser, patterns[i]);
    }
    arena->failure->error.index = 0;

    tree->root = pop_union(&parser, 0);
    if (options->flags & EMTB_WHOLE_LINES)
        tree->root = between(&parser, AT_LINE_START, tree->root, AT_LINE_END);
    else if (options->flags & EMTB_WHOLE_WORDS)
        tree->root = between(&parser, ALWAYS & ~AFTER_WORD, tree->root, ALWAYS & ~BEFORE_WORD);
    return tree;
}

static bool may_be_special(char byte, emtb_dialect dialect)
{
    switch (byte) {
    case '\\':
    case '[':
    case '.':
    case '*':
    case '^':
    case '$':
        return true;
    case '(':
    case '|':
    case '+':
    case '?':
    case '{':
        return dialect != EMTB_DIALECT_BASIC;
    default:
        return false;
    }
}

bool emtb_is_plain_string(struct pattern_text pattern, const emtb_options *options)
{
    options = emtb_options_or_defaults(options);
    for (size_t i = 0; options->dialect != EMTB_DIALECT_FIXED && i < pattern.length; i++)
        if (may_be_special(pattern.text[i], options->dialect))
            return false;
    return valid_length(pattern, !(options->flags & EMTB_BYTES)) == pattern.length;
}
