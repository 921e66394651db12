/* The Null table by rows of bits, against the recurrence as it is written. Both count the runs that
 * have Null. */
#include "automata/null.h"

#include <string.h>

#include "base/bits.h"
#include "bench.h"
#include "contest.h"
#include "range_lists.h"
#include "syntax/parse.h"

struct null_job {
    const struct node *product;
    const condition *of_node;
    bool *null;     /* the naive table, by first and then last factor, from 0 */
    uint8_t *marks; /* likewise */
};

static size_t by_bit_sets(struct entrant *self, struct text unused)
{
    (void)unused;
    const struct null_job *job = self->state;
    struct arena arena = {
        .failure = lasting.failure, .limit = lasting.limit, .limit_name = lasting.limit_name};
    const struct null_table *table =
        emtb_null_table(&arena, job->product, job->of_node, emtb_options_or_defaults(NULL));
    const size_t rows = table->factor_count + 1;
    size_t count = 0;
    for (size_t w = 0; w < rows * table->row_words; w++)
        count += table->layers[0].null[w] ? count_bits(table->layers[0].null[w]) : 0;
    emtb_arena_free(&arena);
    return count - rows; /* each row has its empty run */
}

static bool naive_entry(const struct null_job *job, size_t n, size_t first, size_t last)
{
    if (job->marks[first * n + last] != EMTB_MARK_NONE)
        return job->marks[first * n + last] == EMTB_MARK_TILDE;
    if (first == last)
        return job->of_node[job->product->children[first]->id] == ALWAYS;
    for (size_t k = first; k < last; k++)
        if (job->null[first * n + k] && job->null[(k + 1) * n + last])
            return true;
    return false;
}

static size_t naively(struct entrant *self, struct text unused)
{
    (void)unused;
    const struct null_job *job = self->state;
    const size_t n = job->product->child_count;
    for (size_t r = 0; r < job->product->range_count; r++) {
        const struct range range = job->product->ranges[r];
        job->marks[(range.first - 1) * n + range.last - 1] = (uint8_t)range.mark;
    }
    size_t count = 0;
    for (size_t first = n; first-- > 0;)
        for (size_t last = first; last < n; last++)
            count += job->null[first * n + last] = naive_entry(job, n, first, last);
    return count;
}

static void measure(const char *pattern, size_t factors)
{
    const emtb_options *options = emtb_options_or_defaults(NULL);
    const struct tree *tree =
        emtb_parse(&lasting, &(struct pattern_text){pattern, strlen(pattern)}, 1, options);
    struct null_job job = {
        .product = tree->root,
        .of_node = emtb_nulls_of_tree(&lasting, tree, options).of_node,
        .null = NEW(&lasting, bool, factors *factors),
        .marks = NEW(&lasting, uint8_t, factors * factors),
    };
    struct contest contest = {0};
    enter(&contest, (struct entrant){.name = "bit-sets", .run = by_bit_sets, .state = &job});
    enter(&contest, (struct entrant){.name = "naive", .run = naively, .state = &job});
    hold(&contest);
    report_count(&contest, "null-runs");
    report_entrants(&contest, UNIT_MICROSECONDS);
    report_speed_up(&contest, "naive");
}

void run_null(void)
{
    for (enum family family = FAMILY_BOTH; family <= FAMILY_RANDOM; family++)
        for (size_t factors = FEWEST_FACTORS; factors <= most_factors(); factors *= 2)
            if (begin_row(format("%s/%zu", family_name(family), factors)))
                measure(family_pattern(family, factors), factors);
}
