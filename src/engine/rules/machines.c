#include "engine/rules/machines.h"

#include "automata/trim.h"
#include "engine/rules/bounds.h"
#include "engine/rules/fixed_groups.h"
#include "engine/rules/rules.h"
#include "engine/rules/shortcuts.h"
#include "syntax/nodes.h"

enum {
    /* Up to here the stream kernel and the needle filter select lines faster than the trie does. */
    MAX_STRINGS_FOR_AUTOMATON = MAX_NEEDLES,
    /* A walk in the trie takes a step for each byte of a string, the automaton one for many. */
    MAX_TRIE_STRING = 256,
    /* Programs that only speed spans up are built for larger patterns just if spans are announced.
     */
    MAX_POSITIONS_FOR_UNASKED = 1000
};

enum trie_use {
    TRIE_UNUSED,
    TRIE_FOR_SPANS,
    TRIE_FOR_ALL
};

static enum trie_use use_of_trie(const struct strings *list, emtb_kernel asked)
{
    if (asked != EMTB_KERNEL_AUTO)
        return asked == EMTB_KERNEL_TRIE ? TRIE_FOR_ALL : TRIE_UNUSED;
    size_t total = 0;
    size_t longest = 0;
    for (size_t s = 0; s < list->count; s++) {
        total += list->strings[s].length;
        longest = larger(longest, list->strings[s].length);
    }
    if (total > MAX_POSITIONS)
        return TRIE_FOR_ALL;
    if (longest > MAX_TRIE_STRING)
        return TRIE_UNUSED;
    /* The trie reads bytes, where the stream kernel would have to decode. */
    const bool spares_decoding = list->non_ascii && !list->caseless;
    if (list->count > (spares_decoding ? BUCKET_COUNT : MAX_STRINGS_FOR_AUTOMATON))
        return TRIE_FOR_ALL;
    return total > 64 ? TRIE_FOR_SPANS : TRIE_UNUSED;
}

static const struct trie *build_trie(const struct workshop *shop, struct strings *strings)
{
    return emtb_trie(shop->kept, shop->work, strings, shop->options, shop->pattern->terminator);
}

bool emtb_build_for_strings(const struct workshop *shop, struct strings *strings)
{
    if (use_of_trie(strings, shop->options->kernel) != TRIE_FOR_ALL)
        return false;
    shop->pattern->trie = build_trie(shop, strings);
    shop->pattern->trie_selects = true;
    shop->pattern->symbols = shop->pattern->trie->symbols;
    return true;
}

/* Takes back the memory that was used for the program before. */
static struct arena *brief(const struct workshop *shop)
{
    emtb_arena_free(shop->brief);
    return shop->brief;
}

static bool tells_words(const struct node *node)
{
    bool tells = node->kind == NODE_ASSERTION && tells_apart(node->when, SIDE_WORD, SIDE_OTHER);
    for (size_t k = 0; k < node->child_count && !tells; k++)
        tells = tells_words(node->children[k]);
    return tells;
}

/* The automaton's rules in the forms that its programs are made from. */
struct forms {
    const struct node *full;
    struct relaxed selecting; /* open at both ends */
    const struct node *starting;
    const struct node *sifting; /* has the needles */
};

static const struct node *union_of_route(struct arena *work, struct tree *tree,
                                         const struct rules *rules)
{
    if (rules->counts[BY_AUTOMATON] == rules->count)
        return tree->root;
    LIST(const struct node *) nodes = {0};
    for (size_t r = 0; r < rules->count; r++)
        if (rules->routes[r] == BY_AUTOMATON)
            PUSH(work, nodes, rules->nodes[r]);
    return nodes.count == 1 ? nodes.items[0]
                            : emtb_union_node(work, tree, nodes.items, nodes.count);
}

static struct forms forms_of(struct arena *work, struct tree *tree, const struct rules *rules)
{
    const struct node *full = union_of_route(work, tree, rules);
    const struct relaxed selecting = emtb_relax(work, tree, full, OPEN_START | OPEN_END);
    struct forms forms = {full, selecting, selecting.node, selecting.node};
    if (selecting.fidelity != SAME_MATCHES)
        forms.starting = emtb_relax(work, tree, full, OPEN_END).node;
    if (selecting.fidelity == MORE_LINES)
        forms.sifting = emtb_relax_for_needles(work, tree, full);
    return forms;
}

static struct tree rooted_at(const struct tree *tree, const struct node *root)
{
    struct tree rooted = *tree;
    rooted.root = root;
    return rooted;
}

static const struct graph *graph_of(const struct workshop *shop, const struct tree *plain,
                                    struct nulls known)
{
    return emtb_glushkov(shop->work, plain,
                         emtb_nulls_again(shop->work, plain, shop->options, known), GRAPH_COUNTED);
}

