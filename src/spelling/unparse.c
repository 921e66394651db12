#include "spelling/unparse.h"

#include "syntax/parse.h"

enum {
    STEPS_PER_NODE = 16
};

struct unparser *emtb_unparser(struct workspace *space, const struct tree *tree)
{
    struct unparser *unparser = NEW(&space->arena, struct unparser, 1);
    unparser->speller = speller_for(space, NOTATION_EMTB, tree);
    unparser->tree = tree;
    unparser->sets = NEW(&space->arena, const char *, tree->sets.count);
    return unparser;
}

struct rereading {
    struct workspace space;
    struct pattern_text text;
    struct charset expected;
    bool same;
};

static void reread(void *context)
{
    struct rereading *r = context;
    const struct tree *tree = emtb_parse(&r->space.arena, &r->text, 1, r->space.options);
    r->same = tree->root->kind == NODE_SET &&
              emtb_charsets_equal(tree->sets.items[tree->root->set], r->expected);
}

/* Whether the set's source means that set in the default dialect, whatever stands beside it. */
static bool can_keep_source(const struct unparser *unparser, const struct node *node)
{
    if (node->source_length < 2 || (node->source[0] != '[' && node->source[0] != '\\'))
        return false;
    /* An octal escape may take in a digit after it, or become a back-reference. */
    if (node->source[0] == '\\' && node->source[1] >= '0' && node->source[1] <= '9')
        return false;
    for (size_t i = 0; i < node->source_length; i++) {
        const uint8_t byte = (uint8_t)node->source[i];
        if (byte < ' ' || byte == MAX_ASCII || (byte > MAX_ASCII && !unparser->tree->utf8))
            return false;
    }
    emtb_options options = *emtb_options_or_defaults(NULL);
    options.flags = unparser->tree->utf8 ? 0 : EMTB_BYTES;
    struct rereading r = {.text = {node->source, node->source_length},
                          .expected = unparser->tree->sets.items[node->set]};
    emtb_workspace_open(&r.space, &options);
    (void)emtb_attempt(&r.space.failure, reread, &r);
    emtb_workspace_close(&r.space);
    return r.same;
}

const char *emtb_unparse_set(struct unparser *unparser, const struct node *node)
{
    if (!unparser->sets[node->set]) {
        struct writer text = emtb_scratch_writer(unparser->speller.space);
        if (can_keep_source(unparser, node))
            emtb_write_bytes(&text, node->source, node->source_length);
        else
            emtb_spell_set(&unparser->speller, &text, unparser->tree->sets.items[node->set]);
        unparser->sets[node->set] = text.bytes;
    }
    return unparser->sets[node->set];
}

void emtb_write_run(struct writer *out, size_t first, size_t last)
{
    emtb_write_format(out, "%zu", first);
    if (last > first)
        emtb_write_format(out, "-%zu", last);
}

void emtb_write_range(struct writer *out, struct range range)
{
    emtb_write(out, range.mark == EMTB_MARK_TILDE ? "~" : "_");
    emtb_write_run(out, range.first, range.last);
}

/* The parser sorts the ranges by their first factors. */
bool emtb_has_range_after(const struct node *product, size_t passed)
{
    return product->range_count > 0 && product->ranges[product->range_count - 1].first > passed;
}

static void write_factors(struct unparser *unparser, struct writer *out, const struct node *product,
                          size_t passed)
{
    for (size_t k = passed; k < product->child_count; k++)
        emtb_unparse(unparser, out, product->children[k]);
}

static void write_branches(struct unparser *unparser, struct writer *out, const struct node *node)
{
    for (size_t k = 0; k < node->child_count; k++) {
        const struct node *branch = node->children[k];
        emtb_write(out, k > 0 ? "|" : "");
        if (branch->kind == NODE_PRODUCT && branch->range_count == 0)
            write_factors(unparser, out, branch, 0);
        else if (branch->kind != NODE_ASSERTION || branch->when != ALWAYS)
            emtb_unparse(unparser, out, branch);
    }
}

/* Returns whether the opening is a list. */
static bool write_opening(struct unparser *unparser, struct writer *out, const struct node *product,
                          uint32_t passed)
{
    size_t first = product->range_count;
    while (first > 0 && product->ranges[first - 1].first > passed)
        first--;
    const size_t count = product->range_count - first;
    if (count == 0) {
        emtb_write(out, "(");
        return false;
    }
    const struct range *ranges = product->ranges + first;
    /* The ranges that are left of a list stay a list, as the paper draws them. */
    if (is_marked_whole(product)) {
        emtb_write(out, ranges->mark == EMTB_MARK_TILDE ? "(?~" : "(?_");
        return false;
    }
    emtb_spend(unparser->speller.space, 8 * STEPS_PER_NODE * count);
    for (size_t r = 0; r < count; r++) {
        emtb_write(out, r == 0 ? "(?{" : ",");
        emtb_write_range(
            out, (struct range){ranges[r].first - passed, ranges[r].last - passed, ranges[r].mark});
    }
    emtb_write(out, "}");
    return true;
}

void emtb_unparse_product(struct unparser *unparser, struct writer *out, const struct node *product,
                          size_t passed)
{
    const bool listed = write_opening(unparser, out, product, (uint32_t)passed);
    if (!listed && product->child_count == 1 && product->children[0]->kind == NODE_UNION)
        write_branches(unparser, out, product->children[0]);
    else
        write_factors(unparser, out, product, passed);
    emtb_write(out, ")");
}

void emtb_unparse_repeat(struct unparser *unparser, struct writer *out, const struct node *child,
                         uint32_t min, uint32_t max)
{
    const bool grouped = child->kind == NODE_REPEAT || child->kind == NODE_ASSERTION;
    emtb_write(out, grouped ? "(" : "");
    emtb_unparse(unparser, out, child);
    emtb_write(out, grouped ? ")" : "");
    emtb_write(out, emtb_spell_quantifier(min, max).text);
}

void emtb_unparse(struct unparser *unparser, struct writer *out, const struct node *node)
{
    emtb_spend(unparser->speller.space, STEPS_PER_NODE);
    switch (node->kind) {
    case NODE_SET:
        emtb_write(out, emtb_unparse_set(unparser, node));
        break;
    case NODE_UNION:
        emtb_write(out, "(");
        write_branches(unparser, out, node);
        emtb_write(out, ")");
        break;
    case NODE_PRODUCT:
        emtb_unparse_product(unparser, out, node, 0);
        break;
    case NODE_REPEAT:
        emtb_unparse_repeat(unparser, out, node->children[0], node->min, node->max);
        break;
    default:
        emtb_spell_condition(&unparser->speller, out, node->when, ALWAYS);
    }
}
