/* A word of the product is a path: from a start, through the factors that read something, to an
 * end, each hop under the condition for skipping what lies between. Listing paths is exponential.
 *
 * So cut the factors in two. Every path has one hop across the cut, and these hops form a matrix,
 * with the start as one more row and the end as one more column. Equal rows make a rectangle,
 * whose paths are (ways into those rows) followed by (ways on from those columns): two problems of
 * the same kind and half the size. With r rectangles to a cut, n factors come to n^(1 + log2 r).
 *
 * A first pass cuts where r is small. Further passes try every cut of ever longer stretches, for as
 * long as an allowance of steps lasts. */
#include "expansion/halving.h"

#include <string.h>

#include "base/bits.h"

enum {
    SEARCH_ALLOWANCE = 1 << 25,
    FIRST_SEARCH_WIDTH = 8,
    /* Deeper down, cuts stay near the middle, which leaves log(4/3) of the factors to go. */
    MAX_FREE_DEPTH = 100,
    STEPS_PER_CELL = 3,
    SLOT_BITS = 12
};

/* A factor on the way. Stop 0 is the start and the last stop is the end. */
struct stop {
    uint16_t factor;
    condition from_start;
    condition to_end;
};

/* The paths through stops 1 to count. The empty path's condition is in both the outer stops. */
struct paths {
    struct stop *stops;
    size_t count;
};

/* Scratch memory for one depth of the recursion. */
struct level {
    struct stop *stops;
    uint64_t *signatures;
    condition *rectangle;
    LIST(const struct term *) branches;
};

struct halver {
    struct terms *terms;
    const struct term_pair *factors;
    size_t factor_count;
    condition *hops; /* from factor k to factor m at m * (m - 1) / 2 + k, counting from 0 */
    size_t *origins; /* by factor: the first that hops to it */
    size_t search_width;
    size_t search_until; /* a count of the workspace's steps */
    struct numbering problems;
    LIST(const struct term *) answers; /* by problem */
    LIST(struct level *) levels;
    uint64_t *signatures;
    size_t slots[1 << SLOT_BITS]; /* the census that last saw a signature there */
    size_t census;
};

static const struct term *solve(struct halver *h, struct paths paths, size_t depth);

const struct term *emtb_with_empty(struct terms *terms, struct term_pair pair, condition empty)
{
    const struct term *none = emtb_term_assertion(terms, empty);
    const struct term *added = UNION_OF(terms, pair.non_empty, none);
    if (pair.whole->null & ~empty)
        return added;
    const bool exact = pair.whole->null == empty;
    return emtb_shorter_term(terms, exact ? pair.whole : UNION_OF(terms, pair.whole, none), added);
}

static condition hop(const struct halver *h, struct paths paths, size_t from, size_t to)
{
    if (from == 0)
        return paths.stops[to].from_start;
    if (to > paths.count)
        return paths.stops[from].to_end;
    const size_t m = paths.stops[to].factor;
    return h->hops[m * (m - 1) / 2 + paths.stops[from].factor];
}

static void set_empty(struct paths paths, condition empty)
{
    paths.stops[0] = paths.stops[paths.count + 1] = (struct stop){0, empty, empty};
}

static struct level *level_at(struct halver *h, size_t depth)
{
    struct arena *arena = &h->terms->speller.space->arena;
    while (h->levels.count <= depth) {
        struct level *level = NEW(arena, struct level, 1);
        level->stops = NEW(arena, struct stop, h->factor_count + 2);
        level->signatures = NEW(arena, uint64_t, h->factor_count + 2);
        level->rectangle = NEW(arena, condition, h->factor_count + 2);
        PUSH(arena, h->levels, level);
    }
    return h->levels.items[depth];
}

/* Copies stops first to last to where the depth keeps its problem. */
static struct paths excerpt(struct halver *h, struct paths paths, size_t first, size_t last,
                            condition empty, size_t depth)
{
    const struct paths part = {level_at(h, depth)->stops, last + 1 - first};
    memcpy(part.stops + 1, paths.stops + first, part.count * sizeof *part.stops);
    set_empty(part, empty);
    return part;
}

