#include "report.h"

#include <err.h>
#include <errno.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "bench.h"
#include "cli/exit.h"

enum {
    NAME_WIDTH = 25,
    VALUE_WIDTH = 10,
    SPREAD_WIDTH = 5
};

static struct table table;
static size_t rows_printed;
static LIST(const char *) notes;
static LIST(const char *) means;
static LIST(const char *) failures;
static size_t agreements;

static struct row *last_row(void)
{
    return &table.rows.items[table.rows.count - 1];
}

/* A terminal shows the row that is under way; elsewhere the finished rows are the progress. */
static void show_progress(const char *row)
{
    if (isatty(STDERR_FILENO))
        fprintf(stderr, "\r\033[K%s", row ? format("%s/%s ...", table.name, row) : "");
}

static bool is_timing(const struct cell *cell)
{
    return strcmp(cell->unit, "x") != 0 && strcmp(cell->unit, "bytes") != 0 && cell->unit[0];
}

static void print_in_column(const struct cell *cell, const char *value, const char *after)
{
    const int name_width = (int)strlen(cell->column);
    printf(" %*s%-*s", name_width > VALUE_WIDTH ? name_width : VALUE_WIDTH, value,
           is_timing(cell) ? SPREAD_WIDTH : 0, after);
}

static void print_heading(const struct row *row)
{
    printf("\n%s: %s\n%*s", table.name, table.title, NAME_WIDTH, "");
    for (size_t i = 0; i < row->cells.count; i++)
        print_in_column(&row->cells.items[i], row->cells.items[i].column, "");
    printf("\n%*s", NAME_WIDTH, "");
    for (size_t i = 0; i < row->cells.count; i++)
        print_in_column(&row->cells.items[i], row->cells.items[i].unit, "");
    putchar('\n');
}

static void print_cell(const struct cell *cell)
{
    if (cell->problem.word) {
        print_in_column(cell, cell->problem.word, "");
        return;
    }
    const bool whole = cell->value >= 100 || cell->value == floor(cell->value);
    const int decimals = whole ? 0 : cell->value >= 10 ? 1 : cell->value >= 0.1 ? 2 : 4;
    print_in_column(cell, format("%s%.*f", cell->partial ? "*" : "", decimals, cell->value),
                    cell->spread < 0 ? "" : format(" %2.0f%%", fmin(100 * cell->spread, 99)));
}

static void print_pending_row(void)
{
    if (rows_printed == table.rows.count)
        return;
    const struct row *row = last_row();
    show_progress(NULL);
    if (rows_printed++ == 0)
        print_heading(row);
    printf("%-*s", NAME_WIDTH, row->name);
    for (size_t i = 0; i < row->cells.count; i++)
        print_cell(&row->cells.items[i]);
    putchar('\n');
    const char *said = "";
    for (size_t i = 0; i < row->cells.count; i++) {
        const struct cell *cell = &row->cells.items[i];
        if (cell->problem.detail && strcmp(cell->problem.detail, said) != 0) {
            said = cell->problem.detail;
            printf("    %s: %s\n", cell->column, said);
        }
    }
    if (fflush(stdout) != 0)
        cli_fail_write(errno);
}

void begin_table(const char *name, const char *title)
{
    table = (struct table){.name = name, .title = title};
    rows_printed = 0;
}

void add_row(const char *name)
{
    print_pending_row();
    PUSH(&lasting, table.rows, (struct row){.name = name});
    show_progress(name);
}

void report_cell(struct cell cell)
{
    PUSH(&lasting, last_row()->cells, cell);
}

void report_size(const char *column, const char *unit, size_t size, struct problem problem)
{
    report_cell((struct cell){column, unit, (double)size, NO_SPREAD, false, problem});
}

