/* Each node has two terms, with and without the empty word. A tilde over a whole product adds the
 * empty word to the second, and a bar takes the second as it is. Other ranges go to halving.c. */
#include "expansion/expand.h"

#include <stdlib.h>
#include <string.h>

#include "expansion/halving.h"
#include "syntax/parse.h"

enum {
    /* A bar is pushed into this many factors one by one, which nests as many groups. */
    LONGEST_FOLD = 8
};

struct expander {
    struct terms terms;
    const struct tree *tree;
    struct nulls nulls;
    struct term_pair *pairs;  /* by node id; each is made when first asked for */
    const struct term **sets; /* by index; likewise */
};

static const struct term *whole(struct expander *x, const struct node *node);
static const struct term *non_empty(struct expander *x, const struct node *node);

static const struct term *assertion(struct expander *x, condition when)
{
    return emtb_term_assertion(&x->terms, when);
}

static struct term_pair pair_of(struct expander *x, const struct node *node)
{
    return (struct term_pair){whole(x, node), non_empty(x, node)};
}

static const struct term *set_of(struct expander *x, uint32_t index)
{
    if (!x->sets[index])
        x->sets[index] = emtb_term_set(&x->terms, x->tree->sets.items[index]);
    return x->sets[index];
}

typedef const struct term *term_maker(struct expander *x, const struct node *node);

static const struct term **terms_of(struct expander *x, const struct node *const *nodes,
                                    size_t count, term_maker *make)
{
    const struct term **terms = NEW(&x->terms.speller.space->arena, const struct term *, count);
    for (size_t k = 0; k < count; k++)
        terms[k] = make(x, nodes[k]);
    return terms;
}

static const struct term *union_of(struct expander *x, const struct node *node, term_maker *make)
{
    return emtb_term_union(&x->terms, terms_of(x, node->children, node->child_count, make),
                           node->child_count);
}

static const struct term *product_of(struct expander *x, const struct node *const *factors,
                                     size_t count)
{
    return emtb_term_product(&x->terms, terms_of(x, factors, count, whole), count);
}

static condition null_of_factors(const struct expander *x, const struct node *const *factors,
                                 size_t count)
{
    condition all = ALWAYS;
    for (size_t k = 0; k < count; k++)
        all &= x->nulls.of_node[factors[k]->id];
    return all;
}

/* A non-empty word of LR starts in L, or is a non-empty word of R. Every factor's terms are made
 * already, so the depth of this recursion does not add to that of the tree's. */
static const struct term *push_bar(struct expander *x, const struct node *const *factors,
                                   size_t count)
{
    if (count == 1)
        return non_empty(x, factors[0]);
    const size_t left = count <= LONGEST_FOLD ? count - 1 : count / 2;
    const struct term *starts_left = push_bar(x, factors, left);
    const struct term *starts_right = push_bar(x, factors + left, count - left);
    const struct term *right = product_of(x, factors + left, count - left);
    const struct term *no_left = assertion(x, null_of_factors(x, factors, left));
    return UNION_OF(&x->terms, PRODUCT_OF(&x->terms, starts_left, right),
                    PRODUCT_OF(&x->terms, no_left, starts_right));
}

static const struct term *non_empty_of_factors(struct expander *x, const struct node *node)
{
    if (null_of_factors(x, node->children, node->child_count) == NEVER)
        return product_of(x, node->children, node->child_count);
    for (size_t k = 0; k < node->child_count; k++)
        (void)pair_of(x, node->children[k]);
    return push_bar(x, node->children, node->child_count);
}

static const struct term *halve(struct expander *x, const struct node *node, condition empty)
{
    struct term_pair *factors =
        NEW(&x->terms.speller.space->arena, struct term_pair, node->child_count);
    for (size_t k = 0; k < node->child_count; k++)
        factors[k] = pair_of(x, node->children[k]);
    return emtb_halve(&x->terms, x->nulls.tables[node->id], factors, empty);
}

static const struct term *whole_product(struct expander *x, const struct node *node)
{
    const condition null = x->nulls.of_node[node->id];
    if (x->nulls.tables[node->id])
        return halve(x, node, null);
    const struct term *plain = product_of(x, node->children, node->child_count);
    if (null == null_of_factors(x, node->children, node->child_count))
        return plain;
    return emtb_with_empty(&x->terms, (struct term_pair){plain, non_empty_of_factors(x, node)},
                           null);
}

static const struct term *non_empty_repeat(struct expander *x, const struct node *node)
{
    struct terms *terms = &x->terms;
    const struct node *child = node->children[0];
    if (node->max == 0)
        return assertion(x, NEVER);
    const condition null = x->nulls.of_node[child->id];
    const struct term *one = non_empty(x, child);
    const struct term *some = emtb_term_repeat(terms, one, 1, node->max);
    if (node->min <= 1 || null == ALWAYS)
        return some;
    /* Where the first round can be empty, so can any number more in the same place. */
    const uint32_t max = node->max == UNBOUNDED ? UNBOUNDED : node->max - 1;
    const struct term *rest = emtb_term_repeat(terms, whole(x, child), node->min - 1, max);
    return UNION_OF(terms, PRODUCT_OF(terms, one, rest),
                    PRODUCT_OF(terms, assertion(x, null), some));
}

