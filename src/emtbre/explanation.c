#include "emtbre/explanation.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "constructions/words.h"
#include "emtbre/commands.h"

enum {
    MATCH_COUNT = 8,
    /* Under tiling, a product of up to this many factors is tried without each of its ranges. */
    MOST_RETRIED_FACTORS = 64,
    STEPS_PER_SPLIT = 8
};

static struct workspace *space_of(const struct explanation *explanation)
{
    return explanation->display->pattern->space;
}

static const struct null_table *table_of(const struct explanation *explanation,
                                         const struct node *product)
{
    struct workspace *space = space_of(explanation);
    return emtb_null_table(&space->arena, product, explanation->display->pattern->nulls.of_node,
                           space->options);
}

static void find_products(struct explanation *explanation, const struct node *node)
{
    if (is_ranged(node)) {
        /* Every entry will be looked at. */
        emtb_spend(space_of(explanation), STEPS_PER_SPLIT * node->child_count * node->child_count);
        const struct null_table *table = explanation->display->pattern->nulls.tables[node->id];
        PUSH(&space_of(explanation)->arena, explanation->products,
             (struct product){node, table ? table : table_of(explanation, node)});
    }
    for (size_t k = 0; k < node->child_count; k++)
        find_products(explanation, node->children[k]);
}

/* ---- Entries and their reasons ---- */

struct entry entry_of(const struct product *product, size_t first, size_t last)
{
    const struct range run = {(uint32_t)first, (uint32_t)last, EMTB_MARK_NONE};
    const struct range *marked =
        bsearch(&run, product->node->ranges, product->node->range_count, sizeof run, compare_runs);
    const condition null = emtb_null_of_run(product->table, first, last);
    const bool whole = first == 1 && last == product->node->child_count;
    return (struct entry){marked ? *marked : run, null,
                          whole ? null : emtb_skip_of_run(product->table, first, last)};
}

/* Null of the run if it had no mark, and in *reason why. */
static condition unmarked_null(const struct explanation *explanation, const struct product *product,
                               struct range run, struct reason *reason)
{
    if (run.first == run.last) {
        reason->cause = BY_BASE;
        const struct node *factor = product->node->children[run.first - 1];
        return explanation->display->pattern->nulls.of_node[factor->id];
    }
    condition null = NEVER;
    size_t k = run.first;
    for (; k < run.last && null != ALWAYS; k++) {
        const condition both = emtb_null_of_run(product->table, run.first, k) &
                               emtb_null_of_run(product->table, k + 1, run.last);
        if (both == ALWAYS)
            reason->split_count = 0;
        if (both & ~null)
            reason->splits[reason->split_count++] = k;
        null |= both;
    }
    emtb_spend(space_of(explanation), STEPS_PER_SPLIT * (k - run.first));
    reason->cause = null == NEVER ? BY_NO_SPLIT : BY_SPLIT;
    return null;
}

struct reason reason_for(const struct explanation *explanation, const struct product *product,
                         struct range run)
{
    struct reason reason = {.cause = BY_BAR};
    if (run.mark == EMTB_MARK_TILDE)
        reason.cause =
            explanation->request->options.null_rule == EMTB_NULL_ENDS ? BY_ENDS : BY_TILDE;
    else if (run.mark == EMTB_MARK_NONE)
        (void)unmarked_null(explanation, product, run, &reason);
    return reason;
}

/* ---- Remarks ---- */

static bool tiles_alike_without(const struct explanation *explanation,
                                const struct product *product, size_t dropped)
{
    const size_t count = product->node->child_count;
    struct node copy = *product->node;
    struct range *ranges = emtb_arena_copy(&space_of(explanation)->arena, copy.ranges,
                                           copy.range_count, sizeof *ranges);
    ranges[dropped] = ranges[--copy.range_count];
    copy.ranges = ranges;
    emtb_spend(space_of(explanation), STEPS_PER_SPLIT * count * count);
    const struct null_table *other = table_of(explanation, &copy);
    for (size_t first = 1; first <= count; first++)
        for (size_t last = first; last <= count - (first == 1); last++)
            if (emtb_skip_of_run(other, first, last) !=
                emtb_skip_of_run(product->table, first, last))
                return false;
    return emtb_null_of_run(other, 1, count) == emtb_null_of_run(product->table, 1, count);
}

