#include "emtbgrep/options/parse.h"

#include <ctype.h>
#include <err.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/exit.h"
#include "cli/settings.h"
#include "emtbgrep/options/completions.h"
#include "emtbgrep/options/help.h"
#include "emtbgrep/options/table.h"
#include "emtbgrep/threads/cores.h"

/* Small enough to stay in the second-level cache from the read to the search. */
#define DEFAULT_BLOCK_SIZE ((size_t)256 << 10)
#define MAX_BLOCK_SIZE ((size_t)64 << 20)

/* In the order of the option's choices. */
enum when {
    WHEN_AUTO,
    WHEN_ALWAYS,
    WHEN_NEVER
};

struct context_length {
    bool given;
    size_t lines;
};

/* The options whose effect depends on others, until all have been read. */
struct parser {
    struct config *config;
    struct context_length before;
    struct context_length after;
    struct context_length around;
    bool amid_digits; /* of one -NUM */
    enum when color;
    bool count;
    bool raw;
    bool names_given;
    bool help;
    bool version;
    bool type_list;
    bool implies_recursion;
};

static _Noreturn void fail_usage(void)
{
    (void)fputs(USAGE "Try 'emtbgrep --help' for the options.\n", stderr);
    exit(CLI_EXIT_TROUBLE);
}

/* ---- Arguments ---- */

static unsigned parse_choice(int key, const char *text)
{
    const struct option_entry *option = option_table;
    while (option->key != key)
        option++;
    char what[32];
    (void)snprintf(what, sizeof what, "--%s", option->name);
    return cli_parse_choice(what, text, option->choices);
}

static enum when parse_when(const char *text)
{
    static const char *const synonyms[][3] = {[WHEN_AUTO] = {"auto", "tty", "if-tty"},
                                              [WHEN_ALWAYS] = {"always", "yes", "force"},
                                              [WHEN_NEVER] = {"never", "no", "none"}};
    if (!text)
        return WHEN_AUTO;
    for (enum when when = WHEN_AUTO; when <= WHEN_NEVER; when++)
        for (size_t i = 0; i < 3; i++)
            if (strcasecmp(text, synonyms[when][i]) == 0)
                return when;
    return (enum when)parse_choice(OPTION_COLOR, text);
}

static size_t parse_max_count(const char *text)
{
    bool negative = text[0] == '-' && isdigit((unsigned char)text[1]);
    size_t count = cli_parse_count("--max-count", text + negative);
    return negative && count > 0 ? UNLIMITED : count;
}

static struct context_length parse_context(const char *what, const char *text)
{
    return (struct context_length){true, cli_parse_count(what, text)};
}

static void add_context_digit(struct parser *parser, int digit)
{
    size_t lines = parser->amid_digits ? parser->around.lines : 0;
    lines = lines >= SIZE_MAX / 10 ? SIZE_MAX : 10 * lines + (size_t)(digit - '0');
    parser->around = (struct context_length){true, lines};
}

static const char *parse_encoding(const char *text)
{
    struct decoder decoder;
    if (!*text || !decoder_open(&decoder, text))
        errx(CLI_EXIT_TROUBLE, "--encoding: '%s' is unknown; iconv -l lists the names", text);
    decoder_close(&decoder);
    return text;
}

static void exclude_directory(struct config *config, const char *glob)
{
    size_t length = strlen(glob);
    while (length > 1 && glob[length - 1] == '/')
        length--;
    globs_add(&config->scope.directory_globs, glob, length, false);
}

/* ---- Options ---- */

