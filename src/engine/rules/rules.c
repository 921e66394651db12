#include "engine/rules/rules.h"

#include "engine/rules/keys.h"
#include "syntax/nodes.h"

enum {
    MAX_RULES_FOR_AUTOMATON = 32,
    /* A few strings among keyed rules are not worth a pass of their own. */
    MAX_KEYED_STRINGS = 64,
    /* Where rules match nearly everywhere, as a lexer's do, keys save nothing. */
    MAX_POSITIONS_OF_LEXER = 5000,
    MAX_TOKEN_LENGTH = 2
};

/* A reference may name a group of another alternative. */
static size_t rules_in(const struct node *text)
{
    return text->kind == NODE_UNION && !emtb_holds_kind(text, NODE_REFERENCE) ? text->child_count
                                                                              : 1;
}

static const struct node *wrapped(struct arena *work, struct tree *tree,
                                  const emtb_options *options, const struct node *node)
{
    if (!(options->flags & (EMTB_WHOLE_LINES | EMTB_WHOLE_WORDS)))
        return node;
    const struct node *factors[] = {tree->root->children[0], node, tree->root->children[2]};
    return emtb_product_node(work, tree, factors, COUNT_OF(factors), NULL, 0);
}

/* NULL unless the plain node has just the rule's matches. */
static const struct node *plain_equal(struct arena *work, struct tree *tree,
                                      const struct node *rule)
{
    if (emtb_holds_kind(rule, NODE_REPEAT))
        return NULL;
    const struct relaxed relaxed = emtb_relax(work, tree, rule, 0);
    return relaxed.fidelity == SAME_MATCHES ? relaxed.node : NULL;
}

struct rules emtb_rules(struct arena *work, struct tree *tree, const emtb_options *options)
{
    size_t count = 0;
    for (size_t p = 0; p < tree->pattern_count; p++)
        count += rules_in(tree->patterns[p]);
    struct rules rules = {0, NEW(work, const struct node *, count), NEW(work, uint32_t, count),
                          NEW(work, uint8_t, count), .counts = {[BY_AUTOMATON] = count}};
    const struct node **plain = NEW(work, const struct node *, count);
    for (size_t p = 0; p < tree->pattern_count; p++) {
        const struct node *text = tree->patterns[p];
        for (size_t k = 0, branches = rules_in(text); k < branches; k++, rules.count++) {
            rules.nodes[rules.count] =
                wrapped(work, tree, options, branches > 1 ? text->children[k] : text);
            rules.texts[rules.count] = (uint32_t)p;
            plain[rules.count] = plain_equal(work, tree, rules.nodes[rules.count]);
        }
    }
    rules.strings = emtb_strings_of_rules(work, tree, options, plain, count);
    return rules;
}

static void reroute(struct rules *rules, const struct strings *strings, enum route route)
{
    for (size_t s = 0; s < strings->count; s++) {
        uint8_t *old = &rules->routes[strings->rules[s]];
        rules->counts[*old]--;
        rules->counts[route]++;
        *old = (uint8_t)route;
    }
}

static bool begins_anchored(const struct node *node)
{
    while (node->kind == NODE_PRODUCT || node->kind == NODE_GROUP)
        node = node->children[0];
    return node->kind == NODE_ASSERTION && !(node->when & ~AT_LINE_START);
}

static bool is_like_a_lexer(const struct tree *tree, const struct rules *rules)
{
    if (emtb_extent(tree->root, NULL).positions > MAX_POSITIONS_OF_LEXER)
        return false;
    for (size_t r = 0; r < rules->count; r++)
        if (rules->routes[r] == BY_AUTOMATON && !begins_anchored(rules->nodes[r]) &&
            emtb_lengths(tree, rules->nodes[r], IN_CHARACTERS).least <= MAX_TOKEN_LENGTH)
            return true;
    return false;
}

void emtb_route_rules(struct arena *work, struct tree *tree, struct rules *rules, bool forced)
{
    if (rules->count <= MAX_RULES_FOR_AUTOMATON && !forced)
        return;
    if (rules->strings->count > MAX_KEYED_STRINGS)
        reroute(rules, rules->strings, BY_TRIE);

    const struct node **relaxed = NEW(work, const struct node *, rules->count);
    for (size_t r = 0; r < rules->count; r++)
        if (rules->routes[r] == BY_AUTOMATON)
            relaxed[r] = emtb_relax(work, tree, rules->nodes[r], 0).node;
    rules->leads = NEW(work, size_t, rules->count);
    rules->keys = emtb_keys(work, tree, relaxed, rules->count, forced, rules->leads);
    reroute(rules, rules->keys, BY_KEY);

    if (forced ||
        (rules->counts[BY_AUTOMATON] <= rules->count / 2 && !is_like_a_lexer(tree, rules)))
        return;
    reroute(rules, rules->strings, BY_AUTOMATON);
    reroute(rules, rules->keys, BY_AUTOMATON);
}