/* Drops the stops that no path goes through. */
static struct paths prune(struct halver *h, struct paths paths)
{
    const condition empty = paths.stops[0].to_end;
    struct stop *stops = paths.stops;
    size_t steps = 2 * paths.count;
    size_t kept = 0;
    for (size_t i = 1; i <= paths.count; i++) {
        bool reached = stops[i].from_start != NEVER;
        const size_t origin = h->origins[stops[i].factor];
        for (size_t k = kept; !reached && k > 0 && stops[k].factor >= origin; k--, steps++)
            reached = hop(h, paths, k, i) != NEVER;
        if (reached)
            stops[++kept] = stops[i];
    }
    size_t first = kept + 1;
    for (size_t i = kept; i > 0; i--) {
        bool leads_on = stops[i].to_end != NEVER;
        for (size_t m = first; !leads_on && m <= kept; m++, steps++)
            leads_on = hop(h, paths, i, m) != NEVER;
        if (leads_on)
            stops[--first] = stops[i];
    }
    emtb_spend(h->terms->speller.space, steps);
    paths.count = kept + 1 - first;
    memmove(stops + 1, stops + first, paths.count * sizeof *stops);
    set_empty(paths, empty);
    return paths;
}

/* ---- Cutting ---- */

/* A cut after a stop, and the side whose equal lines are to make the rectangles. */
struct cut {
    size_t after;
    bool by_columns;
};

static bool is_line(struct cut cut, size_t stop)
{
    return (stop > cut.after) == cut.by_columns;
}

static condition cell(const struct halver *h, struct paths paths, size_t one, size_t other)
{
    return hop(h, paths, smaller(one, other), larger(one, other));
}

/* Adds a cell to the hash of a row or column, which stays 0 while they are all NEVER. */
static uint64_t sign(uint64_t signature, size_t stop, condition when)
{
    return when == NEVER ? signature : (signature ^ (stop << 16 | when)) * HASH_MULTIPLIER | 1;
}

/* The first row after the start's that may have a hop to the column, or else last_row + 1. Short
 * ranges leave most of the matrix empty, and this keeps it from being read. */
static size_t first_row(const struct halver *h, struct paths paths, size_t column, size_t last_row)
{
    size_t row = 1;
    if (column > paths.count) {
        while (row <= last_row && paths.stops[row].to_end == NEVER)
            row++;
        return row;
    }
    const size_t origin = h->origins[paths.stops[column].factor];
    for (row = last_row; row > 0 && paths.stops[row].factor >= origin;)
        row--;
    return row + 1;
}

/* Signs the column's cells in rows 0 to last_row, and returns its first_row. */
static size_t sign_column(struct halver *h, struct paths paths, size_t column, size_t last_row,
                          uint64_t *signatures)
{
    const size_t first = first_row(h, paths, column, last_row);
    emtb_spend(h->terms->speller.space, STEPS_PER_CELL * (last_row + 4 - first));
    uint64_t own = 0;
    for (size_t row = 0; row <= last_row; row = row == 0 ? first : row + 1) {
        const condition when = hop(h, paths, row, column);
        signatures[row] = sign(signatures[row], column, when);
        own = sign(own, row, when);
    }
    signatures[column] = own;
    return first;
}

static void sign_lines(struct halver *h, struct paths paths, size_t after, uint64_t *signatures)
{
    memset(signatures, 0, (after + 1) * sizeof *signatures);
    for (size_t column = after + 1; column <= paths.count + 1; column++)
        (void)sign_column(h, paths, column, after, signatures);
}

static bool is_new(struct halver *h, uint64_t signature)
{
    size_t *slot = &h->slots[signature >> (64 - SLOT_BITS)];
    if (signature == 0 || *slot == h->census)
        return false;
    *slot = h->census;
    return true;
}

