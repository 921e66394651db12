/* The library is far faster on one long text than on many short ones, so short runs are copied
 * together and searched as one, as they would be at the far end of a pipe. */
#include "emtbgrep/select/clauses.h"

#include <stdlib.h>

#include "cli/exit.h"

/* Small enough to stay in the first-level cache. */
#define GATHERED_SIZE ((size_t)24 << 10)

struct clauses clauses_new(const struct query *query)
{
    struct clauses clauses = {.query = query};
    for (size_t i = 0; i < query->clauses.count; i++)
        PUSH(clauses.matchers, cli_allocated(emtb_matcher_new(query->clauses.items[i])));
    return clauses;
}

void clauses_free(struct clauses *clauses)
{
    for (size_t i = 0; i < clauses->matchers.count; i++)
        emtb_matcher_free(clauses->matchers.items[i]);
    free(clauses->matchers.items);
    free(clauses->gathered.items);
    free(clauses->kept.items);
}

/* The text of some runs, end to end. */
struct stretch {
    const char *text;
    size_t length;
    const struct run *run; /* the one that has been reached */
    size_t run_offset;     /* its place in the text */
    run_array *kept;
};

static size_t run_size(const struct run *run)
{
    return run->end - run->start;
}

/* Takes at least one run from *next on. A run that is taken alone is searched where it lies. */
static struct stretch gather(struct clauses *clauses, const char *text, const struct run **next,
                             const struct run *end)
{
    const struct run *first = (*next)++;
    struct stretch stretch = {text + first->start, run_size(first), first, 0, &clauses->kept};
    while (*next < end && stretch.length + run_size(*next) <= GATHERED_SIZE)
        stretch.length += run_size((*next)++);
    if (*next == first + 1)
        return stretch;
    char *to = bytes_reserve(&clauses->gathered, GATHERED_SIZE);
    stretch.text = to;
    for (const struct run *run = first; run < *next; to += run_size(run++))
        memcpy(to, text + run->start, run_size(run));
    return stretch;
}

/* The offsets that it is given must not decrease. */
static size_t offset_in_block(struct stretch *stretch, size_t offset)
{
    while (offset - stretch->run_offset >= run_size(stretch->run))
        stretch->run_offset += run_size(stretch->run++);
    return stretch->run->start + (offset - stretch->run_offset);
}

static bool keep_line(void *context, const emtb_line *line)
{
    struct stretch *stretch = context;
    size_t start = offset_in_block(stretch, (size_t)line->offset);
    add_lines(stretch->kept, start, start + line->length + line->ending);
    return true;
}

static void narrow(struct clauses *clauses, size_t index, const char *text,
                   struct selection *selection)
{
    emtb_matcher *matcher = clauses->matchers.items[index];
    bool negated = clauses->query->config->clauses.items[index].negated;
    clauses->kept.count = 0;
    const struct run *end = selection->runs.items + selection->runs.count;
    for (const struct run *next = selection->runs.items; next < end;) {
        struct stretch stretch = gather(clauses, text, &next, end);
        if (!within_steps(emtb_visit_lines(matcher, stretch.text, stretch.length,
                                           negated ? EMTB_LINES_INVERTED : 0U, keep_line,
                                           &stretch))) {
            uint64_t offset;
            (void)emtb_matcher_status(matcher, &offset);
            selection_stop_at(selection, offset_in_block(&stretch, (size_t)offset));
            break;
        }
    }
    run_array spare = selection->runs;
    selection->runs = clauses->kept;
    clauses->kept = spare;
}

void clauses_apply(struct clauses *clauses, const char *text, struct selection *selection)
{
    for (size_t i = 0; i < clauses->matchers.count && selection->runs.count > 0; i++)
        narrow(clauses, i, text, selection);
}