static const struct term *make_whole(struct expander *x, const struct node *node)
{
    switch (node->kind) {
    case NODE_SET:
        return set_of(x, node->set);
    case NODE_UNION:
        return union_of(x, node, whole);
    case NODE_PRODUCT:
        return whole_product(x, node);
    case NODE_REPEAT:
        return emtb_term_repeat(&x->terms, whole(x, node->children[0]), node->min, node->max);
    default:
        return assertion(x, node->when);
    }
}

static const struct term *make_non_empty(struct expander *x, const struct node *node)
{
    if (x->nulls.of_node[node->id] == NEVER)
        return whole(x, node);
    if (node->kind == NODE_UNION)
        return union_of(x, node, non_empty);
    if (node->kind == NODE_PRODUCT)
        return x->nulls.tables[node->id] ? halve(x, node, NEVER) : non_empty_of_factors(x, node);
    return node->kind == NODE_REPEAT ? non_empty_repeat(x, node) : assertion(x, NEVER);
}

static const struct term *whole(struct expander *x, const struct node *node)
{
    if (!x->pairs[node->id].whole)
        x->pairs[node->id].whole = make_whole(x, node);
    return x->pairs[node->id].whole;
}

static const struct term *non_empty(struct expander *x, const struct node *node)
{
    if (!x->pairs[node->id].non_empty)
        x->pairs[node->id].non_empty = make_non_empty(x, node);
    return x->pairs[node->id].non_empty;
}

/* An ERE can say "no word character here" only as \b or \B, if it knows the character on the
 * match's own side. Otherwise it has to read the neighbour, which selects the same lines. */
static const struct term *word_limit(struct expander *x, const struct node *limit,
                                     const struct term *core, bool at_start)
{
    const condition own_side = at_start ? core->starts : core->ends;
    const condition word = at_start ? BEFORE_WORD : AFTER_WORD;
    if (!core->hollow && (!(own_side & word) || !(own_side & ~word)))
        return assertion(x, limit->when);
    struct charset_builder others = {.arena = &x->terms.speller.space->arena};
    emtb_charset_add(&others, x->tree->words);
    emtb_charset_complement(&others, x->tree->utf8);
    return UNION_OF(&x->terms, emtb_term_set(&x->terms, emtb_charset_built(&others)),
                    assertion(x, at_start ? AT_LINE_START : AT_LINE_END));
}

static const struct term *whole_words_as_ere(struct expander *x, const struct node *root)
{
    const struct term *core = whole(x, root->children[1]);
    return PRODUCT_OF(&x->terms, word_limit(x, root->children[0], core, true), core,
                      word_limit(x, root->children[2], core, false));
}

void emtb_write_expansion(struct workspace *space, const struct tree *tree, emtb_syntax syntax)
{
    const emtb_options *options = space->options;
    const enum notation notation = syntax == EMTB_SYNTAX_ERE ? NOTATION_ERE : NOTATION_PCRE;
    struct expander x = {
        .terms = {.speller = speller_for(space, notation, tree),
                  .longest = emtb_longest_output(options)},
        .tree = tree,
        .nulls = emtb_nulls_of_tree(&space->arena, tree, options),
        .pairs = NEW(&space->arena, struct term_pair, tree->node_count),
        .sets = NEW(&space->arena, const struct term *, tree->sets.count),
    };
    const bool whole_words =
        (options->flags & (EMTB_WHOLE_WORDS | EMTB_WHOLE_LINES)) == EMTB_WHOLE_WORDS;
    emtb_write_term(&x.terms, whole_words && notation == NOTATION_ERE
                                  ? whole_words_as_ere(&x, tree->root)
                                  : whole(&x, tree->root));
}

struct request {
    struct workspace space;
    struct pattern_text pattern;
    emtb_syntax syntax;
    char *result;
};

static void expand(void *context)
{
    struct request *request = context;
    struct workspace *space = &request->space;
    if ((unsigned)request->syntax > EMTB_SYNTAX_PCRE)
        emtb_fail(&space->failure, EMTB_ERROR_ARGUMENT, 0, "unknown syntax for an expansion");
    if (!request->pattern.text && request->pattern.length > 0)
        emtb_fail(&space->failure, EMTB_ERROR_ARGUMENT, 0, "the pattern is NULL");
    emtb_write_expansion(space, emtb_parse(&space->arena, &request->pattern, 1, space->options),
                         request->syntax);
    request->result = malloc(space->output.length + 1);
    if (!request->result)
        emtb_fail(&space->failure, EMTB_ERROR_MEMORY, 0, "out of memory");
    memcpy(request->result, space->output.bytes, space->output.length + 1);
}

char *emtb_expand(const char *text, size_t length, const emtb_options *options, emtb_syntax syntax,
                  emtb_error *error)
{
    struct request request = {.pattern = {text, length}, .syntax = syntax};
    emtb_workspace_open(&request.space, options);
    (void)emtb_attempt(&request.space.failure, expand, &request);
    if (error)
        *error = request.space.failure.error;
    emtb_workspace_close(&request.space);
    return request.result;
}