static void apply(struct parser *parser, int key, const char *argument)
{
    struct config *config = parser->config;
    switch (key) {
    case 'e':
    case 'f':
        PUSH(config->sources, (struct pattern_source){argument, key == 'f'});
        break;
    case 'E':
    case 'F':
    case 'G':
    case 'P':
        cli_choose_dialect(&config->dialect, (char)key);
        break;
    case OPTION_NULL_RULE:
        config->null_rule = cli_parse_null_rule(argument);
        break;
    case 'i':
    case 'y':
    case OPTION_NO_IGNORE_CASE:
        config->ignore_case = key != OPTION_NO_IGNORE_CASE;
        break;
    case 'w':
        config->whole_words = true;
        break;
    case 'x':
        config->whole_lines = true;
        break;
    case 'v':
        config->invert = true;
        break;
    case 'm':
        config->max_count = config->max_count_given = parse_max_count(argument);
        break;
    case 'c':
        parser->count = true;
        break;
    case 'l':
    case 'L':
        config->report = key == 'l' ? REPORT_FILES_WITH : REPORT_FILES_WITHOUT;
        break;
    case 'o':
        config->only_matching = true;
        break;
    case OPTION_EXCERPT:
        config->excerpt = cli_parse_count("--excerpt", argument);
        break;
    case OPTION_JSON:
        config->json = true;
        break;
    case 'q':
        config->exit_on_match = true;
        break;
    case 'H':
    case 'h':
        config->names = key == 'H' ? NAMES_ALWAYS : NAMES_NEVER;
        parser->names_given = true;
        break;
    case OPTION_LABEL:
        config->label = argument;
        break;
    case 'n':
        config->line_numbers = true;
        break;
    case 'b':
        config->byte_offsets = true;
        break;
    case 'T':
        config->initial_tab = true;
        break;
    case 'Z':
        config->nul_after_names = true;
        break;
    case OPTION_COLOR:
        parser->color = parse_when(argument);
        break;
    case OPTION_LINE_BUFFERED:
        config->line_buffered = true;
        break;
    case 's':
        config->no_messages = true;
        break;
    case 'A':
        parser->after = parse_context("--after-context", argument);
        break;
    case 'B':
        parser->before = parse_context("--before-context", argument);
        break;
    case 'C':
        parser->around = parse_context("--context", argument);
        break;
    case OPTION_GROUP_SEPARATOR:
    case OPTION_NO_GROUP_SEPARATOR:
        config->group_separator = key == OPTION_GROUP_SEPARATOR ? argument : NULL;
        break;
    case 'r':
    case 'R':
        config->scope.directories = DIRECTORIES_RECURSE;
        config->scope.follow_links |= key == 'R';
        break;
    case 'd':
        config->scope.directories = (enum directories)parse_choice(key, argument);
        break;
    case 'D':
        config->scope.devices = (enum devices)parse_choice(key, argument);
        break;
    case OPTION_INCLUDE:
    case OPTION_EXCLUDE:
        globs_add(&config->scope.file_globs, argument, strlen(argument), key == OPTION_INCLUDE);
        break;
    case OPTION_EXCLUDE_FROM:
        globs_add_file(&config->scope.file_globs, argument);
        break;
    case OPTION_EXCLUDE_DIR:
        exclude_directory(config, argument);
        break;
    case OPTION_IGNORE_FILES:
        config->scope.ignore_files = true;
        break;
    case 'g':
    case 't':
    case OPTION_TYPE_NOT:
        PUSH(config->scope.path_rules, (struct path_rule){key == 'g'   ? PATH_RULE_GLOB
                                                          : key == 't' ? PATH_RULE_TYPE
                                                                       : PATH_RULE_TYPE_NOT,
                                                          argument});
        parser->implies_recursion = true;
        break;
    case OPTION_TYPE_LIST:
        parser->type_list = true;
        break;
    case OPTION_FILES:
        config->lists_files = parser->implies_recursion = true;
        break;
    case OPTION_MAX_DEPTH:
        config->scope.max_depth = cli_parse_count("--max-depth", argument);
        parser->implies_recursion = true;
        break;
    case OPTION_SORT:
        config->scope.sort = (enum sort)parse_choice(key, argument);
        break;
    case OPTION_DECOMPRESS:
        config->format.decompress = true;
        break;
    case OPTION_ENCODING:
        config->format.encoding = parse_encoding(argument);
        break;
    case 'U':
        parser->raw = true;
        break;
    case 'z':
        config->format.line_end = '\0';
        break;
    case OPTION_BINARY_FILES:
        config->binary_files = (enum binary_files)parse_choice(key, argument);
        break;
    case 'a':
    case 'I':
        config->binary_files = key == 'a' ? BINARY_AS_TEXT : BINARY_SKIP;
        break;
    case 'j':
        config->threads = cli_parse_count("--jobs", argument);
        break;
    case OPTION_LINE_LIMIT:
        config->format.line_limit = cli_parse_size("--line-limit", argument);
        break;
    case OPTION_PATTERN_LIMIT:
        config->pattern_limit = cli_parse_size("--pattern-limit", argument);
        break;
    case OPTION_HELP:
        parser->help = true;
        break;
    case 'V':
        parser->version = true;
        break;
    case OPTION_COMPLETIONS:
        print_completions((enum shell)parse_choice(key, argument));
        exit(cli_close_stdout(CLI_EXIT_YES));
    case 'u':
        break;
    default:
        fail_usage();
    }
}