static void build_for_spans(const struct workshop *shop, const struct tree *tree,
                            const struct forms *forms, const struct graph *graph,
                            struct nulls known)
{
    emtb_pattern *pattern = shop->pattern;
    const struct tree starting = rooted_at(tree, forms->starting);
    const struct tree full = rooted_at(tree, forms->full);
    if (forms->starting != forms->selecting.node)
        graph = graph_of(shop, &starting, known);
    pattern->starts = emtb_starts_program(shop->kept, brief(shop), graph, tree->sets.count,
                                          pattern->symbols, pattern->terminator, pattern->crlf);
    /* The groups of a match are found from its start, which a chain does not give after \K. */
    const bool hides_start = pattern->keeps && (tree->group_count > 0 || tree->pattern_count > 1);
    if (!pattern->trie && !pattern->keys && !hides_start)
        pattern->chain = emtb_chain(shop->kept, brief(shop), &full, pattern->first_wins,
                                    pattern->symbols, pattern->terminator, pattern->crlf);
}

static void build_automaton(const struct workshop *shop, const struct tree *tree,
                            const struct forms *forms, struct nulls known)
{
    emtb_pattern *pattern = shop->pattern;
    const emtb_options *options = shop->options;
    const struct symbols *symbols = pattern->symbols;
    const struct tree plain = rooted_at(tree, forms->selecting.node);
    pattern->has_automaton = true;
    pattern->fidelity = forms->selecting.fidelity;
    pattern->behind = forms->selecting.behind;
    pattern->reach = emtb_reach(shop->work, tree, plain.root);
    /* Beyond the limits of the Glushkov construction, the order alone must do. */
    if (!emtb_extent_fits(emtb_extent(plain.root, NULL)))
        return;

    const struct graph *graph = graph_of(shop, &plain, known);
    if (pattern->fidelity == SAME_MATCHES)
        pattern->forward = emtb_word_program(shop->kept, brief(shop), graph, symbols, NULL);
    if (pattern->forward && !pattern->first_wins)
        pattern->backward =
            emtb_word_program(shop->kept, brief(shop), graph, symbols, pattern->forward);
    if (pattern->fidelity <= SAME_LINES) {
        const struct graph *trimmed = emtb_trim(shop->work, graph);
        pattern->selecting =
            pattern->forward && trimmed->position_count == graph->position_count
                ? pattern->forward
                : emtb_word_program(shop->kept, brief(shop), trimmed, symbols, NULL);
        if (options->kernel != EMTB_KERNEL_WORD)
            pattern->stream =
                emtb_stream_program(shop->kept, brief(shop), trimmed, tree->sets.count, symbols,
                                    pattern->terminator, pattern->crlf);
    }
    const bool spans_matter = (options->flags & EMTB_NEED_SPANS) || !pattern->selecting ||
                              graph->position_count <= MAX_POSITIONS_FOR_UNASKED;
    if (options->kernel != EMTB_KERNEL_WORD && spans_matter && finds_by_automaton(pattern))
        build_for_spans(shop, tree, forms, graph, known);
    const struct tree sifting = rooted_at(tree, forms->sifting);
    if (!(options->flags & EMTB_NO_FILTERS))
        pattern->filter = emtb_needle_filter(shop->kept, shop->work, &sifting, options,
                                             pattern->terminator, pattern->crlf);
}

/* Makes a body for each rule but the trie's strings that have no groups. */
static void build_order(const struct workshop *shop, const struct tree *tree,
                        const struct rules *rules, struct nulls nulls, bool optional)
{
    emtb_pattern *pattern = shop->pattern;
    const struct node **nodes = NEW(shop->work, const struct node *, rules->count);
    bool *shared = NEW(shop->work, bool, rules->count);
    LIST(uint32_t) loners = {0};
    for (size_t r = 0; r < rules->count; r++) {
        if (rules->routes[r] != BY_TRIE || emtb_holds_kind(rules->nodes[r], NODE_GROUP))
            nodes[r] = rules->nodes[r];
        shared[r] = rules->routes[r] == BY_AUTOMATON && !needs_backtracking(rules->nodes[r]);
        if (rules->routes[r] == BY_AUTOMATON && !shared[r])
            PUSH(shop->work, loners, (uint32_t)r);
    }
    const struct ordering ordering = {.tree = tree,
                                      .nulls = nulls,
                                      .symbols = pattern->symbols,
                                      .options = shop->options,
                                      .rules = nodes,
                                      .shared = shared,
                                      .rule_count = rules->count,
                                      .optional = optional};
    const struct order *order = pattern->order = emtb_order(shop->kept, brief(shop), &ordering);
    if (!order)
        return;
    pattern->loners = KEEP(shop->kept, loners);
    pattern->loner_count = loners.count;
    if (loners.count < rules->counts[BY_AUTOMATON] || rules->count == 0)
        pattern->shared = &order->shared;
    if (loners.count == 0)
        pattern->scout = pattern->shared;
    else if (rules->counts[BY_AUTOMATON] == 1)
        pattern->scout = &order->rules[loners.items[0]];
}

