#include "syntax/grammar/derived.h"

static struct node *both(const struct parser *parser, const struct node *first,
                         const struct node *second)
{
    const struct node *factors[] = {first, second};
    return emtb_product_node(parser->arena, parser->tree, factors, COUNT_OF(factors), NULL, 0);
}

static struct node *either(const struct parser *parser, const struct node *first,
                           const struct node *second)
{
    const struct node *branches[] = {first, second};
    return emtb_union_node(parser->arena, parser->tree, branches, COUNT_OF(branches));
}

static struct node *not_before(const struct parser *parser, const struct node *node)
{
    return emtb_look_node(parser->arena, parser->tree, node, false, true);
}

static struct node *not_after(const struct parser *parser, const struct node *node)
{
    return emtb_look_node(parser->arena, parser->tree, node, true, true);
}

static struct node *repeat(const struct parser *parser, const struct node *node, uint32_t min,
                           uint32_t max)
{
    return emtb_repeat_node(parser->arena, parser->tree, node, min, max);
}

static struct node *set_of(struct parser *parser, const struct interval *intervals, size_t count)
{
    const struct charset set = {intervals, count};
    return node_of_set(parser, emtb_intern_set(parser->arena, parser->tree, set));
}

static struct node *character(struct parser *parser, uint32_t code)
{
    return set_of(parser, &(struct interval){code, code}, 1);
}

/* The characters up to last, but for the control characters that have their bits in left_out. */
static struct node *all_but(struct parser *parser, unsigned left_out, uint32_t last)
{
    struct interval intervals['\r' + 2];
    size_t count = 0;
    uint32_t next = 0;
    for (uint32_t code = 0; code <= '\r'; code++) {
        if (!(left_out >> code & 1))
            continue;
        if (code > next)
            intervals[count++] = (struct interval){next, code - 1};
        next = code + 1;
    }
    intervals[count++] = (struct interval){next, last};
    return set_of(parser, intervals, count);
}

static unsigned line_ending(const struct parser *parser)
{
    return has_flag(parser, EMTB_MULTILINE) && has_flag(parser, EMTB_NUL_LINES) ? '\0' : '\n';
}

static bool crlf_ends_lines(const struct parser *parser)
{
    return parser->full && subjects_hold_crlf(parser->options);
}

static struct node *all_but_ending(struct parser *parser)
{
    return all_but(parser, 1U << line_ending(parser), last_character(parser->tree->utf8));
}

/* No line begins after a subject's last ending. */
struct node *emtb_line_start(struct parser *parser)
{
    if (!parser->full)
        return assertion(parser, AT_LINE_START);
    const struct node *after_ending = not_after(parser, all_but_ending(parser));
    return both(parser, after_ending, assertion(parser, AT_LINE_START | (ALWAYS & ~AT_LINE_END)));
}

struct node *emtb_line_end(struct parser *parser)
{
    if (!parser->full)
        return assertion(parser, AT_LINE_END);
    struct node *before_ending = not_before(parser, all_but_ending(parser));
    if (!crlf_ends_lines(parser))
        return before_ending;
    const struct node *cr = character(parser, '\r');
    const struct node *crlf = both(parser, cr, character(parser, '\n'));
    const struct node *branches[3];
    branches[0] = assertion(parser, AT_LINE_END);
    branches[1] = both(parser, not_after(parser, cr), before_ending);
    branches[2] = emtb_look_node(parser->arena, parser->tree, crlf, false, false);
    return emtb_union_node(parser->arena, parser->tree, branches, COUNT_OF(branches));
}

struct node *emtb_line_feed(struct parser *parser)
{
    if (!crlf_ends_lines(parser))
        return character(parser, '\n');
    const struct node *cr = repeat(parser, character(parser, '\r'), 0, 1);
    return both(parser, cr, character(parser, '\n'));
}

static struct node *lone_cr(struct parser *parser)
{
    const struct node *cr = character(parser, '\r');
    return both(parser, cr, not_before(parser, character(parser, '\n')));
}

struct node *emtb_within_line(struct parser *parser)
{
    const unsigned endings =
        1U << line_ending(parser) | (is_perl(&parser->cursor) ? 1U << '\n' : 0);
    if (!crlf_ends_lines(parser))
        return all_but(parser, endings, parser->sets.last);
    const struct node *usual = all_but(parser, endings | 1U << '\r', parser->sets.last);
    return either(parser, usual, lone_cr(parser));
}

struct node *emtb_any_character(struct parser *parser)
{
    return all_but(parser, 0, parser->sets.last);
}

struct node *emtb_line_break(struct parser *parser, size_t offset)
{
    static const struct interval others[] = {{'\n', '\f'}, {0x85, 0x85}, {0x2028, 0x2029}};
    need_full_tree(parser, offset, "\\R");
    const size_t count = parser->tree->utf8 ? 3 : is_perl(&parser->cursor) ? 2 : 1;
    const struct node *cr = character(parser, '\r');
    const struct node *branches[3];
    branches[0] = both(parser, cr, character(parser, '\n'));
    branches[1] = lone_cr(parser);
    branches[2] = set_of(parser, others, count);
    return emtb_union_node(parser->arena, parser->tree, branches, COUNT_OF(branches));
}

struct node *emtb_possessive_repeat(struct parser *parser, const struct node *factor, uint32_t min,
                                    uint32_t max, size_t offset)
{
    if (factor->kind != NODE_SET) {
        need_backtracking(parser, offset,
                          "a possessive repeat of more than one character or class");
        return emtb_parent_node(parser->arena, parser->tree, NODE_ATOMIC,
                                repeat(parser, factor, min, max));
    }
    if (min == max)
        return repeat(parser, factor, min, max);
    need_full_tree(parser, offset, "a possessive repeat");
    const struct node *fewer = repeat(parser, factor, min, max == UNBOUNDED ? max : max - 1);
    struct node *stopped = both(parser, fewer, not_before(parser, factor));
    return max == UNBOUNDED ? stopped : either(parser, repeat(parser, factor, max, max), stopped);
}
