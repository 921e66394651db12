#include "emtbre/drawing.h"

#include "base/bits.h"

enum {
    GAP = 2,
    MOST_FACTOR_COLUMNS = 28
};

struct cell {
    size_t start; /* its column, were the row not cut into parts */
    size_t end;
};

struct drawing {
    struct display *display;
    const struct node *product;
    size_t margin;
    struct cell *cells; /* by factor, from 1 */
    size_t *levels;     /* by range: its line, counted upwards from 0 */
    size_t level_count;
};

static void place_factors(struct drawing *d)
{
    size_t start = 0;
    for (size_t k = 1; k <= d->product->child_count; k++) {
        const size_t columns = write_source(d->display, fresh_scratch(d->display),
                                            d->product->children[k - 1], MOST_FACTOR_COLUMNS);
        d->cells[k] = (struct cell){start, start + larger(columns, count_digits(k))};
        start = d->cells[k].end + GAP;
    }
}

/* Bars lie below tildes. Ranges come sorted, so the lowest free line for each uses the fewest. */
static void place_ranges(struct drawing *d, emtb_mark mark)
{
    struct workspace *space = d->display->pattern->space;
    LIST(uint32_t) taken_to = {0};
    for (size_t r = 0; r < d->product->range_count; r++) {
        const struct range range = d->product->ranges[r];
        if (range.mark != mark)
            continue;
        size_t line = 0;
        while (line < taken_to.count && taken_to.items[line] >= range.first)
            line++;
        emtb_spend(space, line);
        if (line == taken_to.count)
            PUSH(&space->arena, taken_to, 0);
        taken_to.items[line] = range.last;
        d->levels[r] = d->level_count + line;
    }
    d->level_count += taken_to.count;
}

/* Draws what a line holds over factors first to last, if anything. A range that goes on into
 * another part sticks out. */
static void draw_level(const struct drawing *d, size_t level, size_t first, size_t last)
{
    struct writer *out = d->display->out;
    const size_t origin = d->cells[first].start;
    size_t column = 0;
    emtb_spend(d->display->pattern->space, d->product->range_count);
    for (size_t r = 0; r < d->product->range_count; r++) {
        const struct range range = d->product->ranges[r];
        if (d->levels[r] != level || range.last < first || range.first > last)
            continue;
        const size_t start = range.first < first ? d->margin - GAP
                                                 : d->margin + d->cells[range.first].start - origin;
        const size_t end = d->margin + d->cells[smaller(range.last, last)].end - origin +
                           (range.last > last ? GAP : 0);
        emtb_write_times(out, " ", start - column);
        emtb_write_times(out, range.mark == EMTB_MARK_TILDE ? "~" : "_", end - start);
        column = end;
    }
    emtb_write(out, column > 0 ? "\n" : "");
}

static void draw_part(const struct drawing *d, size_t first, size_t last)
{
    struct writer *out = d->display->out;
    for (size_t level = d->level_count; level-- > 0;)
        draw_level(d, level, first, last);
    emtb_write_times(out, " ", d->margin);
    for (size_t k = first; k <= last; k++) {
        const size_t columns =
            write_source(d->display, out, d->product->children[k - 1], MOST_FACTOR_COLUMNS);
        emtb_write_times(out, " ",
                         k < last ? d->cells[k + 1].start - d->cells[k].start - columns : 0);
    }
    emtb_write_format(out, "\n%*s", (int)d->margin, "");
    for (size_t k = first; k <= last; k++)
        emtb_write_format(out, "%-*zu",
                          k < last ? (int)(d->cells[k + 1].start - d->cells[k].start) : 0, k);
    emtb_write(out, "\n");
}

void draw_product(struct display *display, const struct node *product, size_t margin,
                  size_t columns)
{
    struct arena *arena = &display->pattern->space->arena;
    struct drawing d = {display,
                        product,
                        margin,
                        NEW(arena, struct cell, product->child_count + 1),
                        NEW(arena, size_t, product->range_count),
                        0};
    place_factors(&d);
    place_ranges(&d, EMTB_MARK_BAR);
    place_ranges(&d, EMTB_MARK_TILDE);
    for (size_t first = 1, last = 1; first <= product->child_count; first = ++last) {
        while (last < product->child_count &&
               margin + d.cells[last + 1].end + GAP - d.cells[first].start <= columns)
            last++;
        emtb_write(display->out, first > 1 ? "\n" : "");
        draw_part(&d, first, last);
    }
}