#define DIGITS "0123456789"

struct getopt_tables {
    char letters[sizeof DIGITS + 2 * OPTION_COUNT];
    struct option names[2 * OPTION_COUNT + 1]; /* those that may be abbreviated */
    struct option exact[2];
};

static struct option long_option(const struct option_entry *option, const char *name)
{
    int argument = option->optional   ? optional_argument
                   : option->argument ? required_argument
                                      : no_argument;
    return (struct option){name, argument, NULL, option->key};
}

static void fill_getopt_tables(struct getopt_tables *tables)
{
    char *letter = stpcpy(tables->letters, DIGITS);
    struct option *name = tables->names;
    for (const struct option_entry *option = option_table; option < option_table + OPTION_COUNT;
         option++) {
        if (option_has_letter(option)) {
            *letter++ = (char)option->key;
            if (option->argument)
                *letter++ = ':';
        }
        if (option->exact)
            continue;
        if (option->name)
            *name++ = long_option(option, option->name);
        if (option->alias)
            *name++ = long_option(option, option->alias);
    }
}

/* getopt_long abbreviates every name that it is given, so it gets an exact name only when the next
 * word of options spells that out. */
static const struct option *names_for_next_word(struct getopt_tables *tables, char *const *words)
{
    while (*words && ((*words)[0] != '-' || !(*words)[1]))
        words++;
    if (!*words || (*words)[1] != '-')
        return tables->names;
    const char *word = *words + 2;
    size_t length = strcspn(word, "=");
    for (const struct option_entry *option = option_table; option < option_table + OPTION_COUNT;
         option++) {
        if (option->exact && strlen(option->name) == length &&
            memcmp(option->name, word, length) == 0) {
            tables->exact[0] = long_option(option, option->name);
            return tables->exact;
        }
    }
    return tables->names;
}

static void read_options(struct parser *parser, int argc, char **argv)
{
    struct getopt_tables tables = {0};
    fill_getopt_tables(&tables);
    for (int start = optind, key;
         (key = getopt_long(argc, argv, tables.letters, names_for_next_word(&tables, argv + optind),
                            NULL)) != -1;
         start = optind) {
        bool is_digit = key >= '0' && key <= '9';
        if (is_digit)
            add_context_digit(parser, key);
        else
            apply(parser, key, optarg);
        /* optind passes a word of options only after its last letter, but it also passes operands.
         */
        bool word_ended = optind > start && argv[optind - 1][0] == '-' && argv[optind - 1][1];
        parser->amid_digits = is_digit && !word_ended;
    }
}

/* ---- What follows from them ---- */

static void refuse_conflicts(const struct config *config)
{
    bool excerpt = config->excerpt != UNLIMITED;
    const char *spans = config->only_matching ? "-o"
                        : config->json        ? "--json"
                        : excerpt             ? "--excerpt"
                                              : NULL;
    if (spans && config->dialect == 'P')
        errx(CLI_EXIT_TROUBLE,
             "-P with %s is refused: matches here are leftmost-longest, which need not be the ones "
             "that Perl finds; leave out -P to accept that",
             spans);
    if (excerpt && (config->only_matching || config->json))
        errx(CLI_EXIT_TROUBLE, "--excerpt conflicts with %s", spans);
    if (config->json && config->report != REPORT_LINES)
        errx(CLI_EXIT_TROUBLE, "--json conflicts with -c, -l and -L");
}

static void settle_operands(const struct parser *parser, char **operands, size_t count)
{
    struct config *config = parser->config;
    size_t patterns = config->sources.count == 0;
    if (count < patterns)
        fail_usage();
    if (patterns)
        PUSH(config->sources, (struct pattern_source){operands[0], false});
    config->scope.operands = operands + patterns;
    config->scope.operand_count = count - patterns;
    if (!parser->names_given)
        config->names = config->scope.operand_count > 1 ? NAMES_ALWAYS : NAMES_IN_DIRECTORIES;
    if (parser->implies_recursion)
        config->scope.directories = DIRECTORIES_RECURSE;
    if (config->scope.follow_links && config->scope.devices == DEVICES_READ_OPERANDS)
        config->scope.devices = DEVICES_READ;
}

static size_t block_size_from_environment(void)
{
    static const char variable[] = "EMTBGREP_BLOCK_SIZE";
    const char *text = getenv(variable);
    size_t size = text && *text ? cli_parse_size(variable, text) : DEFAULT_BLOCK_SIZE;
    if (size == 0 || size > MAX_BLOCK_SIZE)
        errx(CLI_EXIT_TROUBLE, "%s: '%s' is not from 1 to %zuM", variable, text,
             MAX_BLOCK_SIZE >> 20);
    return size;
}