/* Why the range changes nothing, or NULL if it does change something. */
static const char *why_idle(const struct explanation *explanation, const struct product *product,
                            size_t index)
{
    const struct range range = product->node->ranges[index];
    const condition null = emtb_null_of_run(product->table, range.first, range.last);
    const emtb_null_rule rule = explanation->request->options.null_rule;
    struct reason unused = {0};
    if (null == unmarked_null(explanation, product, range, &unused)) {
        if (range.mark == EMTB_MARK_BAR)
            return "its run could not be skipped anyway";
        return null == ALWAYS ? "its run may be skipped anyway"
                              : "under the ends rule it allows no more than its factors do";
    }
    if (rule == EMTB_NULL_TILING && product->node->child_count <= MOST_RETRIED_FACTORS &&
        tiles_alike_without(explanation, product, index))
        return "under the tiling rule its run may be skipped in pieces";
    return NULL;
}

/* A run one factor longer at either end or both that may be skipped, though it has no tilde. */
static bool find_bypass(const struct product *product, struct range bar, struct range *bypass)
{
    for (unsigned ends = 1; ends <= 3; ends++) {
        const size_t first = bar.first - (ends & 1);
        const size_t last = bar.last + (ends >> 1);
        if (first == 0 || last > product->node->child_count)
            continue;
        const struct entry entry = entry_of(product, first, last);
        *bypass = entry.run;
        if (entry.skip != NEVER && entry.run.mark == EMTB_MARK_NONE)
            return true;
    }
    return false;
}

static void remark_on(struct explanation *explanation, size_t number, size_t index)
{
    const struct product *product = &explanation->products.items[number];
    const struct range range = product->node->ranges[index];
    const char *idle = why_idle(explanation, product, index);
    struct range bypass = {0};
    if (!idle && !(range.mark == EMTB_MARK_BAR && find_bypass(product, range, &bypass)))
        return;
    struct writer message = emtb_scratch_writer(space_of(explanation));
    emtb_write_range(&message, range);
    if (idle)
        emtb_write_format(&message, " changes nothing: %s", idle);
    else
        emtb_write_format(&message, " forbids only its own run: %u-%u may still be skipped",
                          bypass.first, bypass.last);
    PUSH(&space_of(explanation)->arena, explanation->remarks,
         (struct remark){idle ? IDLE_RANGE : BYPASSED_BAR, number, range, message.bytes});
}

/* ---- The rest ---- */

static void keep_match(void *context, const char *word, size_t length)
{
    struct explanation *explanation = context;
    struct writer copy = emtb_scratch_writer(space_of(explanation));
    emtb_write_bytes(&copy, word, length);
    PUSH(&space_of(explanation)->arena, explanation->matches,
         (struct pattern_text){copy.bytes, length});
}

static void ask_engine(struct explanation *explanation)
{
    enum {
        FILTER_SIZE = 1024
    };
    struct workspace *space = space_of(explanation);
    /* Allocated first, since a failure would leak the compiled pattern. */
    char *filter = NEW(&space->arena, char, FILTER_SIZE);
    const struct pattern_text text = explanation->request->patterns[0];
    emtb_error error;
    emtb_pattern *compiled = emtb_compile(text.text, text.length, space->options, &error);
    if (!compiled)
        emtb_fail(&space->failure, error.status, error.offset, "%s", error.message);
    explanation->kernel = emtb_kernel_name(emtb_pattern_kernel(compiled));
    explanation->isa = emtb_isa_name(emtb_pattern_isa(compiled));
    (void)snprintf(filter, FILTER_SIZE, "%s", emtb_pattern_filter(compiled));
    explanation->filter = filter;
    emtb_pattern_free(compiled);
}

void explain(struct display *display, const struct request *request)
{
    struct explanation explanation = {.display = display, .request = request};
    const struct node *root = display->pattern->tree->root;
    find_products(&explanation, root);
    if (explanation.products.count == 0 && root->kind == NODE_PRODUCT)
        PUSH(&space_of(&explanation)->arena, explanation.products, (struct product){root, NULL});
    for (size_t number = 0; number < explanation.products.count; number++)
        for (size_t r = 0; r < explanation.products.items[number].node->range_count; r++)
            remark_on(&explanation, number, r);

    explanation.positions = emtb_position_automaton(display->pattern);
    explanation.more_matches = emtb_visit_words(&explanation.positions, TYPICAL_WORDS, MATCH_COUNT,
                                                keep_match, &explanation);
    ask_engine(&explanation);
    if (request->format == FORMAT_JSON)
        write_explanation_json(&explanation);
    else
        write_explanation_text(&explanation);
}