void report_mean(const char *prefix, const char *description)
{
    double logarithms = 0;
    double least = INFINITY;
    const char *weakest = NULL;
    size_t count = 0;
    size_t missing = 0;
    for (size_t r = 0; r < table.rows.count; r++) {
        const struct row *row = &table.rows.items[r];
        for (size_t i = 0; i < row->cells.count; i++) {
            const struct cell *cell = &row->cells.items[i];
            if (strncmp(row->name, prefix, strlen(prefix)) != 0 ||
                strcmp(cell->column, SPEED_UP) != 0)
                continue;
            if (cell->problem.word) {
                missing++;
                continue;
            }
            count++;
            logarithms += log(cell->value);
            weakest = cell->value < least ? row->name : weakest;
            least = fmin(least, cell->value);
        }
    }
    if (count > 0)
        PUSH(&lasting, means,
             format("%-44s %6.2fx over %2zu, least %.2fx (%s)%s", description,
                    exp(logarithms / (double)count), count, least, weakest,
                    missing ? format("; %zu more without a figure", missing) : ""));
}

FILE *open_result(const char *name, const char *extension)
{
    if (mkdir(settings.output, 0777) != 0 && errno != EEXIST)
        err(CLI_EXIT_TROUBLE, "%s", settings.output);
    const char *path = format("%s/%s.%s", settings.output, name, extension);
    FILE *file = fopen(path, "we");
    if (!file)
        err(CLI_EXIT_TROUBLE, "%s", path);
    return file;
}

void close_result(FILE *file)
{
    if (ferror(file) || fclose(file) != 0)
        err(CLI_EXIT_TROUBLE, "cannot write in %s", settings.output);
}

static void write_quoted(FILE *out, const char *text)
{
    fputc('"', out);
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', out);
        fputc(*text, out);
    }
    fputc('"', out);
}

/* Only the detail can hold text from outside the harness. */
static void write_record(FILE *out, const struct row *row, const struct cell *cell)
{
    fprintf(out, "%s,%s,%s,", table.name, row->name, cell->column);
    if (!cell->problem.word)
        fprintf(out, "%.9g", cell->value);
    fprintf(out, ",%s,", cell->unit);
    if (!cell->problem.word && cell->spread >= 0)
        fprintf(out, "%.4f", cell->spread);
    fprintf(out, ",%s,",
            cell->problem.word ? cell->problem.word
            : cell->partial    ? "partial"
                               : "ok");
    if (cell->problem.detail)
        write_quoted(out, cell->problem.detail);
    fputc('\n', out);
}

const struct table *end_table(void)
{
    print_pending_row();
    if (settings.check || table.rows.count == 0)
        return &table;
    FILE *out = open_result(table.name, "csv");
    fputs("section,case,column,value,unit,spread,status,detail\n", out);
    for (size_t r = 0; r < table.rows.count; r++)
        for (size_t i = 0; i < table.rows.items[r].cells.count; i++)
            write_record(out, &table.rows.items[r], &table.rows.items[r].cells.items[i]);
    close_result(out);
    return &table;
}

void report_note(const char *note)
{
    PUSH(&lasting, notes, note);
}

void report_agreement(void)
{
    agreements++;
}

void report_failure(const char *reason)
{
    if (row_has_failed())
        return;
    last_row()->failed = true;
    PUSH(&lasting, failures, format("%s/%s: %s", table.name, last_row()->name, reason));
}

bool row_has_failed(void)
{
    return last_row()->failed;
}

bool print_summary(void)
{
    puts("\nPrograms");
    for (size_t i = 0; i < notes.count; i++)
        printf("  %s\n", notes.items[i]);
    if (means.count > 0)
        puts("\nSpeed-ups, as geometric means");
    for (size_t i = 0; i < means.count; i++)
        printf("  %s\n", means.items[i]);
    putchar('\n');
    for (size_t i = 0; i < failures.count; i++)
        printf("FAILED %s\n", failures.items[i]);
    printf("%zu counts agreed, %zu cases failed\n", agreements, failures.count);
    return failures.count == 0;
}
