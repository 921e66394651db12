#include "emtbre/request.h"

#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/exit.h"
#include "cli/settings.h"
#include "system/bsd.h"

enum {
    DEFAULT_WORD_COUNT = 20
};

enum long_option {
    OPTION_COUNT = UCHAR_MAX + 1,
    OPTION_FORMAT,
    OPTION_KIND,
    OPTION_MEMORY_LIMIT,
    OPTION_NULL_RULE,
    OPTION_OUTPUT_LIMIT,
    OPTION_RANGES,
    OPTION_REASONS,
    OPTION_SYNTAX,
    OPTION_VERBOSE
};

static const char short_options[] = "EFGPVe:hiwx";

static const struct option long_options[] = {
    {"basic-regexp", no_argument, NULL, 'G'},
    {"count", required_argument, NULL, OPTION_COUNT},
    {"extended-regexp", no_argument, NULL, 'E'},
    {"fixed-strings", no_argument, NULL, 'F'},
    {"format", required_argument, NULL, OPTION_FORMAT},
    {"help", no_argument, NULL, 'h'},
    {"ignore-case", no_argument, NULL, 'i'},
    {"kind", required_argument, NULL, OPTION_KIND},
    {"line-regexp", no_argument, NULL, 'x'},
    {"memory-limit", required_argument, NULL, OPTION_MEMORY_LIMIT},
    {"null-rule", required_argument, NULL, OPTION_NULL_RULE},
    {"output-limit", required_argument, NULL, OPTION_OUTPUT_LIMIT},
    {"perl-regexp", no_argument, NULL, 'P'},
    {"ranges", no_argument, NULL, OPTION_RANGES},
    {"reasons", no_argument, NULL, OPTION_REASONS},
    {"regexp", required_argument, NULL, 'e'},
    {"syntax", required_argument, NULL, OPTION_SYNTAX},
    {"verbose", no_argument, NULL, OPTION_VERBOSE},
    {"version", no_argument, NULL, 'V'},
    {"word-regexp", no_argument, NULL, 'w'},
    /* These abbreviations are older than --verbose, and keep their meaning. */
    {"v", no_argument, NULL, 'V'},
    {"ve", no_argument, NULL, 'V'},
    {"ver", no_argument, NULL, 'V'},
    {0},
};

static const char *const command_names[] = {
    "explain", "automaton", "zpc", "expand", "equiv", "words", "condense",
};

static const char help[] =
    "Usage: emtbre COMMAND [OPTION]... PATTERN\n"
    "  or:  emtbre condense [OPTION]... [FILE]\n"
    "See, expand, compare and make patterns with tildes and bars.\n"
    "\n"
    "Commands:\n"
    "  explain [--reasons] [--format=text|json] PATTERN\n"
    "      draw the ranges; give Null, First, Last, Follow and some matches\n"
    "  automaton [--kind=position|c-continuation|equation|follow]\n"
    "            [--format=text|dot|json] PATTERN\n"
    "      list an automaton's states and transitions\n"
    "  zpc [--format=dot] PATTERN\n"
    "      draw the First and Last forests and their links, for Graphviz\n"
    "  expand [--syntax=ere|pcre] [-w, --word-regexp] [-x, --line-regexp] PATTERN\n"
    "      write a plain regular expression of the same language\n"
    "  equiv PATTERN PATTERN\n"
    "      print a shortest line that only one of them matches, if there is one\n"
    "  words [--count=N] PATTERN\n"
    "      list the first N lines that match, shortest first (20 by default)\n"
    "  condense [--ranges] [--verbose] [FILE | -e PATTERN]\n"
    "      write a short pattern for the words in FILE, or for a pattern without loops\n"
    "\n"
    "Options of every command:\n"
    "  -E, --extended-regexp     read patterns as grep -E does, with tildes and bars\n"
    "  -F, --fixed-strings       read them as plain strings\n"
    "  -G, --basic-regexp        read them as grep -G does\n"
    "  -P, --perl-regexp         read them as grep -P does, with tildes and bars\n"
    "  -e, --regexp=PATTERN      give a pattern, even one that starts with -\n"
    "  -i, --ignore-case         match letters in either case\n"
    "      --null-rule=RULE      which runs may be skipped: split|tiling|ends\n"
    "      --output-limit=SIZE   refuse a longer output (64M by default)\n"
    "      --memory-limit=SIZE   refuse to work in more memory (256M by default)\n"
    "  -h, --help                print this\n"
    "  -V, --version             print the version\n"
    "\n"
    "The exit status is 0, or 1 if equiv finds a difference, or 2 on an error.\n"
    "See emtbre(1) for the details, and emtbre(7) for the patterns.\n";

const char *kind_name(enum automaton_kind kind)
{
    static const char *const names[] = {"position", "c-continuation", "equation", "follow"};
    return names[kind];
}

static _Noreturn void fail_usage(void)
{
    (void)fputs("Usage: emtbre explain|automaton|zpc|expand|equiv|words [OPTION]... PATTERN\n"
                "  or:  emtbre condense [OPTION]... [FILE]\n"
                "Try 'emtbre --help' for more.\n",
                stderr);
    exit(CLI_EXIT_TROUBLE);
}

static _Noreturn void print_and_exit(const char *text)
{
    cli_write_stdout(text, strlen(text));
    exit(cli_close_stdout(CLI_EXIT_YES));
}

/* Options may come before the command, so those that depend on it wait here. */
struct pending {
    const char *format;
    const char *owned[COUNT_OF(command_names)]; /* an option given that only that command takes */
    char dialect;
    size_t pattern_count;
};

