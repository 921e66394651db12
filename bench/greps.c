/* The sections that run emtbgrep and the installed greps as whole processes. */
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"
#include "cli/exit.h"
#include "library.h"
#include "process.h"

enum program {
    EMTBGREP,
    EMTBGREP_THREADS,
    RIPGREP,
    UGREP,
    GNU_GREP,
    PCRE2GREP,
    PROGRAM_COUNT
};

static const struct {
    const char *name;
    const char *command;
    const char *variable; /* names another command */
    const char *flag;     /* that it always gets */
} programs[] = {
    [EMTBGREP] = {"emtbgrep", NULL, NULL, "-j1"},
    [EMTBGREP_THREADS] = {"threaded", NULL, NULL, NULL},
    [RIPGREP] = {"ripgrep", "rg", "RG", "--no-config"},
    [UGREP] = {"ugrep", "ugrep", "UGREP", NULL},
    [GNU_GREP] = {"grep", "grep", "GREP", NULL},
    [PCRE2GREP] = {"pcre2grep", "pcre2grep", "PCRE2GREP", NULL},
};

#define ALL_PROGRAMS ((1U << PROGRAM_COUNT) - 1)
#define ONE_THREAD (ALL_PROGRAMS & ~(1U << EMTBGREP_THREADS))

/* One search, for several programs to make. */
struct errand {
    const char *flags;  /* one argument; the count is printed if it has c, or else is of lines */
    struct query query; /* with F in the flags, the pattern is the path of a list */
    const char *for_gnu_grep; /* if not NULL, an equivalent that it reads */
    struct text text;
    unsigned programs;
    const char *rival; /* a name from programs[], or NULL for the fastest */
};

struct command {
    LIST(const char *) words;
    bool prints_count;
    double time_limit;
};

static const char *command_of(enum program program)
{
    if (program <= EMTBGREP_THREADS)
        return settings.emtbgrep;
    const char *named = getenv(programs[program].variable);
    return named && *named ? named : programs[program].command;
}

/* The first time, prints the program's version. */
static bool is_installed(enum program program)
{
    static enum {
        UNKNOWN,
        PRESENT,
        ABSENT
    } known[PROGRAM_COUNT] = {[EMTBGREP_THREADS] = PRESENT};
    if (known[program] == UNKNOWN) {
        struct writer writer;
        const char *const words[] = {command_of(program), "--version", NULL};
        known[program] = run_process(words, 60, open_writer(&writer)).status ? ABSENT : PRESENT;
        const char *version = close_writer(&writer).bytes;
        if (known[program] == ABSENT && words[0] != programs[program].command)
            errx(CLI_EXIT_TROUBLE, "cannot run %s", words[0]);
        if (known[program] == PRESENT)
            report_note(format("%.*s", (int)strcspn(version, "\n"), version));
    }
    return known[program] == PRESENT;
}

static size_t run_command(struct entrant *self, struct text unused)
{
    (void)unused;
    const struct command *command = self->state;
    const double limit = command->time_limit;
    const struct outcome outcome = run_process(command->words.items, limit, NULL);
    if (outcome.status == TIMED_OUT)
        self->problem.word = format("over %.0f s", limit);
    else if (outcome.status != 0 && outcome.status != 1)
        self->problem.word = outcome.status == KILLED ? "crashed" : "refused";
    if (self->problem.word && !self->outsider)
        report_failure("emtbgrep gave no count");
    return command->prints_count ? outcome.number : outcome.lines;
}

static void add_word(struct command *command, const char *word)
{
    if (word)
        PUSH(&lasting, command->words, word);
}

static struct entrant entrant_for(enum program program, const struct errand *errand)
{
    struct command *command = NEW(&lasting, struct command, 1);
    struct entrant entrant = {.name = programs[program].name,
                              .run = run_command,
                              .state = command,
                              .outsider = program > EMTBGREP_THREADS};
    struct query query = errand->query;
    if (entrant.outsider)
        query = translate(
            query, program == PCRE2GREP || program == RIPGREP ? EMTB_SYNTAX_PCRE : EMTB_SYNTAX_ERE,
            &entrant.problem);
    if (!query.pattern)
        return entrant;
    if (program == GNU_GREP && errand->for_gnu_grep)
        query.pattern = errand->for_gnu_grep;
    if (program == PCRE2GREP && query.unicode)
        query.pattern = format("(*UTF)(*UCP)%s", query.pattern);

