/* The explanation as a page: headings down the left margin, and their text beside them. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/bits.h"
#include "emtbre/drawing.h"
#include "emtbre/explanation.h"
#include "system/bsd.h"

enum {
    MARGIN = 10,
    USUAL_COLUMNS = 80,
    FEWEST_COLUMNS = 40,
    MOST_COLUMNS = 10000,
    CELL_COLUMNS = 3
};

struct page {
    const struct explanation *explanation;
    struct display *display;
    struct writer *out;
    size_t columns;
    size_t indent; /* of the items on a continued line */
    size_t column; /* where the items on this line have got to */
};

static size_t page_columns(void)
{
    const char *variable = getenv("COLUMNS");
    const char *complaint = NULL;
    size_t columns = variable ? (size_t)strtonum(variable, 1, INT_MAX, &complaint) : 0;
    struct winsize window;
    if (columns == 0 && ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0)
        columns = window.ws_col;
    return columns == 0 ? USUAL_COLUMNS : smaller(larger(columns, FEWEST_COLUMNS), MOST_COLUMNS);
}

/* Starts a line. The heading may be empty. */
static void head(struct page *page, const char *heading)
{
    emtb_write_format(page->out, "%-*s", MARGIN, heading);
    page->indent = page->column = MARGIN;
}

/* Adds the scratch writer's text, of so many columns, to a list that wraps. */
static void add_item(struct page *page, size_t columns)
{
    emtb_spend(page->display->pattern->space, STEPS_PER_ITEM);
    if (page->column > page->indent && page->column + 2 + columns > page->columns) {
        emtb_write_format(page->out, "\n%*s", (int)page->indent, "");
        page->column = page->indent;
    }
    if (page->column > page->indent) {
        emtb_write(page->out, "  ");
        page->column += 2;
    }
    emtb_write_bytes(page->out, page->display->scratch.bytes, page->display->scratch.length);
    page->column += columns;
}

static void end_list(struct page *page)
{
    emtb_write(page->out, page->column > page->indent ? "\n" : "none\n");
}

/* ---- Null tables ---- */

enum value {
    SKIPPED,
    NEEDED,
    CONDITIONAL,
    TILED,
    VALUE_COUNT
};

static enum value value_of(struct entry entry)
{
    if (entry.skip == NEVER)
        return NEEDED;
    return entry.null == ALWAYS                          ? SKIPPED
           : entry.null == NEVER && entry.skip == ALWAYS ? TILED
                                                         : CONDITIONAL;
}

static const char *value_text(const struct page *page, enum value value)
{
    static const char *const unicode[] = {"ε", "·", "?", "t"};
    static const char *const ascii[] = {"e", ".", "?", "t"};
    return unicode_or_ascii(page->display, unicode[value], ascii[value]);
}

static void write_grid(struct page *page, const struct product *product)
{
    static const char *const meanings[] = {"the run may be skipped", "it may not",
                                           "it depends on assertions",
                                           "it may be tiled, if another factor is read"};
    const size_t count = product->node->child_count;
    bool seen[VALUE_COUNT] = {[SKIPPED] = true, [NEEDED] = true};
    head(page, "Null(i,j)");
    emtb_write(page->out, "     to");
    for (size_t last = 1; last <= count; last++)
        emtb_write_format(page->out, "%*zu", CELL_COLUMNS, last);
    emtb_write(page->out, "\n");
    for (size_t first = 1; first <= count; first++) {
        head(page, "");
        emtb_write_format(page->out, "%s%3zu%*s", first == 1 ? "from" : "    ", first,
                          (int)(CELL_COLUMNS * (first - 1)), "");
        for (size_t last = first; last <= count; last++) {
            const struct entry entry = entry_of(product, first, last);
            seen[value_of(entry)] = true;
            emtb_write_format(page->out, " %c%s", " ~_"[entry.run.mark],
                              value_text(page, value_of(entry)));
        }
        emtb_write(page->out, "\n");
    }
    head(page, "");
    for (enum value value = 0; value < VALUE_COUNT; value++) {
        if (!seen[value])
            continue;
        emtb_write_format(fresh_scratch(page->display), "%s %s", value_text(page, value),
                          meanings[value]);
        add_item(page, 2 + strlen(meanings[value]));
    }
    end_list(page);
}

