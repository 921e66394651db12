/* Input: a recipe and a pattern. The parser must refuse it clearly, or give a tree that keeps the
 * promises of syntax/tree.h and syntax/parse.h. */
#include <string.h>

#include "fuzz/fuzz.h"

struct job {
    struct arena arena;
    struct pattern_text pattern;
    const emtb_options *options;
    bool full;
    const struct tree *tree;
};

static void parse(void *context)
{
    struct job *job = context;
    job->tree =
        (job->full ? emtb_parse_full : emtb_parse)(&job->arena, &job->pattern, 1, job->options);
}

static void check_set(struct charset set, bool utf8)
{
    for (size_t i = 0; i < set.count; i++) {
        REQUIRE(set.intervals[i].first <= set.intervals[i].last);
        REQUIRE(set.intervals[i].last <= (utf8 ? INVALID_BYTE : UINT8_MAX));
        REQUIRE(i == 0 || set.intervals[i - 1].last + 1 < set.intervals[i].first);
    }
}

static void check_ranges(const struct node *product)
{
    REQUIRE(product->child_count >= 1);
    for (size_t i = 0; i < product->range_count; i++) {
        const struct range *range = &product->ranges[i];
        REQUIRE(1 <= range->first && range->first <= range->last);
        REQUIRE(range->last <= product->child_count && range->mark != EMTB_MARK_NONE);
        for (const struct range *other = product->ranges; other < range; other++)
            REQUIRE(other->first != range->first || other->last != range->last);
    }
}

static void check_node(const struct job *job, const struct node *node, size_t depth)
{
    REQUIRE(depth <= 7 * MAX_NESTING && node->id < job->tree->node_count);
    REQUIRE(node->source_length == 0 ||
            (node->source >= job->pattern.text &&
             node->source + node->source_length <= job->pattern.text + job->pattern.length));
    REQUIRE((job->options->flags & EMTB_BACKTRACK) ||
            (node->kind != NODE_REFERENCE && node->kind != NODE_ATOMIC));
    REQUIRE(job->full || node->kind < NODE_GROUP);
    switch (node->kind) {
    case NODE_SET:
        REQUIRE(node->child_count == 0 && node->set < job->tree->sets.count);
        break;
    case NODE_ASSERTION:
        REQUIRE(node->child_count == 0 && node->when <= ALWAYS);
        break;
    case NODE_UNION:
        REQUIRE(node->child_count >= 2);
        break;
    case NODE_PRODUCT:
        check_ranges(node);
        break;
    case NODE_REPEAT:
        REQUIRE(node->child_count == 1 && node->min <= node->max && node->min <= MAX_REPEAT_COUNT);
        REQUIRE(node->max <= MAX_REPEAT_COUNT || node->max == UNBOUNDED);
        break;
    case NODE_GROUP:
    case NODE_REFERENCE:
        REQUIRE(node->child_count == (node->kind == NODE_GROUP));
        REQUIRE(1 <= node->group && node->group <= job->tree->group_count);
        break;
    case NODE_LOOK:
    case NODE_ATOMIC:
        REQUIRE(node->child_count == 1);
        break;
    case NODE_END:
    case NODE_KEEP:
        REQUIRE(node->child_count == 0);
        break;
    }
    for (size_t i = 0; i < node->child_count; i++)
        check_node(job, node->children[i], depth + 1);
}

/* Returns whether there is a tree. */
static bool check_parse(struct job *job)
{
    if (emtb_attempt(job->arena.failure, parse, job) != EMTB_OK) {
        const emtb_error *error = &job->arena.failure->error;
        REQUIRE(error->status < 0 && error->index == 0 && error->offset <= job->pattern.length);
        REQUIRE(error->message[0] && !strchr(error->message, '\n'));
        return false;
    }
    check_node(job, job->tree->root, 0);
    for (size_t i = 0; i < job->tree->sets.count; i++)
        check_set(job->tree->sets.items[i], job->tree->utf8);
    return true;
}

static void check_plain_string(const struct recipe *recipe)
{
    const struct pattern_text string = recipe->patterns[0];
    struct recipe bare = *recipe;
    bare.flags &= ~(unsigned)(EMTB_WHOLE_WORDS | EMTB_MULTILINE);
    struct naive *naive = naive_for(&bare);
    REQUIRE(naive && naive_test_whole(naive, string.text, string.length));
    naive_free(naive);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < RECIPE_BYTES)
        return 0;
    struct failure failure;
    struct job job = {
        .arena = {.failure = &failure, .limit = 1 << 28, .limit_name = "the tree"},
        .pattern = {(const char *)data + RECIPE_BYTES, size - RECIPE_BYTES},
    };
    struct recipe recipe = recipe_from(data);
    recipe.patterns = &job.pattern;
    recipe.count = 1;
    emtb_options *options = options_for(&recipe, (struct engine){0});
    job.options = options;

    const bool has_plain_tree = check_parse(&job);
    job.full = true;
    /* Only for a factor's base may a full tree be refused where a plain one is not. */
    REQUIRE(check_parse(&job) || !has_plain_tree || failure.error.status == EMTB_ERROR_UNSUPPORTED);
    if (job.pattern.length < 64 && emtb_is_plain_string(job.pattern, options))
        check_plain_string(&recipe);
    emtb_arena_free(&job.arena);
    emtb_options_free(options);
    return 0;
}