/* A list is bounded by its memory alone, but each of its rules by the limits on one pattern. */
static void check_extents(const struct workshop *shop, const struct tree *tree,
                          const struct rules *rules)
{
    emtb_error *error = &shop->work->failure->error;
    const bool is_split = rules->counts[BY_AUTOMATON] < rules->count;
    error->whole_list = false;
    for (size_t r = 0; r < rules->count; r++) {
        if (rules->routes[r] == BY_TRIE ||
            (!is_split && r > 0 && rules->texts[r] == rules->texts[r - 1]))
            continue;
        error->index = rules->texts[r];
        const struct extent extent =
            emtb_extent(is_split ? rules->nodes[r] : tree->patterns[error->index], NULL);
        emtb_check_extent(shop->work->failure, extent);
        shop->pattern->position_count += extent.positions;
    }
    error->whole_list = true;
}

static bool all_are_strings(const struct rules *rules)
{
    return rules->strings->rule_count == rules->count;
}

static void choose_routes(const struct workshop *shop, struct tree *tree, struct rules *rules)
{
    emtb_pattern *pattern = shop->pattern;
    const emtb_options *options = shop->options;
    const enum trie_use use =
        all_are_strings(rules) ? use_of_trie(rules->strings, options->kernel) : TRIE_UNUSED;
    if (use == TRIE_UNUSED && options->kernel == EMTB_KERNEL_TRIE)
        emtb_fail(shop->work->failure, EMTB_ERROR_UNSUPPORTED, 0,
                  "the trie kernel runs only lists of plain strings");
    if (use == TRIE_FOR_ALL) {
        memset(rules->routes, BY_TRIE, rules->count);
        rules->counts[BY_TRIE] = rules->count;
        rules->counts[BY_AUTOMATON] = 0;
    } else if (use == TRIE_UNUSED) {
        const bool too_large =
            tree->pattern_count > 1 && !emtb_extent_fits(emtb_extent(tree->root, NULL));
        if (too_large ||
            (options->kernel == EMTB_KERNEL_AUTO && !(options->flags & EMTB_NO_FILTERS)))
            emtb_route_rules(shop->work, tree, rules, too_large);
    }
    check_extents(shop, tree, rules);

    pattern->trie_selects = use == TRIE_FOR_ALL || rules->counts[BY_TRIE] > 0;
    if (pattern->trie_selects || use == TRIE_FOR_SPANS)
        pattern->trie = build_trie(shop, rules->strings);
    if (rules->counts[BY_KEY] > 0) {
        struct keys *keys = NEW(shop->kept, struct keys, 1);
        keys->trie = build_trie(shop, rules->keys);
        keys->leads = emtb_arena_copy(shop->kept, rules->leads, rules->count, sizeof *rules->leads);
        pattern->keys = keys;
    }
    if (rules->count != tree->pattern_count)
        pattern->text_of_rule =
            emtb_arena_copy(shop->kept, rules->texts, rules->count, sizeof *rules->texts);
}

void emtb_build_for_tree(const struct workshop *shop, struct tree *tree)
{
    emtb_pattern *pattern = shop->pattern;
    struct rules rules = emtb_rules(shop->work, tree, shop->options);
    choose_routes(shop, tree, &rules);
    const bool only_strings = pattern->trie_selects && rules.counts[BY_TRIE] == rules.count;
    if (only_strings && tree->group_count == 0) {
        pattern->symbols = pattern->trie->symbols;
        return;
    }

    const bool has_automaton =
        !only_strings && (rules.counts[BY_AUTOMATON] > 0 || rules.count == 0);
    const struct forms forms =
        has_automaton ? forms_of(shop->work, tree, &rules) : (struct forms){0};
    const struct nulls nulls = emtb_nulls_of_tree(shop->work, tree, shop->options);
    pattern->keeps = emtb_holds_kind(tree->root, NODE_KEEP);
    pattern->symbols = emtb_symbols(shop->kept, tree, tells_words(tree->root));
    if (has_automaton)
        build_automaton(shop, tree, &forms, nulls);
    build_order(shop, tree, &rules, nulls,
                pattern->backward && rules.counts[BY_AUTOMATON] == rules.count);
    if (tree->group_count > 0 && tree->pattern_count == 1 && !pattern->keeps &&
        pattern->asked_kernel == EMTB_KERNEL_AUTO)
        pattern->fixed_groups = emtb_fixed_groups(shop->kept, brief(shop), tree);
    if (has_automaton)
        emtb_find_shortcuts(shop->kept, brief(shop), pattern, tree, forms.full,
                            forms.selecting.node);
}