/* A table too wide for a grid lists, for each first factor, where a skipped run may end. */
static void write_skipped_runs(struct page *page, const struct product *product)
{
    const size_t count = product->node->child_count;
    head(page, "Null(i,j)");
    emtb_write(page->out, "the runs that may be skipped:\n");
    head(page, "");
    for (size_t first = 1; first <= count; first++) {
        for (size_t last = first; last <= count; last++) {
            const condition skip = entry_of(product, first, last).skip;
            if (skip == NEVER)
                continue;
            struct writer *item = fresh_scratch(page->display);
            const size_t shortest = last;
            while (last < count && entry_of(product, first, last + 1).skip == skip)
                last++;
            emtb_write_run(item, first, shortest);
            if (last > shortest)
                emtb_write_format(item, " to %zu-%zu", first, last);
            write_proviso(page->display, item, skip);
            add_item(page, item->length);
        }
    }
    end_list(page);
}

static void write_cause(struct page *page, struct entry entry, struct reason reason)
{
    const struct range run = entry.run;
    switch (reason.cause) {
    case BY_BAR:
        emtb_write(page->out, "it has a bar");
        break;
    case BY_TILDE:
        emtb_write(page->out, "it has a tilde");
        break;
    case BY_ENDS:
        emtb_write_format(page->out, "it has a tilde, and its end factors %s both be empty",
                          entry.null == NEVER ? "cannot" : "can");
        break;
    case BY_BASE:
        emtb_write_format(page->out, "the factor %s be empty",
                          entry.null == NEVER ? "cannot" : "can");
        break;
    case BY_SPLIT:
        for (size_t i = 0; i < reason.split_count; i++) {
            emtb_write(page->out, i == 0 ? "it splits into " : ", or ");
            emtb_write_run(page->out, run.first, reason.splits[i]);
            emtb_write(page->out, " and ");
            emtb_write_run(page->out, reason.splits[i] + 1, run.last);
        }
        break;
    case BY_NO_SPLIT:
        emtb_write(page->out, "no split gives two runs with Null");
        break;
    }
}

static void write_reasons(struct page *page, const struct product *product)
{
    const size_t count = product->node->child_count;
    const int width = snprintf(NULL, 0, "%zu-%zu", count, count);
    emtb_write(page->out, "\n");
    /* Shortest first, since the reasons for the longer ones build on them. */
    for (size_t extra = 0; extra < count; extra++) {
        for (size_t first = 1; first + extra <= count; first++) {
            const struct entry entry = entry_of(product, first, first + extra);
            head(page, extra == 0 && first == 1 ? "Reasons" : "");
            emtb_write_run(fresh_scratch(page->display), first, first + extra);
            emtb_write_format(page->out, "%-*s  %s", width, page->display->scratch.bytes,
                              entry.null == NEVER ? "no" : "yes");
            write_proviso(page->display, page->out, entry.null);
            emtb_write(page->out, ": ");
            write_cause(page, entry, reason_for(page->explanation, product, entry.run));
            if (entry.skip != entry.null) {
                emtb_write(page->out, "; but it may be tiled");
                write_proviso(page->display, page->out, entry.skip);
            }
            emtb_write(page->out, "\n");
        }
    }
}

static void write_product(struct page *page, size_t number)
{
    const struct explanation *explanation = page->explanation;
    const struct product *product = &explanation->products.items[number];
    const struct node *node = product->node;
    emtb_write(page->out, "\n");
    if (node->source_length < explanation->request->patterns[0].length) {
        head(page, "Product");
        write_source(page->display, page->out, node, page->columns - MARGIN);
        emtb_write(page->out, "\n\n");
    }
    draw_product(page->display, node, MARGIN, page->columns);
    if (!product->table)
        return;

    emtb_write(page->out, "\n");
    if (MARGIN + strlen("from 99") + CELL_COLUMNS * node->child_count <= page->columns &&
        node->child_count <= 99)
        write_grid(page, product);
    else
        write_skipped_runs(page, product);
    if (explanation->request->reasons)
        write_reasons(page, product);
    const char *gap = "\n";
    for (size_t i = 0; i < explanation->remarks.count; i++) {
        const struct remark *remark = &explanation->remarks.items[i];
        if (remark->product != number)
            continue;
        emtb_write(page->out, gap);
        head(page, remark->kind == IDLE_RANGE ? "Warning" : "Note");
        emtb_write_format(page->out, "%s\n", remark->message);
        gap = "";
    }
}

