/* emtb-bench: its arguments, and the order of its sections. */
#include <err.h>
#include <getopt.h>
#include <regex.h>
#include <stdlib.h>
#include <string.h>

#include "base/cpu.h"
#include "bench.h"
#include "cases.h"
#include "cli/exit.h"
#include "cli/settings.h"
#include "pcre.h"
#include "plot.h"

struct settings settings = {
    .rounds = 7,
    .output = BUILD_DIR "/bench-results",
    .emtbgrep = BUILD_DIR "/emtbgrep",
};

static const struct section {
    const char *name;
    void (*run)(void);
    enum {
        FIXED_CASES,
        ANY_CASES, /* the user's too */
        GROWING
    } rows;
    const char *units[4]; /* of the figures to plot */
    const char *title;
} sections[] = {
    {"lines", run_lines, ANY_CASES, {"MB/s"}, "counting matching lines, beside PCRE2"},
    {"kernels",
     run_kernels,
     ANY_CASES,
     {"MB/s"},
     "each kernel and instruction set, without filters"},
    {"subjects", run_subjects, ANY_CASES, {"ns"}, "one call on 20 to 200 bytes"},
    {"compile", run_compile, ANY_CASES, {"ms"}, "compiled size and compile time"},
    {"greps", run_greps, ANY_CASES, {"ms"}, "whole processes, counting matching lines"},
    {"spans", run_spans, FIXED_CASES, {"MB/s"}, "all the matches of a text, beside PCRE2"},
    {"groups", run_groups, FIXED_CASES, {"MB/s"}, "the groups of each line's matches"},
    {"rules", run_rules, FIXED_CASES, {"MB/s"}, "sets of rules, by line and for their spans"},
    {"large", run_large, FIXED_CASES, {"ms"}, "compiling long repeats and many ranges"},
    {"families",
     run_families,
     GROWING,
     {"bytes", "ms", "MB/s"},
     "range lists and their expansions: length, compile time and throughput"},
    {"condensed",
     run_condensed,
     FIXED_CASES,
     {"MB/s"},
     "condensed lists of words, beside their alternations"},
    {"null", run_null, GROWING, {"us"}, "making the Null table"},
    {"start-up", run_start_up, FIXED_CASES, {"ms"}, "whole processes on a one-line file"},
    {"lists", run_lists, FIXED_CASES, {"ms"}, "whole processes with a long list of words"},
    {"output", run_output, FIXED_CASES, {"ms"}, "whole processes with -o, -v and -n"},
};

struct request {
    const char *only;
    bool list;
    bool caseless;
    LIST(const char *) patterns;
};

static struct request request = {.only = ""};
static regex_t only;
static const struct section *current;
static size_t rows_selected;

bool begin_row(const char *name)
{
    const char *full_name = format("%s/%s", current->name, name);
    if (regexec(&only, full_name, 0, NULL, 0) != 0)
        return false;
    rows_selected++;
    if (request.list)
        puts(full_name);
    else
        add_row(name);
    return !request.list;
}

static void print_help(void)
{
    puts("Usage: emtb-bench [OPTION]... [-e PATTERN]... [FILE]...\n"
         "Checks that libemtb, PCRE2 and the installed greps agree, then times them.\n\n"
         "  -e PATTERN       use this pattern, on each FILE or else on the English text\n"
         "  -f FILE          likewise each line of this file\n"
         "  -i               ignore case in those patterns\n"
         "  --only=REGEX     run only the rows whose SECTION/NAME matches\n"
         "  --list           print the rows' names, and run nothing\n"
         "  --check          compare counts on small texts, and time nothing\n"
         "  --size=BYTES     make texts of this size (32M); K, M and G may follow\n"
         "  --rounds=N       take this many samples of each time (7)\n"
         "  --output=DIR     write the CSV and SVG files there\n"
         "  --emtbgrep=PATH  time this program, not the one built with the harness\n\n"
         "Sections:");
    for (size_t i = 0; i < COUNT_OF(sections); i++)
        printf("  %-9s %s\n", sections[i].name, sections[i].title);
    puts(
        "\nRG, UGREP, GREP and PCRE2GREP name those programs. EMTB_ISA forces an instruction set.");
}

static void read_patterns(const char *path)
{
    const size_t before = request.patterns.count;
    for (const char *next = read_text(path).bytes; *next; next += strspn(next, "\r\n")) {
        const size_t length = strcspn(next, "\r\n");
        if (length > 0)
            PUSH(&lasting, request.patterns, format("%.*s", (int)length, next));
        next += length;
    }
    if (request.patterns.count == before)
        errx(CLI_EXIT_TROUBLE, "%s: the file holds no pattern", path);
}