    const double patience = !entrant.outsider ? 60 : entrant.name == errand->rival ? 3 : 1;
    command->time_limit = (1 + (double)errand->text.length / 32e6) * patience;
    const bool listed = strchr(errand->flags, 'F');
    command->prints_count = strchr(errand->flags, 'c');
    add_word(command, locate(command_of(program)));
    add_word(command, programs[program].flag);
    /* GNU grep -E lacks \p, and would take it for a p. */
    if (program == GNU_GREP && !listed)
        add_word(command, strstr(query.pattern, "\\p{") ? "-P" : "-E");
    /* A user's text is searched as it is, not as a binary file or as lines that end in CR LF. */
    add_word(command, memchr(errand->text.bytes, '\0', errand->text.length) ? "-a" : NULL);
    if (!entrant.outsider && memchr(errand->text.bytes, '\r', errand->text.length))
        add_word(command, "-U");
    add_word(command, program == RIPGREP && query.bytes ? "--no-unicode" : NULL);
    add_word(command, query.caseless ? "-i" : NULL);
    add_word(command, errand->flags);
    add_word(command, listed ? "-f" : "-e");
    add_word(command, query.pattern);
    add_word(command, path_of(errand->text));
    PUSH(&lasting, command->words, NULL);
    return entrant;
}

static void compare(struct errand errand)
{
    if (setenv("LC_ALL", errand.query.bytes ? "C" : "C.UTF-8", 1) != 0)
        cli_fail_memory();
    struct contest contest = {0};
    for (enum program program = 0; program < PROGRAM_COUNT; program++)
        if ((errand.programs >> program & 1) && is_installed(program))
            enter(&contest, entrant_for(program, &errand));
    hold(&contest);
    report_count(&contest, "lines");
    report_entrants(&contest, UNIT_MILLISECONDS);
    report_speed_up(&contest, errand.rival);
}

static struct query portable(const char *pattern)
{
    return (struct query){.pattern = pattern, .portable = true};
}

void run_greps(void)
{
    struct search search;
    for (size_t next = 0; next_case(&next, &search);)
        compare((struct errand){"-c", search.query, NULL, search.text, ALL_PROGRAMS, NULL});
    report_mean("", "one thread, against the fastest other grep");
}

void run_start_up(void)
{
    static const char line[] = "one short line of text\n";
    static const char *const cases[][3] = {
        {"plain", "short", NULL},
        {"word-class", "\\w+ line", NULL},
        {"property", "\\p{L}+ line", "[[:alpha:]]+ line"},
    };
    const unsigned field = 1U << EMTBGREP | 1U << RIPGREP | 1U << GNU_GREP;
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        if (begin_row(cases[i][0]))
            compare((struct errand){"-c",
                                    portable(cases[i][1]),
                                    cases[i][2],
                                    {line, sizeof line - 1},
                                    field,
                                    programs[GNU_GREP].name});
    report_mean("", "start-up, against GNU grep");
}

void run_lists(void)
{
    /* Others may not finish a caseless list in UTF-8, so its count is also checked in bytes. */
    static const struct {
        const char *name;
        const char *flags;
        bool bytes;
    } cases[] = {
        {"plain", "-cF", false},
        {"caseless", "-cFi", false},
        {"caseless-bytes", "-cFi", true},
        {"words", "-cFw", false},
    };
    const char *list = NULL;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        if (!begin_row(cases[i].name))
            continue;
        list = list ? list : path_of(word_list(settings.check ? 500 : 100000));
        const struct query query = {.pattern = list, .portable = true, .bytes = cases[i].bytes};
        compare((struct errand){cases[i].flags, query, NULL, text_of_kind(TEXT_ENGLISH),
                                ONE_THREAD & ~(1U << PCRE2GREP), programs[RIPGREP].name});
    }
    report_mean("", "100,000 words, against ripgrep");
}

void run_output(void)
{
    static const struct {
        const char *name;
        const char *flags;
        enum text_kind kind;
        const char *pattern;
    } cases[] = {
        {"only/word", "-o", TEXT_ENGLISH, "and"},
        {"only/capitalised", "-o", TEXT_ENGLISH, "[A-Z][a-z]+"},
        {"only/address", "-o", TEXT_LOG, "[0-9]+\\.[0-9]+\\.[0-9]+\\.[0-9]+"},
        {"only/motif", "-o", TEXT_DNA, "G[AG]T[ACGT]{4}A[CT]C"},
        {"only/cyrillic", "-o", TEXT_CYRILLIC, "\\w+уион"},
        {"inverted/rare", "-v", TEXT_ENGLISH, "lighthouse"},
        {"inverted/common", "-v", TEXT_LOG, "INFO|DEBUG"},
        {"inverted/counted", "-vc", TEXT_ENGLISH, "[a-z]{8}"},
        {"numbered", "-n", TEXT_ENGLISH, "the"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        if (begin_row(cases[i].name))
            compare((struct errand){cases[i].flags, portable(cases[i].pattern), NULL,
                                    text_of_kind(cases[i].kind), ONE_THREAD & ~(1U << PCRE2GREP),
                                    programs[RIPGREP].name});
    report_mean("only/", "-o, against ripgrep");
    report_mean("inverted/", "-v, against ripgrep");
}
