/* The state that the parts of the grammar share. */
#ifndef EMTB_SYNTAX_GRAMMAR_PARSER_H
#define EMTB_SYNTAX_GRAMMAR_PARSER_H

#include "base/options.h"
#include "syntax/grammar/captures.h"
#include "syntax/grammar/sets.h"
#include "syntax/nodes.h"

struct parser {
    struct arena *arena;
    struct tree *tree;
    const emtb_options *options;
    bool full; /* whether the tree is, or is plain */
    struct cursor cursor;
    struct set_maker sets;
    struct captures captures;
    LIST(struct node *) set_nodes; /* of a full tree, by set; NULL until used */
    LIST(struct node *) stack;     /* the finished children of every unfinished node */
    size_t depth;                  /* groups open */
    size_t look_depth;             /* those of them that are lookaround */
    size_t deepest;                /* the greatest nesting within the factor being read */
};

static inline bool has_flag(const struct parser *parser, emtb_flag flag)
{
    return parser->options->flags & flag;
}

/* Whether a subject holds lines that may end in CR LF. */
static inline bool subjects_hold_crlf(const emtb_options *options)
{
    const unsigned both = EMTB_MULTILINE | EMTB_CRLF;
    return (options->flags & (both | EMTB_NUL_LINES)) == both;
}

static inline struct node *assertion(const struct parser *parser, condition when)
{
    return emtb_assertion_node(parser->arena, parser->tree, when);
}

static inline struct node *node_of_set(struct parser *parser, uint32_t set)
{
    if (!parser->full)
        return emtb_set_node(parser->arena, parser->tree, set);
    while (parser->set_nodes.count <= set)
        PUSH(parser->arena, parser->set_nodes, NULL);
    if (!parser->set_nodes.items[set])
        parser->set_nodes.items[set] = emtb_set_node(parser->arena, parser->tree, set);
    return parser->set_nodes.items[set];
}

static inline void need_full_tree(const struct parser *parser, size_t offset, const char *form)
{
    if (!parser->full)
        UNSUPPORTED(&parser->cursor, offset, "%s is supported only in a search", form);
}

static inline void need_backtracking(const struct parser *parser, size_t offset, const char *form)
{
    need_full_tree(parser, offset, form);
    if (!has_flag(parser, EMTB_BACKTRACK))
        UNSUPPORTED(&parser->cursor, offset,
                    "%s is not supported without EMTB_BACKTRACK, as it may take more than linear "
                    "time",
                    form);
}

#endif
