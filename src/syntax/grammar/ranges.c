#include "syntax/grammar/ranges.h"

#include <stdlib.h>

struct written_range {
    struct range range;
    size_t offset;
};

emtb_mark emtb_read_mark(struct cursor *cursor)
{
    if (skip(cursor, "~"))
        return EMTB_MARK_TILDE;
    return skip(cursor, "_") ? EMTB_MARK_BAR : EMTB_MARK_NONE;
}

static void skip_spaces(struct cursor *cursor)
{
    while (peek(cursor, 0) == ' ')
        cursor->at++;
}

static uint32_t read_factor_number(struct cursor *cursor)
{
    skip_spaces(cursor);
    const size_t start = cursor->at;
    uint32_t number = 0;
    if (!read_number(cursor, &number))
        MALFORMED(cursor, start, "expected the number of a factor");
    if (number == 0)
        MALFORMED(cursor, start, "factors are counted from 1");
    skip_spaces(cursor);
    return number;
}

static struct written_range read_range(struct cursor *cursor)
{
    skip_spaces(cursor);
    const size_t start = cursor->at;
    struct range range = {.mark = emtb_read_mark(cursor)};
    if (range.mark == EMTB_MARK_NONE)
        MALFORMED(cursor, start, "expected a range: ~ for a tilde or _ for a bar, as in ~1-2");
    range.first = read_factor_number(cursor);
    range.last = skip(cursor, "-") ? read_factor_number(cursor) : range.first;
    if (range.first > range.last)
        MALFORMED(cursor, start, "reversed range: its first factor comes after its last");
    return (struct written_range){range, start};
}

static int compare_ranges(const void *a, const void *b)
{
    const struct written_range *left = a;
    const struct written_range *right = b;
    const int order = compare_runs(&left->range, &right->range);
    return order ? order : (left->offset > right->offset) - (left->offset < right->offset);
}

struct range_list emtb_read_range_list(struct cursor *cursor, struct arena *arena)
{
    struct range_list list = {0};
    skip_spaces(cursor);
    if (sees(cursor, "}"))
        MALFORMED(cursor, cursor->at, "the range list is empty");
    LIST(struct written_range) written = {0};
    do {
        const struct written_range next = read_range(cursor);
        if (next.range.last > list.last_factor) {
            list.last_factor = next.range.last;
            list.last_factor_offset = next.offset;
        }
        PUSH(arena, written, next);
    } while (skip(cursor, ","));
    if (!skip(cursor, "}"))
        MALFORMED(cursor, cursor->at, "expected , or } in the range list");

    qsort(written.items, written.count, sizeof(struct written_range), compare_ranges);
    struct range previous = {0};
    for (size_t i = 0; i < written.count; i++) {
        const struct range range = written.items[i].range;
        if (range.first != previous.first || range.last != previous.last)
            PUSH(arena, list.ranges, range);
        else if (range.mark != previous.mark)
            MALFORMED(cursor, written.items[i].offset, "the range %u-%u has both a tilde and a bar",
                      range.first, range.last);
        previous = range;
    }
    return list;
}

/* The ways that a node may match the empty word. */
enum {
    EMPTY_PLAINLY = 1 << 0,
    EMPTY_OTHERWISE = 1 << 1
};

static unsigned empty_ways(const struct node *node);

static unsigned empty_ways_of_product(const struct node *product)
{
    /* The factors under a range list have been checked already. */
    if (product->range_count > 0)
        return is_marked_whole(product) && product->ranges[0].mark == EMTB_MARK_BAR ? 0
                                                                                    : EMPTY_PLAINLY;
    unsigned ways = 0;
    for (size_t k = 0; k < product->child_count; k++) {
        const unsigned own = empty_ways(product->children[k]);
        if (!own)
            return 0;
        ways |= own;
    }
    return ways;
}

static unsigned empty_ways(const struct node *node)
{
    unsigned ways = 0;
    switch (node->kind) {
    case NODE_SET:
        return 0;
    case NODE_ASSERTION:
        return EMPTY_PLAINLY;
    case NODE_PRODUCT:
        return empty_ways_of_product(node);
    case NODE_REPEAT:
        return empty_ways(node->children[0]) | (node->min == 0 ? EMPTY_PLAINLY : 0);
    case NODE_UNION:
    case NODE_GROUP:
        for (size_t k = 0; k < node->child_count; k++)
            ways |= empty_ways(node->children[k]);
        return ways;
    case NODE_ATOMIC:
        return empty_ways(node->children[0]) ? EMPTY_OTHERWISE : 0;
    default:
        return EMPTY_OTHERWISE;
    }
}

bool emtb_has_plain_base(const struct node *factor)
{
    return !(empty_ways(factor) & EMPTY_OTHERWISE);
}