/* How many different signatures, 0 aside, are among those from first to last and one more. It may
 * say too few, so it only guides choices. */
static size_t count_different(struct halver *h, const uint64_t *signatures, size_t first,
                              size_t last, uint64_t more)
{
    emtb_spend(h->terms->speller.space, last + 1 - first);
    h->census++;
    size_t different = is_new(h, more);
    for (size_t i = first; i <= last; i++)
        different += is_new(h, signatures[i]);
    return different;
}

/* Fills level->rectangle from the line and those equal to it, whose signatures it clears. */
static void gather_rectangle(struct halver *h, struct paths paths, struct cut cut, size_t line,
                             struct level *level)
{
    const size_t first = cut.by_columns ? 0 : cut.after + 1;
    const size_t last = cut.by_columns ? cut.after : paths.count + 1;
    const uint64_t signature = level->signatures[line];
    emtb_spend(h->terms->speller.space, paths.count);
    for (size_t i = first; i <= last; i++)
        level->rectangle[i] = cell(h, paths, line, i);
    for (size_t other = 0; other <= paths.count + 1; other++) {
        if (!is_line(cut, other))
            continue;
        bool equal = level->signatures[other] == signature;
        emtb_spend(h->terms->speller.space, equal ? last + 1 - first : 2);
        for (size_t i = first; equal && i <= last; i++)
            equal = cell(h, paths, other, i) == level->rectangle[i];
        level->rectangle[other] = equal ? ALWAYS : NEVER;
        if (equal)
            level->signatures[other] = 0;
    }
}

static const struct term *solve_rectangle(struct halver *h, struct paths paths, size_t after,
                                          const condition *rectangle, size_t depth)
{
    const struct paths left = excerpt(h, paths, 1, after, rectangle[0], depth);
    for (size_t i = 1; i <= left.count; i++)
        left.stops[i].to_end = rectangle[i];
    const struct term *way_in = solve(h, left, depth);
    if (way_in->kind == TERM_TOO_LONG)
        return way_in;

    const struct paths right =
        excerpt(h, paths, after + 1, paths.count, rectangle[paths.count + 1], depth);
    for (size_t i = 1; i <= right.count; i++)
        right.stops[i].from_start = rectangle[after + i];
    const struct term *way_on = solve(h, right, depth);
    return PRODUCT_OF(h->terms, way_in, way_on);
}

/* The lines are signed already. */
static const struct term *solve_cut(struct halver *h, struct paths paths, struct cut cut,
                                    size_t depth)
{
    struct level *level = level_at(h, depth);
    level->branches.count = 0;
    size_t length = 0;
    /* Lines nearest the cut come first, so that the branches which skip least do. */
    const size_t line_count = cut.by_columns ? paths.count + 1 - cut.after : cut.after + 1;
    for (size_t i = 0; i < line_count; i++) {
        const size_t line = cut.by_columns ? cut.after + 1 + i : cut.after - i;
        if (level->signatures[line] == 0)
            continue;
        gather_rectangle(h, paths, cut, line, level);
        const struct term *branch =
            solve_rectangle(h, paths, cut.after, level->rectangle, depth + 1);
        length += branch->length;
        if (length > h->terms->longest)
            return emtb_term_too_long(h->terms);
        PUSH(&h->terms->speller.space->arena, level->branches, branch);
    }
    return emtb_term_union(h->terms, level->branches.items, level->branches.count);
}

