#include "unicode/charset.h"

#include <stdlib.h>

bool emtb_charset_meets(struct charset set, uint32_t first, uint32_t last)
{
    size_t low = 0;
    size_t high = set.count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (set.intervals[middle].last < first)
            low = middle + 1;
        else
            high = middle;
    }
    return low < set.count && set.intervals[low].first <= last;
}

bool emtb_charset_has(struct charset set, uint32_t code)
{
    return emtb_charset_meets(set, code, code);
}

bool emtb_charsets_apart(struct charset one, struct charset other)
{
    for (size_t i = 0; i < one.count; i++)
        if (emtb_charset_meets(other, one.intervals[i].first, one.intervals[i].last))
            return false;
    return true;
}

bool emtb_charset_includes(struct charset whole, struct charset part)
{
    size_t w = 0;
    for (size_t i = 0; i < part.count; i++) {
        while (w < whole.count && whole.intervals[w].last < part.intervals[i].last)
            w++;
        if (w == whole.count || whole.intervals[w].first > part.intervals[i].first)
            return false;
    }
    return true;
}

bool emtb_charsets_equal(struct charset one, struct charset other)
{
    return one.count == other.count && emtb_charset_includes(one, other) &&
           emtb_charset_includes(other, one);
}

void emtb_charset_clear(struct charset_builder *builder)
{
    builder->members.count = 0;
    builder->disordered = false;
}

void emtb_charset_add_interval(struct charset_builder *builder, uint32_t first, uint32_t last)
{
    if (builder->members.count > 0) {
        struct interval *previous = &builder->members.items[builder->members.count - 1];
        if (first < previous->first) {
            builder->disordered = true;
        } else if (first <= previous->last + 1) {
            previous->last = last > previous->last ? last : previous->last;
            return;
        }
    }
    PUSH(builder->arena, builder->members, (struct interval){first, last});
}

/* Empties the builder and returns what it held, which stays valid while it fills again. */
static struct charset take_members(struct charset_builder *builder)
{
    const interval_list taken = builder->members;
    builder->members = builder->spare;
    builder->spare = taken;
    emtb_charset_clear(builder);
    return (struct charset){taken.items, taken.count};
}

/* Each side is sorted by first character. */
static void add_merged(struct charset_builder *builder, struct charset a, struct charset b)
{
    for (size_t i = 0, j = 0; i < a.count || j < b.count;) {
        const bool from_a =
            j == b.count || (i < a.count && a.intervals[i].first < b.intervals[j].first);
        const struct interval next = from_a ? a.intervals[i++] : b.intervals[j++];
        emtb_charset_add_interval(builder, next.first, next.last);
    }
}

static int compare_firsts(const void *a, const void *b)
{
    const struct interval *left = a;
    const struct interval *right = b;
    return (left->first > right->first) - (left->first < right->first);
}

struct charset emtb_charset_built(struct charset_builder *builder)
{
    if (builder->disordered) {
        qsort(builder->members.items, builder->members.count, sizeof(struct interval),
              compare_firsts);
        add_merged(builder, take_members(builder), (struct charset){0});
    }
    return (struct charset){builder->members.items, builder->members.count};
}

void emtb_charset_add(struct charset_builder *builder, struct charset set)
{
    (void)emtb_charset_built(builder);
    add_merged(builder, take_members(builder), set);
}

void emtb_charset_drop_above(struct charset_builder *builder, uint32_t last)
{
    (void)emtb_charset_built(builder);
    interval_list *members = &builder->members;
    while (members->count > 0 && members->items[members->count - 1].first > last)
        members->count--;
    if (members->count > 0 && members->items[members->count - 1].last > last)
        members->items[members->count - 1].last = last;
}

void emtb_charset_complement(struct charset_builder *builder, bool utf8)
{
    (void)emtb_charset_built(builder);
    const struct charset set = take_members(builder);
    uint32_t next = 0;
    for (size_t i = 0; i < set.count; i++) {
        if (set.intervals[i].first > next)
            emtb_charset_add_interval(builder, next, set.intervals[i].first - 1);
        next = set.intervals[i].last + 1;
    }
    if (next <= last_character(utf8))
        emtb_charset_add_interval(builder, next, last_character(utf8));
}
