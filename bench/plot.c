#include "plot.h"

#include <err.h>
#include <string.h>

#include "process.h"

static FILE *begin_script(struct writer *script, size_t width, size_t height)
{
    /* Okabe and Ito's colours, which stay distinct to the colour-blind. */
    static const char *const colours[] = {"0072B2", "D55E00", "009E73", "CC79A7",
                                          "E69F00", "56B4E9", "000000", "999999"};
    static const int marks[] = {7, 5, 9, 13, 11, 6, 4, 8};
    FILE *out = open_writer(script);
    fprintf(out,
            "set terminal svg size %zu,%zu font 'sans-serif,12' noenhanced background 'white'\n",
            width, height);
    for (size_t i = 0; i < COUNT_OF(colours); i++)
        fprintf(out, "set linetype %zu lc rgb '#%s' lw 1.5 pt %d ps 0.7\n", i + 1, colours[i],
                marks[i]);
    fputs("set grid lc rgb '#DDDDDD' dt solid\nset border lc rgb '#666666'\nset tics nomirror\n"
          "set key reverse Left samplen 1\n",
          out);
    return out;
}

static void render(struct writer *script, const char *name)
{
    const char *const command[] = {"gnuplot", path_of(close_writer(script)), NULL};
    struct writer drawing;
    const int status = run_process(command, 60, open_writer(&drawing)).status;
    const struct text svg = close_writer(&drawing);
    if (status != 0) {
        warnx("%s.svg is not drawn: gnuplot %s", name,
              status == NOT_STARTED ? "is missing" : "failed");
        return;
    }
    FILE *out = open_result(name, "svg");
    fwrite(svg.bytes, 1, svg.length, out);
    close_result(out);
}

static bool is_speed(const char *unit)
{
    return strcmp(unit, "MB/s") == 0;
}

static bool has_figure(const struct cell *cell)
{
    return !cell->problem.word && cell->value > 0;
}

/* Writes the plot command for the columns in that unit. Their data must follow. */
static void write_series(FILE *out, const struct row *row, const char *unit, const char *style)
{
    const char *lead = "plot";
    for (size_t c = 0; c < row->cells.count; c++) {
        if (strcmp(row->cells.items[c].unit, unit) == 0) {
            fprintf(out, "%s '-' with %s title '%s'", lead, style, row->cells.items[c].column);
            lead = ",";
        }
    }
    fputc('\n', out);
}

void plot_cases(const struct table *table, const char *unit)
{
    const struct row *rows = table->rows.items;
    struct writer script;
    FILE *out = begin_script(&script, 980, 150 + 22 * table->rows.count);
    fprintf(out, "set title \"%s\"\nset xlabel '%s (%s is faster)'\n", table->title, unit,
            is_speed(unit) ? "more" : "less");
    fprintf(out, "set logscale x\nset yrange [%zu.5:0.5]\nset key outside right top\nset ytics (",
            table->rows.count);
    for (size_t r = 0; r < table->rows.count; r++)
        fprintf(out, "%s'%s' %zu", r ? ", " : "", rows[r].name, r + 1);
    fputs(")\n", out);
    write_series(out, &rows[0], unit, "points");
    for (size_t c = 0; c < rows[0].cells.count; c++) {
        if (strcmp(rows[0].cells.items[c].unit, unit) != 0)
            continue;
        for (size_t r = 0; r < table->rows.count; r++)
            if (has_figure(&rows[r].cells.items[c]))
                fprintf(out, "%g %zu\n", rows[r].cells.items[c].value, r + 1);
        fputs("e\n", out);
    }
    render(&script, table->name);
}

static int family_length(const struct row *row)
{
    return (int)strcspn(row->name, "/");
}

/* The number of rows, from this one on, that are of its family. */
static size_t family_size(const struct table *table, size_t first)
{
    const struct row *rows = table->rows.items + first;
    size_t size = 1;
    while (first + size < table->rows.count &&
           strncmp(rows[size].name, rows[0].name, (size_t)family_length(rows) + 1) == 0)
        size++;
    return size;
}

static void write_panel(FILE *out, const struct row *rows, size_t count, const char *unit)
{
    fprintf(out, "set title '%.*s'\nset ylabel '%s'\n", family_length(rows), rows[0].name, unit);
    /* Speeds fall and the rest rise, which leaves these corners free for the key. */
    fputs(is_speed(unit) ? "set key bottom left\nset yrange [1:*]\n"
                         : "set key top left\nset yrange [*:*]\n",
          out);
    write_series(out, &rows[0], unit, "linespoints");
    for (size_t c = 0; c < rows[0].cells.count; c++) {
        if (strcmp(rows[0].cells.items[c].unit, unit) != 0)
            continue;
        for (size_t r = 0; r < count; r++)
            if (has_figure(&rows[r].cells.items[c]))
                fprintf(out, "%s %g\n", rows[r].name + family_length(rows) + 1,
                        rows[r].cells.items[c].value);
        fputs("e\n", out);
    }
}

void plot_growth(const struct table *table, const char *const *units)
{
    size_t unit_count = 0;
    while (units[unit_count])
        unit_count++;
    size_t families = 0;
    for (size_t r = 0; r < table->rows.count; r += family_size(table, r))
        families++;
    struct writer script;
    FILE *out = begin_script(&script, 40 + 380 * families, 40 + 310 * unit_count);
    fputs("set logscale x 2\nset logscale y\nset xrange [6:1400]\nset xtics 8,2\n"
          "set xlabel 'factors'\nset format y '%.10g'\nset lmargin 11\n",
          out);
    fprintf(out, "set multiplot layout %zu,%zu title \"%s\"\n", unit_count, families, table->title);
    for (size_t u = 0; u < unit_count; u++)
        for (size_t r = 0; r < table->rows.count; r += family_size(table, r))
            write_panel(out, &table->rows.items[r], family_size(table, r), units[u]);
    fputs("unset multiplot\n", out);
    render(&script, table->name);
}