/* The cut that promises the shortest term, and in *rank its number of different rows. */
static size_t promising_cut(struct halver *h, struct paths paths, size_t depth, size_t *rank)
{
    const size_t count = paths.count;
    memset(h->signatures, 0, (count + 1) * sizeof *h->signatures);
    size_t best = 0;
    uint64_t best_cost = UINT64_MAX;
    size_t first = count + 1; /* the rows before this one are empty so far, but for the start's */
    for (size_t after = count; after > 0; after--) {
        first = smaller(first, sign_column(h, paths, after + 1, after, h->signatures));
        if (after == count)
            continue;
        const size_t rows = count_different(h, h->signatures, first, after, h->signatures[0]);
        const uint64_t left = after;
        const uint64_t right = count - after;
        /* One rectangle copies nothing, wherever it is. More are dear unless the cut halves. */
        const bool plain = rows == 1 && depth < MAX_FREE_DEPTH;
        const uint64_t cost = plain ? larger(after, count - after)
                                    : rows * (left * left * left + right * right * right);
        if ((plain || 4 * smaller(after, count - after) >= count) && cost < best_cost) {
            best = after;
            best_cost = cost;
            *rank = rows;
        }
    }
    return best;
}

/* The empty path as a branch of its own: that is how a tilde over everything becomes (E)?. */
static const struct term *solve_empty_apart(struct halver *h, struct paths paths, size_t depth)
{
    const struct term *rest =
        solve(h, excerpt(h, paths, 1, paths.count, NEVER, depth + 1), depth + 1);
    return UNION_OF(h->terms, rest, emtb_term_assertion(h->terms, paths.stops[0].to_end));
}

static const struct term *solve_by_promise(struct halver *h, struct paths paths, size_t depth)
{
    size_t rank = 0;
    const size_t after = promising_cut(h, paths, depth, &rank);
    if (rank > 1 && paths.stops[0].to_end != NEVER) {
        promising_cut(h, excerpt(h, paths, 1, paths.count, NEVER, depth + 1), depth + 1, &rank);
        if (rank == 1)
            return solve_empty_apart(h, paths, depth);
    }
    uint64_t *signatures = level_at(h, depth)->signatures;
    sign_lines(h, paths, after, signatures);
    const size_t rows = count_different(h, signatures, 1, after, signatures[0]);
    const size_t columns =
        count_different(h, signatures, after + 1, paths.count, signatures[paths.count + 1]);
    return solve_cut(h, paths, (struct cut){after, columns < rows}, depth);
}

static bool may_search(const struct halver *h)
{
    return h->terms->speller.space->steps < h->search_until;
}

static const struct term *solve_by_search(struct halver *h, struct paths paths, size_t depth)
{
    const struct term *best = solve_by_promise(h, paths, depth);
    if (paths.count > h->search_width || depth >= MAX_FREE_DEPTH)
        return best;
    if (paths.stops[0].to_end != NEVER && may_search(h))
        best = emtb_shorter_term(h->terms, best, solve_empty_apart(h, paths, depth));
    for (size_t i = 2; i < 2 * paths.count && may_search(h); i++) {
        const struct cut cut = {i / 2, i % 2 == 1};
        sign_lines(h, paths, cut.after, level_at(h, depth)->signatures);
        best = emtb_shorter_term(h->terms, best, solve_cut(h, paths, cut, depth));
    }
    return best;
}

/* ---- Problems ---- */

static const struct term *solve_one_stop(struct halver *h, struct paths paths)
{
    struct terms *terms = h->terms;
    const struct stop stop = paths.stops[1];
    const struct term_pair pair = h->factors[stop.factor];
    const condition empty = paths.stops[0].to_end;
    if (stop.from_start == ALWAYS && stop.to_end == ALWAYS)
        return emtb_with_empty(terms, pair, empty);
    const struct term *path = PRODUCT_OF(terms, emtb_term_assertion(terms, stop.from_start),
                                         pair.non_empty, emtb_term_assertion(terms, stop.to_end));
    return UNION_OF(terms, path, emtb_term_assertion(terms, empty));
}

static condition *outer_hop(struct paths paths, size_t stop, bool at_start)
{
    return at_start ? &paths.stops[stop].from_start : &paths.stops[stop].to_end;
}

