#include "emtbgrep/options/parse.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/exit.h"
#include "cli/settings.h"
#include "emtbgrep/options/completions.h"
#include "emtbgrep/options/help.h"
#include "emtbgrep/options/next_option.h"
#include "emtbgrep/options/settle.h"
#include "emtbgrep/walk/file_types.h"
#include "system/bsd.h"

struct parser {
    struct config *config;
    struct unsettled given;
    bool amid_digits; /* of one -NUM */
    bool help;
    bool version;
    bool type_list;
};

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
    size_t lines = parser->amid_digits ? parser->given.around.lines : 0;
    lines = lines >= SIZE_MAX / 10 ? SIZE_MAX : 10 * lines + (size_t)(digit - '0');
    parser->given.around = (struct context_length){true, lines};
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

static void add_path_rule(struct parser *parser, enum path_rule_kind kind, const char *argument)
{
    PUSH(parser->config->scope.path_rules, (struct path_rule){kind, argument});
    parser->given.implies_recursion = true;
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
        config->letter_case = CASE_IGNORED;
        break;
    case 'S':
        config->letter_case = CASE_SMART;
        break;
    case OPTION_NO_IGNORE_CASE:
        config->letter_case = CASE_HEEDED;
        break;
    case OPTION_AND:
    case OPTION_NOT:
        PUSH(config->clauses, (struct clause){argument, key == OPTION_NOT});
        break;
    case OPTION_MULTILINE:
        config->multiline = true;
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
    case OPTION_COUNT_MATCHES:
        config->count_matches = key == OPTION_COUNT_MATCHES;
        parser->given.count = true;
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
    case OPTION_REPLACE:
        config->replacement = argument;
        break;
    case OPTION_COLUMN:
    case OPTION_VIMGREP:
        config->columns = true;
        config->vimgrep |= key == OPTION_VIMGREP;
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
        parser->given.names_given = true;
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
        parser->given.color = parse_when(argument);
        break;
    case OPTION_LINE_BUFFERED:
        config->line_buffered = true;
        break;
    case 's':
        config->no_messages = true;
        break;
    case 'A':
        parser->given.after = parse_context("--after-context", argument);
        break;
    case 'B':
        parser->given.before = parse_context("--before-context", argument);
        break;
    case 'C':
        parser->given.around = parse_context("--context", argument);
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
        add_path_rule(parser, PATH_RULE_GLOB, argument);
        break;
    case 't':
        add_path_rule(parser, PATH_RULE_TYPE, argument);
        break;
    case OPTION_TYPE_NOT:
        add_path_rule(parser, PATH_RULE_TYPE_NOT, argument);
        break;
    case OPTION_TYPE_LIST:
        parser->type_list = true;
        break;
    case OPTION_FILES:
        config->lists_files = parser->given.implies_recursion = true;
        break;
    case OPTION_MAX_DEPTH:
        config->scope.max_depth = cli_parse_count("--max-depth", argument);
        parser->given.implies_recursion = true;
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
        parser->given.raw = true;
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
    case OPTION_STEP_LIMIT:
        config->step_limit = cli_parse_size("--step-limit", argument);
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

static void read_options(struct parser *parser, int argc, char **argv)
{
    struct command_line line;
    command_line_start(&line, argc, argv, parser->config->as_gnu_grep);
    for (int key; (key = next_option(&line)) != -1;) {
        bool is_digit = key >= '0' && key <= '9';
        if (is_digit)
            add_context_digit(parser, key);
        else
            apply(parser, key, optarg);
        parser->amid_digits = is_digit && !line.word_ended;
    }
}

/* As in GNU's, egrep is grep -E and fgrep is grep -F. */
static void heed_name(struct config *config, const char *name)
{
    if (strcmp(name, "egrep") == 0)
        config->dialect = 'E';
    else if (strcmp(name, "fgrep") == 0)
        config->dialect = 'F';
    config->as_gnu_grep = config->dialect || strcmp(name, "grep") == 0;
}

static void print_information(const struct parser *parser)
{
    /* Scripts from Autoconf pass over a grep that does not say GNU, if a later one does. */
    if (parser->version && parser->config->as_gnu_grep)
        printf("grep (emtbgrep, GNU compatible) %s\n", emtb_version());
    else if (parser->version)
        printf("emtbgrep %s\n", emtb_version());
    else if (parser->help)
        print_help(parser->config->as_gnu_grep);
    else
        print_file_types();
}

void parse_options(struct config *config, int argc, char **argv)
{
    setprogname(argc > 0 ? argv[0] : "emtbgrep");
    if (argc < 1)
        fail_usage();
    *config = (struct config){
        .pattern_limit = (size_t)256 << 20,
        .step_limit = 10000,
        .scope = {.devices = DEVICES_READ_OPERANDS, .max_depth = UNLIMITED},
        .format = {.line_end = '\n', .line_limit = (size_t)2 << 30},
        .max_count = UNLIMITED,
        .max_count_given = UNLIMITED,
        .excerpt = UNLIMITED,
        .group_separator = "--",
    };
    heed_name(config, getprogname());
    struct parser parser = {.config = config, .given.color = WHEN_NEVER};
    read_options(&parser, argc, argv);
    if (parser.version || parser.help || parser.type_list) {
        print_information(&parser);
        exit(cli_close_stdout(CLI_EXIT_YES));
    }
    if (config->as_gnu_grep && !config->dialect)
        config->dialect = 'G';
    settle_config(config, &parser.given, argv + optind,
                  optind < argc ? (size_t)(argc - optind) : 0);
}

void free_config(struct config *config)
{
    free(config->sources.items);
    free(config->clauses.items);
    scope_free(&config->scope);
}