/* ---- The Glushkov functions ---- */

static void add_position(struct page *page, size_t position, condition when)
{
    struct writer *item = fresh_scratch(page->display);
    const size_t columns = write_position(page->display, item, position);
    add_item(page, columns + write_proviso(page->display, item, when));
}

static void write_successors(struct page *page, const struct state *state)
{
    for (size_t t = 0; t < state->transition_count; t++)
        add_position(page, state->transitions[t].to, state->transitions[t].when);
    end_list(page);
}

static void write_follow(struct page *page, const struct automaton *automaton)
{
    size_t widest = 0;
    for (size_t p = 1; p < automaton->state_count; p++)
        widest = larger(widest, write_position(page->display, fresh_scratch(page->display), p));
    for (size_t p = 1; p < automaton->state_count; p++) {
        head(page, p == 1 ? "Follow" : "");
        emtb_write_times(page->out, " ", widest - write_position(page->display, page->out, p));
        emtb_write(page->out, unicode_or_ascii(page->display, "  →  ", " ->  "));
        page->indent = page->column = MARGIN + widest + strlen(" ->  ");
        write_successors(page, &automaton->states[p]);
    }
}

static void write_functions(struct page *page, const struct automaton *automaton)
{
    const condition null = automaton->states[0].final;
    head(page, "Null");
    emtb_write(page->out, null == NEVER ? "no: the pattern does not match the empty word"
                                        : "yes: the pattern matches the empty word");
    write_proviso(page->display, page->out, null);
    emtb_write(page->out, "\n");
    head(page, "First");
    write_successors(page, &automaton->states[0]);
    head(page, "Last");
    for (size_t p = 1; p < automaton->state_count; p++)
        if (automaton->states[p].final != NEVER)
            add_position(page, p, automaton->states[p].final);
    end_list(page);
    write_follow(page, automaton);
}

static void write_matches(struct page *page)
{
    const struct explanation *explanation = page->explanation;
    head(page, "Matches");
    for (size_t i = 0; i < explanation->matches.count; i++) {
        const struct pattern_text match = explanation->matches.items[i];
        struct writer *item = fresh_scratch(page->display);
        emtb_write(item, "\"");
        const size_t columns = write_visible(page->display, item, match.text, match.length,
                                             page->columns - MARGIN - 2);
        emtb_write(item, "\"");
        add_item(page, columns + 2);
    }
    if (explanation->matches.count == 0) {
        emtb_write(page->out, "no whole line\n");
        return;
    }
    if (explanation->more_matches) {
        emtb_write(fresh_scratch(page->display), "and more");
        add_item(page, page->display->scratch.length);
    }
    end_list(page);
}

void write_explanation_text(const struct explanation *explanation)
{
    const struct request *request = explanation->request;
    struct page page = {.explanation = explanation,
                        .display = explanation->display,
                        .out = explanation->display->out,
                        .columns = page_columns()};
    head(&page, "Pattern");
    write_visible(page.display, page.out, request->patterns[0].text, request->patterns[0].length,
                  SIZE_MAX);
    emtb_write(page.out, "\n");
    head(&page, "Rule");
    emtb_write_format(page.out, "%s\n", emtb_null_rule_name(request->options.null_rule));
    for (size_t number = 0; number < explanation->products.count; number++)
        write_product(&page, number);
    emtb_write(page.out, "\n");
    write_functions(&page, &explanation->positions);
    emtb_write(page.out, "\n");
    write_matches(&page);
    head(&page, "Kernel");
    emtb_write_format(page.out, "%s (%s)\n", explanation->kernel, explanation->isa);
    head(&page, "Filter");
    write_visible(page.display, page.out, explanation->filter, strlen(explanation->filter),
                  SIZE_MAX);
    emtb_write(page.out, "\n");
}