/* Takes off the paths, and returns, a condition that all of them have at their start or end. */
static condition take_common(struct paths paths, bool at_start)
{
    condition common = NEVER;
    for (size_t i = 0; i <= paths.count; i++)
        common |= *outer_hop(paths, i, at_start);
    bool taken = false;
    for (size_t i = 0; i <= paths.count; i++) {
        if (*outer_hop(paths, i, at_start) == common) {
            *outer_hop(paths, i, at_start) = ALWAYS;
            taken = true;
        }
    }
    set_empty(paths, *outer_hop(paths, 0, at_start));
    return taken ? common : ALWAYS;
}

/* The stops are the depth's own, and it may change them. */
static const struct term *solve(struct halver *h, struct paths paths, size_t depth)
{
    struct terms *terms = h->terms;
    paths = prune(h, paths);
    if (paths.count == 0)
        return emtb_term_assertion(terms, paths.stops[0].to_end);
    const uint32_t problem = emtb_number(terms->speller.space, &h->problems, paths.stops,
                                         (paths.count + 1) * sizeof(struct stop));
    if (problem == h->answers.count)
        PUSH(&terms->speller.space->arena, h->answers, NULL);
    if (h->answers.items[problem])
        return h->answers.items[problem];

    const condition before = take_common(paths, true);
    const condition after = take_common(paths, false);
    const struct term *answer =
        paths.count == 1 ? solve_one_stop(h, paths) : solve_by_search(h, paths, depth);
    if ((before & after) != ALWAYS)
        answer = PRODUCT_OF(terms, emtb_term_assertion(terms, before), answer,
                            emtb_term_assertion(terms, after));
    h->answers.items[problem] = answer;
    return answer;
}

static void list_hops(struct halver *h, const struct null_table *table)
{
    struct workspace *space = h->terms->speller.space;
    const size_t count = h->factor_count;
    emtb_spend(space, count * count * table->layer_count);
    h->hops = NEW(&space->arena, condition, count * (count - 1) / 2);
    h->origins = NEW(&space->arena, size_t, count);
    for (size_t m = 0; m < count; m++) {
        h->origins[m] = m;
        for (size_t k = m; k-- > 0;) {
            const condition when = emtb_skip_of_run(table, k + 2, m);
            h->hops[m * (m - 1) / 2 + k] = when;
            if (when != NEVER)
                h->origins[m] = k;
        }
    }
}

static const struct term *run_pass(struct halver *h, const struct null_table *table,
                                   condition empty)
{
    struct paths paths = {level_at(h, 0)->stops, 0};
    for (size_t k = 1; k <= h->factor_count; k++)
        if (!is_assertion(h->factors[k - 1].non_empty, NEVER))
            paths.stops[++paths.count] =
                (struct stop){(uint16_t)(k - 1), emtb_skip_of_run(table, 1, k - 1),
                              emtb_skip_of_run(table, k + 1, h->factor_count)};
    set_empty(paths, empty);
    for (size_t problem = 0; problem < h->answers.count; problem++)
        h->answers.items[problem] = NULL;
    return solve(h, paths, 0);
}

const struct term *emtb_halve(struct terms *terms, const struct null_table *table,
                              const struct term_pair *factors, condition empty)
{
    struct workspace *space = terms->speller.space;
    struct halver h = {
        .terms = terms,
        .factors = factors,
        .factor_count = table->factor_count,
        .signatures = NEW(&space->arena, uint64_t, table->factor_count + 2),
    };
    list_hops(&h, table);
    const size_t start = space->steps;
    const struct term *best = run_pass(&h, table, empty);
    const size_t searched_from = space->steps;
    /* A pass costs at least what the first did, even once it has stopped searching. */
    const size_t committed = terms->search_steps + (searched_from - start);
    h.search_until = searched_from + SEARCH_ALLOWANCE - smaller(committed, SEARCH_ALLOWANCE);
    while (h.search_width < h.factor_count && best->kind != TERM_TOO_LONG && may_search(&h)) {
        h.search_width = larger(2 * h.search_width, FIRST_SEARCH_WIDTH);
        best = emtb_shorter_term(terms, best, run_pass(&h, table, empty));
    }
    terms->search_steps += space->steps - searched_from;
    return best;
}
