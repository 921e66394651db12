#include "syntax/grammar/anchor.h"

#include "syntax/grammar/derived.h"

static struct node *end_or_final_lf(const struct parser *parser)
{
    return parser->full ? emtb_leaf_node(parser->arena, parser->tree, NODE_END)
                        : assertion(parser, AT_LINE_END);
}

static struct node *dollar(struct parser *parser)
{
    if (parser->cursor.modes & MODE_MULTILINE)
        return emtb_line_end(parser);
    return is_perl(&parser->cursor) && !has_flag(parser, EMTB_STRICT_END)
               ? end_or_final_lf(parser)
               : assertion(parser, AT_LINE_END);
}

/* Reads the braces that ripgrep and Perl allow after \b, if they are next. PCRE2 takes them for
 * ordinary characters, which nobody means. */
static condition read_kind_of_boundary(struct cursor *cursor, bool negated)
{
    static const struct {
        char name[13];
        condition when;
    } kinds[] = {
        {"{start}", AT_WORD_START},
        {"{end}", AT_WORD_END},
        {"{start-half}", ALWAYS & ~AFTER_WORD},
        {"{end-half}", ALWAYS & ~BEFORE_WORD},
        {"{g}", NEVER},
        {"{gcb}", NEVER},
        {"{lb}", NEVER},
        {"{sb}", NEVER},
        {"{w}", NEVER},
        {"{wb}", NEVER},
    };
    const size_t start = cursor->at - 2;
    for (size_t i = 0; has_perl_forms(cursor) && i < COUNT_OF(kinds); i++) {
        if (!skip(cursor, kinds[i].name))
            continue;
        if (kinds[i].when == NEVER || negated || is_perl(cursor))
            UNSUPPORTED(cursor, start, "the boundary \\%c%s is not supported%s; a brace is \\{",
                        negated ? 'B' : 'b', kinds[i].name, is_perl(cursor) ? " with -P" : "");
        return kinds[i].when;
    }
    return negated ? ALWAYS & ~AT_WORD_BOUNDARY : AT_WORD_BOUNDARY;
}

/* NEVER if the escape is none of GNU's. */
static condition gnu_condition(int byte)
{
    switch (byte) {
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

static struct node *parse_perl_escape(struct parser *parser)
{
    struct cursor *cursor = &parser->cursor;
    const size_t start = cursor->at;
    if (skip(cursor, "\\A"))
        return assertion(parser, AT_LINE_START);
    if (skip(cursor, "\\z"))
        return assertion(parser, AT_LINE_END);
    if (skip(cursor, "\\Z"))
        return end_or_final_lf(parser);
    if (!skip(cursor, "\\K"))
        return NULL;
    need_full_tree(parser, start, "\\K");
    if (parser->look_depth > 0)
        UNSUPPORTED(cursor, start, "\\K is not supported inside lookaround");
    return emtb_leaf_node(parser->arena, parser->tree, NODE_KEEP);
}

static struct node *parse_escape(struct parser *parser)
{
    struct cursor *cursor = &parser->cursor;
    const int byte = peek(cursor, 1);
    if (skip(cursor, "\\b") || skip(cursor, "\\B"))
        return assertion(parser, read_kind_of_boundary(cursor, byte == 'B'));
    if (!is_perl(cursor) && gnu_condition(byte) != NEVER) {
        cursor->at += 2;
        return assertion(parser, gnu_condition(byte));
    }
    return has_perl_forms(cursor) ? parse_perl_escape(parser) : NULL;
}

/* In the basic dialect ^ is an anchor only at the start of a branch, and $ only at its end. */
struct node *emtb_parse_anchor(struct parser *parser, bool begins_branch)
{
    struct cursor *cursor = &parser->cursor;
    const bool anywhere = cursor->dialect != EMTB_DIALECT_BASIC;
    if ((anywhere || begins_branch) && skip(cursor, "^"))
        return cursor->modes & MODE_MULTILINE ? emtb_line_start(parser)
                                              : assertion(parser, AT_LINE_START);
    if (skip(cursor, "$")) {
        if (anywhere || at_end(cursor) || sees_operator(cursor, '|') || sees_operator(cursor, ')'))
            return dollar(parser);
        cursor->at--;
    }
    return sees(cursor, "\\") ? parse_escape(parser) : NULL;
}
