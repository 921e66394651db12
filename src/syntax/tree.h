/* The syntax tree. Dialects, flags and case are gone from it: only the language is left. */
#ifndef EMTB_SYNTAX_TREE_H
#define EMTB_SYNTAX_TREE_H

#include "syntax/condition.h"
#include "syntax/dictionary.h"
#include "unicode/charset.h"

enum node_kind {
    NODE_SET,       /* one character: a position */
    NODE_ASSERTION, /* the empty word, where a condition holds; ALWAYS and NEVER included */
    NODE_UNION,     /* two children or more */
    NODE_PRODUCT,   /* one child or more: its factors */
    NODE_REPEAT,    /* one child */
    /* A plain tree has none of the kinds from here on. */
    NODE_GROUP,     /* one child, which it captures */
    NODE_LOOK,      /* one child: lookaround */
    NODE_END,       /* the empty word, at the end or before an LF that is the last character */
    NODE_KEEP,      /* the empty word; the match is reported from here */
    NODE_REFERENCE, /* what a group captured */
    NODE_ATOMIC     /* one child, of whose ways to match only the first is tried */
};

#define UNBOUNDED UINT32_MAX

/* A tilde or bar over factors first to last, counted from 1. */
struct range {
    uint32_t first;
    uint32_t last;
    emtb_mark mark;
};

/* The order in which a product keeps its ranges, as qsort wants it. Marks do not count. */
static inline int compare_runs(const void *one, const void *other)
{
    const struct range *a = one;
    const struct range *b = other;
    if (a->first != b->first)
        return a->first < b->first ? -1 : 1;
    return (a->last > b->last) - (a->last < b->last);
}

/* Only a capturing group leaves a node, and a product within a product is never merged into it. */
struct node {
    enum node_kind kind;
    uint32_t id; /* below tree.node_count, for tables kept beside the tree */
    const struct node *const *children;
    size_t child_count;
    union {
        uint32_t set;   /* NODE_SET: an index into tree.sets */
        condition when; /* NODE_ASSERTION */
        struct {        /* NODE_REPEAT */
            uint32_t min;
            uint32_t max;
            bool lazy;
        };
        struct {            /* NODE_GROUP and NODE_REFERENCE */
            uint32_t group; /* from 1, counted through the whole list of patterns */
            bool caseless;  /* how a reference compares */
        };
        struct { /* NODE_LOOK */
            bool behind;
            bool negated;
        };
        struct { /* NODE_PRODUCT; the parser sorts the ranges, and no two cover the same run */
            const struct range *ranges;
            size_t range_count;
        };
    };
    /* The node as written, with any parentheses round it unless it is a set; or NULL. */
    const char *source;
    size_t source_length;
};

static inline bool is_plain_product(const struct node *node)
{
    return node->kind == NODE_PRODUCT && node->range_count == 0;
}

static inline bool is_ranged(const struct node *node)
{
    return node->kind == NODE_PRODUCT && node->range_count > 0;
}

/* Whether the product's only range is over all its factors, as in (?~E) and (?_E). */
static inline bool is_marked_whole(const struct node *product)
{
    return product->range_count == 1 && product->ranges[0].first == 1 &&
           product->ranges[0].last == product->child_count;
}

struct group_name {
    const char *text; /* in its pattern */
    size_t length;
    uint32_t group;
};

struct tree {
    const struct node *root;
    struct charset words; /* what the conditions take for word characters */
    uint32_t node_count;
    LIST(struct charset) sets;     /* all different */
    struct dictionary set_indexes; /* by their intervals */
    bool utf8;
    bool names_non_ascii; /* as a literal, an escape or the end of a bracket range */
    bool names_cr;        /* likewise */
    bool names_bom;       /* likewise */
    bool has_lazy;        /* outside Perl's dialect */

    /* The rest is filled in only for a full tree. */
    const struct node *const *patterns; /* without what the flags put round them */
    size_t pattern_count;
    uint32_t group_count;
    LIST(struct group_name) group_names;
};

#endif