static void add_pattern(struct request *request, struct pending *pending, const char *text)
{
    if (strchr(text, '\n'))
        errx(CLI_EXIT_TROUBLE, "a pattern is one line; join alternatives with |");
    if (pending->pattern_count < COUNT_OF(request->patterns))
        request->patterns[pending->pattern_count] = (struct pattern_text){text, strlen(text)};
    pending->pattern_count++;
}

static void read_option(struct request *request, struct pending *pending, int key)
{
    switch (key) {
    case 'E':
    case 'F':
    case 'G':
    case 'P':
        cli_choose_dialect(&pending->dialect, (char)key);
        break;
    case 'e':
        add_pattern(request, pending, optarg);
        break;
    case 'i':
        request->options.flags |= EMTB_IGNORE_CASE;
        break;
    case 'w':
    case 'x':
        request->options.flags |= key == 'w' ? EMTB_WHOLE_WORDS : EMTB_WHOLE_LINES;
        pending->owned[COMMAND_EXPAND] = key == 'w' ? "-w" : "-x";
        break;
    case OPTION_COUNT:
        request->count = cli_parse_count("--count", optarg);
        pending->owned[COMMAND_WORDS] = "--count";
        break;
    case OPTION_FORMAT:
        pending->format = optarg;
        break;
    case OPTION_KIND:
        request->kind = (enum automaton_kind)cli_parse_choice(
            "--kind", optarg, "position c-continuation equation follow");
        pending->owned[COMMAND_AUTOMATON] = "--kind";
        break;
    case OPTION_MEMORY_LIMIT:
        request->options.memory_limit = cli_parse_size("--memory-limit", optarg);
        break;
    case OPTION_NULL_RULE:
        request->options.null_rule = cli_parse_null_rule(optarg);
        break;
    case OPTION_OUTPUT_LIMIT:
        request->options.output_limit = cli_parse_size("--output-limit", optarg);
        break;
    case OPTION_RANGES:
        request->ranges = true;
        pending->owned[COMMAND_CONDENSE] = "--ranges";
        break;
    case OPTION_REASONS:
        request->reasons = true;
        pending->owned[COMMAND_EXPLAIN] = "--reasons";
        break;
    case OPTION_SYNTAX:
        request->syntax = (emtb_syntax)cli_parse_choice("--syntax", optarg, "ere pcre");
        pending->owned[COMMAND_EXPAND] = "--syntax";
        break;
    case OPTION_VERBOSE:
        request->verbose = true;
        pending->owned[COMMAND_CONDENSE] = "--verbose";
        break;
    case 'h':
        print_and_exit(help);
    case 'V':
        print_and_exit("emtbre " PACKAGE_VERSION "\n");
    default:
        fail_usage();
    }
}

/* Commands are not abbreviated, so that a new one breaks no script. */
static enum command find_command(const char *name)
{
    for (size_t command = 0; command < COUNT_OF(command_names); command++)
        if (strcmp(name, command_names[command]) == 0)
            return (enum command)command;
    warnx("'%s' is not a command", name);
    fail_usage();
}

static enum format find_format(enum command command, const char *text)
{
    if (command == COMMAND_AUTOMATON)
        return (enum format)cli_parse_choice("--format", text, "text dot json");
    if (command == COMMAND_EXPLAIN)
        return cli_parse_choice("--format", text, "text json") ? FORMAT_JSON : FORMAT_TEXT;
    if (command != COMMAND_ZPC)
        errx(CLI_EXIT_TROUBLE, "%s has no --format", command_names[command]);
    (void)cli_parse_choice("--format", text, "dot");
    return FORMAT_DOT;
}

static void name_word_file(struct request *request, const struct pending *pending,
                           char *const *operands, int count)
{
    if (count > (pending->pattern_count == 0))
        errx(CLI_EXIT_TROUBLE, "condense takes one file, or one pattern after -e");
    if (pending->pattern_count > 0)
        return;
    request->word_file = count > 0 ? operands[0] : "-";
    if (pending->dialect && pending->dialect != 'F')
        errx(CLI_EXIT_TROUBLE, "words are plain text; -%c is for a pattern after -e",
             pending->dialect);
    if (request->options.null_rule != EMTB_NULL_SPLIT)
        errx(CLI_EXIT_TROUBLE,
             "condense writes for the split rule; --null-rule is for a pattern after -e");
}

struct request read_request(int argc, char **argv)
{
    emtb_options *defaults = cli_new_options();
    struct request request = {.options = *defaults, .count = DEFAULT_WORD_COUNT};
    emtb_options_free(defaults);
    if (cli_locale() != CLI_LOCALE_UTF8)
        request.options.flags |= EMTB_BYTES;

    struct pending pending = {0};
    for (int key = 0; (key = getopt_long(argc, argv, short_options, long_options, NULL)) != -1;)
        read_option(&request, &pending, key);
    if (optind >= argc)
        fail_usage();
    request.command = find_command(argv[optind++]);
    if (request.command == COMMAND_CONDENSE)
        name_word_file(&request, &pending, argv + optind, argc - optind);
    else
        while (optind < argc)
            add_pattern(&request, &pending, argv[optind++]);

    const char *name = command_names[request.command];
    for (size_t command = 0; command < COUNT_OF(command_names); command++)
        if (command != request.command && pending.owned[command])
            errx(CLI_EXIT_TROUBLE, "%s is an option of %s, not of %s", pending.owned[command],
                 command_names[command], name);
    request.pattern_count = request.command == COMMAND_EQUIV ? 2 : request.word_file ? 0 : 1;
    if (pending.pattern_count != request.pattern_count)
        errx(CLI_EXIT_TROUBLE, "%s takes %s, not %zu", name,
             request.pattern_count == 1 ? "one pattern" : "two patterns", pending.pattern_count);
    if (pending.format)
        request.format = find_format(request.command, pending.format);
    request.options.dialect = cli_dialect(pending.dialect);
    return request;
}