static size_t positive(const char *option, size_t number)
{
    if (number == 0)
        errx(CLI_EXIT_TROUBLE, "%s must be at least 1", option);
    return number;
}

static void apply_option(int letter)
{
    switch (letter) {
    case 'e':
        PUSH(&lasting, request.patterns, optarg);
        break;
    case 'f':
        read_patterns(optarg);
        break;
    case 'i':
        request.caseless = true;
        break;
    case 'o':
        request.only = optarg;
        break;
    case 'l':
        request.list = true;
        break;
    case 'c':
        settings.check = true;
        break;
    case 's':
        settings.text_size = positive("--size", cli_parse_size("--size", optarg));
        break;
    case 'r':
        settings.rounds = positive("--rounds", cli_parse_count("--rounds", optarg));
        break;
    case 'd':
        settings.output = optarg;
        break;
    case 'g':
        settings.emtbgrep = optarg;
        break;
    case 'h':
        print_help();
        exit(cli_close_stdout(CLI_EXIT_YES));
    default:
        errx(CLI_EXIT_TROUBLE, "try --help");
    }
}

static void read_arguments(char **arguments)
{
    static const struct option options[] = {
        {"only", required_argument, NULL, 'o'},
        {"list", no_argument, NULL, 'l'},
        {"check", no_argument, NULL, 'c'},
        {"size", required_argument, NULL, 's'},
        {"rounds", required_argument, NULL, 'r'},
        {"output", required_argument, NULL, 'd'},
        {"emtbgrep", required_argument, NULL, 'g'},
        {"help", no_argument, NULL, 'h'},
        {0},
    };
    int count = 0;
    while (arguments[count])
        count++;
    for (int letter = 0; (letter = getopt_long(count, arguments, "e:f:ih", options, NULL)) != -1;)
        apply_option(letter);
    if (settings.text_size == 0)
        settings.text_size = settings.check ? 64 << 10 : 32 << 20;
    /* Timed on fewer, a processor would learn their branches by heart. */
    settings.subject_count = settings.check ? 1000 : 10000;
    if (regcomp(&only, request.only, REG_EXTENDED | REG_NOSUB) != 0)
        errx(CLI_EXIT_TROUBLE, "--only takes an extended regular expression");
    if (request.patterns.count == 0 && (optind < count || request.caseless))
        errx(CLI_EXIT_TROUBLE, "a file or -i needs a pattern, from -e or -f");

    /* Without files this runs once, with the NULL that ends the arguments. */
    for (int file = optind; file < count || file == optind; file++)
        for (size_t i = 0; i < request.patterns.count; i++)
            add_own_case(format("own/pattern-%zu/text-%d", i + 1, file - optind + 1),
                         request.patterns.items[i], request.caseless, arguments[file]);
}

static void run_section(void)
{
    begin_table(current->name, current->title);
    current->run();
    const struct table *table = end_table();
    if (settings.check || table->rows.count == 0)
        return;
    if (current->rows == GROWING)
        plot_growth(table, current->units);
    else
        plot_cases(table, current->units[0]);
}

static void run(void *arguments)
{
    read_arguments(arguments);
    const char *forced = getenv("EMTB_ISA");
    report_note(format("libemtb %s (%s)", emtb_version(),
                       forced && *forced ? forced : emtb_isa_name(emtb_cpu_best())));
    report_note(format("PCRE2 %s", pcre_version()));
    for (current = sections; current < sections + COUNT_OF(sections); current++)
        if (current->rows == ANY_CASES || request.patterns.count == 0)
            run_section();
    regfree(&only);
    if (rows_selected == 0)
        errx(CLI_EXIT_TROUBLE, "--only matches no row; --list names them");
}

int main(int argc, char **argv)
{
    (void)argc;
    if (emtb_attempt(lasting.failure, run, argv) != EMTB_OK)
        errx(CLI_EXIT_TROUBLE, "%s", lasting.failure->error.message);
    if (request.list)
        return cli_close_stdout(CLI_EXIT_YES);
    if (!settings.check)
        printf("\nEach median has its spread beside it; * marks one taken on part of the text.\n"
               "The CSV and SVG files are in %s\n",
               settings.output);
    return cli_close_stdout(print_summary() ? CLI_EXIT_YES : CLI_EXIT_NO);
}