static void settle_text(const struct parser *parser)
{
    struct config *config = parser->config;
    struct text_format *format = &config->format;
    enum cli_locale locale = cli_locale();
    config->utf8 = locale == CLI_LOCALE_UTF8 || format->encoding;
    format->marks = !parser->raw && (locale != CLI_LOCALE_C || format->encoding);
    format->nul_is_binary = format->line_end != '\0' && config->binary_files != BINARY_AS_TEXT;
    format->block_size = block_size_from_environment();
    config->scope.utf8 = locale == CLI_LOCALE_UTF8;
    if (config->scope.utf8) {
        globs_use_utf8(&config->scope.file_globs);
        globs_use_utf8(&config->scope.directory_globs);
    }
}

static bool is_null_device(const struct stat *status)
{
    struct stat null;
    return S_ISCHR(status->st_mode) && stat("/dev/null", &null) == 0 &&
           status->st_rdev == null.st_rdev;
}

/* Returns whether standard output is a terminal. */
static bool settle_destination(struct config *config)
{
    struct stat status;
    if (config->exit_on_match || fstat(STDOUT_FILENO, &status) != 0)
        status = (struct stat){0};
    if (config->exit_on_match || is_null_device(&status))
        config->report = REPORT_NOTHING;
    if (config->report != REPORT_LINES && config->report != REPORT_COUNT && config->max_count > 1)
        config->max_count = 1;

    config->guard_output =
        S_ISREG(status.st_mode) && config->report == REPORT_LINES && config->max_count > 1;
    config->output_device = status.st_dev;
    config->output_inode = status.st_ino;
    return S_ISCHR(status.st_mode) && isatty(STDOUT_FILENO);
}

static bool terminal_has_colors(void)
{
    const char *terminal = getenv("TERM");
    return terminal && strcmp(terminal, "dumb") != 0;
}

static void settle_output(const struct parser *parser)
{
    struct config *config = parser->config;
    bool terminal = settle_destination(config);
    config->line_buffered |= terminal;
    config->hints = !config->no_messages && !config->as_gnu_grep;
    if (parser->color == WHEN_ALWAYS ||
        (parser->color == WHEN_AUTO && terminal && terminal_has_colors()))
        config->colors = colors_from_environment(config->invert);

    bool prints_lines = config->report == REPORT_LINES;
    config->line_numbers = prints_lines && (config->line_numbers || config->json);
    struct context_length before = parser->before.given ? parser->before : parser->around;
    struct context_length after = parser->after.given ? parser->after : parser->around;
    if (prints_lines) {
        config->before = before.lines;
        config->after = after.lines;
    }
    if (config->json || (!before.given && !after.given))
        config->group_separator = NULL;
}

static bool is_called_as_gnu_grep(const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    return strcmp(name + (*name == 'e' || *name == 'f'), "grep") == 0;
}

void parse_options(struct config *config, int argc, char **argv)
{
    if (argc < 1)
        fail_usage();
    *config = (struct config){
        .as_gnu_grep = is_called_as_gnu_grep(argv[0]),
        .pattern_limit = (size_t)256 << 20,
        .scope = {.devices = DEVICES_READ_OPERANDS, .max_depth = UNLIMITED},
        .format = {.line_end = '\n', .line_limit = (size_t)2 << 30},
        .max_count = UNLIMITED,
        .max_count_given = UNLIMITED,
        .excerpt = UNLIMITED,
        .group_separator = "--",
    };
    struct parser parser = {.config = config, .color = WHEN_NEVER};
    read_options(&parser, argc, argv);
    if (parser.version || parser.help) {
        if (parser.version)
            printf("emtbgrep %s\n", emtb_version());
        else
            print_help();
        exit(cli_close_stdout(CLI_EXIT_YES));
    }
    if (parser.count && config->report == REPORT_LINES)
        config->report = REPORT_COUNT;
    refuse_conflicts(config);
    settle_operands(&parser, argv + optind, optind < argc ? (size_t)(argc - optind) : 0);
    if (config->threads == 0)
        config->threads = count_cores();
    settle_text(&parser);
    settle_output(&parser);
}

void free_config(struct config *config)
{
    free(config->scope.path_rules.items);
    free(config->sources.items);
    globs_free(&config->scope.file_globs);
    globs_free(&config->scope.directory_globs);
}
