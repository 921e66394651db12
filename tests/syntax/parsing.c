#include "syntax/parsing.h"

#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

static struct failure failure;
static struct arena arena = {.failure = &failure, .limit = (size_t)256 << 20, .limit_name = "it"};

emtb_options options_for(const char *mode)
{
    emtb_options options = *emtb_options_or_defaults(NULL);
    options.dialect = strchr(mode, 'E')   ? EMTB_DIALECT_EXTENDED
                      : strchr(mode, 'G') ? EMTB_DIALECT_BASIC
                      : strchr(mode, 'F') ? EMTB_DIALECT_FIXED
                      : strchr(mode, 'P') ? EMTB_DIALECT_PERL
                                          : EMTB_DIALECT_DEFAULT;
    /* In the order of their bits. */
    static const char flags[] = "iwxbczo.UDSVB";
    for (size_t bit = 0; flags[bit]; bit++)
        options.flags |= strchr(mode, flags[bit]) ? 1U << bit : 0;
    return options;
}

struct job {
    const struct pattern_text *patterns;
    size_t count;
    emtb_options options;
    bool full;
    const struct tree *tree;
};

static void run(void *context)
{
    struct job *job = context;
    job->tree = (job->full ? emtb_parse_full : emtb_parse)(&arena, job->patterns, job->count,
                                                           &job->options);
}

struct parsed parse_many(const char *mode, const struct pattern_text *patterns, size_t count)
{
    struct job job = {patterns, count, options_for(mode), strchr(mode, 'f') != NULL, NULL};
    emtb_arena_free(&arena);
    emtb_attempt(&failure, run, &job);
    return (struct parsed){job.tree, failure.error, arena.used};
}

struct parsed parse(const char *mode, const char *pattern)
{
    return parse_many(mode, &(struct pattern_text){pattern, strlen(pattern)}, 1);
}

static void write_code(FILE *out, uint32_t code)
{
    fprintf(out, code > ' ' && code < MAX_ASCII ? "%c" : "%02X", code);
}

static void write_set(FILE *out, struct charset set)
{
    const bool single = set.count == 1 && set.intervals[0].first == set.intervals[0].last;
    fputs(single ? "" : "[", out);
    for (size_t i = 0; i < set.count; i++) {
        fputs(i ? " " : "", out);
        write_code(out, set.intervals[i].first);
        if (set.intervals[i].last > set.intervals[i].first) {
            fputc('-', out);
            write_code(out, set.intervals[i].last);
        }
    }
    fputs(single ? "" : "]", out);
}

static void write_opening(FILE *out, const struct node *node)
{
    if (node->kind == NODE_GROUP)
        fprintf(out, "(%u:", node->group);
    else if (node->kind == NODE_LOOK)
        fprintf(out, "(%s%c", node->behind ? "<" : "", node->negated ? '!' : '=');
    else
        fputs("(>", out);
}

static void write_node(FILE *out, const struct tree *tree, const struct node *node)
{
    cr_assert_lt(node->id, tree->node_count);
    if (node->kind == NODE_SET) {
        write_set(out, tree->sets.items[node->set]);
    } else if (node->kind == NODE_ASSERTION) {
        fprintf(out, "<%03o>", node->when);
    } else if (node->kind == NODE_REPEAT) {
        write_node(out, tree, node->children[0]);
        fprintf(out, node->max == UNBOUNDED ? "{%u,}" : "{%u,%u}", node->min, node->max);
        fputs(node->lazy ? "?" : "", out);
    } else if (node->kind == NODE_END || node->kind == NODE_KEEP) {
        fputs(node->kind == NODE_END ? "<end>" : "<keep>", out);
    } else if (node->kind == NODE_REFERENCE) {
        fprintf(out, "<as %u%s>", node->group, node->caseless ? "i" : "");
    } else if (node->kind > NODE_REPEAT) {
        write_opening(out, node);
        write_node(out, tree, node->children[0]);
        fputc(')', out);
    } else {
        for (size_t i = 0; i < node->child_count; i++) {
            fputc(i == 0 ? '(' : node->kind == NODE_UNION ? '|' : ' ', out);
            write_node(out, tree, node->children[i]);
        }
        for (size_t i = 0; node->kind == NODE_PRODUCT && i < node->range_count; i++)
            fprintf(out, " %c%u-%u", node->ranges[i].mark == EMTB_MARK_TILDE ? '~' : '_',
                    node->ranges[i].first, node->ranges[i].last);
        fputc(')', out);
    }
}

const char *describe(const struct tree *tree)
{
    static char text[1 << 15];
    FILE *out = fmemopen(text, sizeof text, "w");
    cr_assert_not_null(out);
    write_node(out, tree, tree->root);
    cr_assert_eq(fclose(out), 0);
    return text;
}

void expect_trees(const struct tree_case *cases, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const struct parsed parsed = parse(cases[i].mode, cases[i].pattern);
        const char *got = parsed.tree ? describe(parsed.tree) : parsed.error.message;
        cr_expect(strcmp(got, cases[i].description) == 0, "-%s %s gave %s, not %s", cases[i].mode,
                  cases[i].pattern, got, cases[i].description);
    }
}
