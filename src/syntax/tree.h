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
    NODE_REPEAT     /* one child */
};

#define UNBOUNDED UINT32_MAX

/* A tilde or bar over factors first to last, counted from 1. */
struct range {
    uint32_t first;
    uint32_t last;
    emtb_mark mark;
};

/* A group leaves no node of its own, and a product within a product is never merged into it. */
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

struct tree {
    const struct node *root;
    uint32_t node_count;
    LIST(struct charset) sets;     /* all different */
    struct dictionary set_indexes; /* by their intervals */
    bool utf8;
    bool names_non_ascii; /* as a literal, an escape or the end of a bracket range */
    bool names_cr;        /* likewise */
    bool has_lazy;
};

#endif
